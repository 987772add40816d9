// Heatmaps and surfaces.
import type { EChartsCoreOption } from 'echarts/core';
import { formatNumber } from '../../src-core/analysis/describe.ts';
import { decimalsFor, formatMoney } from '../../src-core/analysis/money.ts';
import { dayText, type GridFigure } from './figure.ts';
import { axis, frame, resultAxis, ticksFor, tooltip } from './option-parts.ts';
import { FONT, GAIN, ink, LOSS, SCALE, seriesColour } from './theme.ts';

function colourScale({ values, zLabel, regions, isSigned }: GridFigure): object {
  const textStyle = { color: ink().text, fontSize: 11 };
  if (regions) {
    const pieces = regions.names.map((label, value) => ({
      value,
      label,
      color: value ? seriesColour(regions.colour) : ink().neutral,
    }));
    return { type: 'piecewise', orient: 'horizontal', top: 0, left: 'center', padding: 4, pieces, textStyle };
  }
  const known = values.filter((value) => value !== null);
  const [least, most] = known.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [known[0] ?? 0, known[0] ?? 0],
  );
  const [min, max] = isSigned ? [-1, 1].map((side) => side * (Math.max(-least, most) || 1)) : [least, most];
  const tick = ticksFor([min, max]);
  const text = [tick(max), `${zLabel}   ${tick(Math.abs(min) < 1e-5 * Math.abs(max) ? 0 : min)}`];
  return {
    min,
    max: max > min ? max : min + 1e-9,
    dimension: 2,
    orient: 'horizontal',
    top: 0,
    left: 'center',
    padding: 4,
    itemWidth: 10,
    itemHeight: 130,
    text,
    formatter: tick,
    textStyle,
    inRange: { color: isSigned ? [seriesColour(LOSS), ink().neutral, seriesColour(GAIN)] : SCALE },
  };
}

const ticksAlong = ({ xs, ys, areDated }: GridFigure, k: number, digits?: number): ((value: number) => string) =>
  areDated?.[k] ? (value) => dayText(Number(value)) : ticksFor(k ? ys : xs, digits);

const [MOST_WRITTEN, LONGEST_ROW] = [21, 80];
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** In full if a row of them fits, and otherwise as 1.25M. */
function cellLabels({ xs, ys, values }: GridFigure): object {
  const decimals = decimalsFor(values);
  const longest = Math.max(...values.map((z) => formatMoney(z ?? 0, decimals).length));
  return {
    show: ys.length <= MOST_WRITTEN && xs.length <= MOST_WRITTEN,
    fontSize: xs.length > 11 ? 8 : 10,
    color: ink().text,
    textBorderColor: ink().neutral,
    textBorderWidth: 2,
    formatter: ({ value: [, , z] }: { value: number[] }) =>
      longest * xs.length <= LONGEST_ROW ? formatMoney(z, decimals) : compact.format(Number(z.toFixed(decimals)) + 0),
  };
}

export function heatmapOption(figure: GridFigure): EChartsCoreOption {
  const { xs, ys, values, xLabel, yLabel, zLabel, regions } = figure;
  const [xTick, yTick] = [0, 1].map((k) => ticksAlong(figure, k));
  const describe = ({ value: [i, j, z] }: { value: number[] }): string =>
    `${xLabel} ${xTick(xs[i])}\n${yLabel} ${yTick(ys[j])}\n${regions ? regions.names[z] : `${zLabel} ${formatNumber(z, 5)}`}`;
  const categories = (data: number[]): object => ({
    type: 'category',
    data: data.map(String),
    splitLine: { show: false },
  });
  const labels = (data: number[], k: number): object => ({
    interval: Math.ceil((data.length - 1) / (figure.areDated?.[k] ? 4 : 6)) - 1,
    formatter: ticksAlong(figure, k, 3),
  });
  return {
    ...frame(),
    grid: { left: figure.areDated?.[1] ? 96 : 56, right: 16, top: 30, bottom: 42 },
    tooltip: tooltip({ formatter: describe }),
    visualMap: colourScale(figure),
    xAxis: axis(xLabel, false, categories(xs), labels(xs, 0)),
    yAxis: axis(yLabel, true, categories(ys), labels(ys, 1)),
    series: [
      {
        type: 'heatmap',
        progressive: 0,
        ...(figure.showsValues && { label: cellLabels(figure) }),
        data: values.flatMap((z, k) => (z === null ? [] : [[k % xs.length, Math.floor(k / xs.length), z]])),
      },
    ],
  };
}

export function surfaceOption(figure: GridFigure, isWide: boolean): EChartsCoreOption {
  const { xs, ys, values } = figure;
  const { muted, edge, line } = ink();
  // Labels in the 3-D view are clipped unless their lines are tall.
  const text = { color: muted, fontFamily: FONT, fontSize: 11, lineHeight: 22 };
  const z = resultAxis(values);
  const axis3d = (name: string, tick: (value: number) => string, range?: number[]): object => ({
    type: 'value',
    name,
    scale: true,
    nameGap: 26,
    splitNumber: 4,
    nameTextStyle: text,
    axisLabel: {
      ...text,
      formatter: (value: number) =>
        range?.includes(value) && Number(value.toPrecision(1)) !== value ? '' : tick(value),
    },
    ...(range && { min: Math.min(...range), max: Math.max(...range) }),
  });
  return {
    ...frame(),
    visualMap: colourScale(figure),
    grid3D: {
      boxHeight: 70,
      top: -10,
      axisLine: { lineStyle: { color: edge } },
      splitLine: { lineStyle: { color: line } },
      axisPointer: { show: false },
      viewControl: { distance: isWide ? 205 : 275, alpha: 22, beta: -35 },
    },
    xAxis3D: axis3d(figure.xLabel, ticksAlong(figure, 0, 3), xs),
    yAxis3D: axis3d(figure.yLabel, ticksAlong(figure, 1, 3), ys),
    zAxis3D: { ...axis3d(figure.zLabel, z.formatter), ...z.range },
    series: [
      {
        type: 'surface',
        shading: 'color',
        dataShape: [ys.length, xs.length],
        wireframe: { lineStyle: { color: '#00000030' } },
        data: values.map((z, k) => [xs[k % xs.length], ys[Math.floor(k / xs.length)], z ?? NaN]),
      },
    ],
  };
}
