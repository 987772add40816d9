// Figures as ECharts options. Tooltips are drawn on the canvas, since the page's policy allows no inline styles.
import type { EChartsCoreOption } from 'echarts/core';
import { formatNumber } from '../../src-core/analysis/describe.ts';
import type { Figure, GridFigure, LinesFigure } from './figure.ts';
import { FONT, ink, SCALE, seriesColour } from './theme.ts';

const tick = (value: number | string): string => formatNumber(Number(value), 4);
/** Braces would be read as rich-text markup. */
const plain = (text: string): string => text.replace(/[{}]/g, '');

function frame(): EChartsCoreOption {
  return { animation: false, backgroundColor: ink().panel, textStyle: { fontFamily: FONT, color: ink().text } };
}

function tooltip(settings: object): object {
  const { panel, edge, text } = ink();
  return {
    renderMode: 'richText',
    confine: true,
    backgroundColor: panel,
    borderColor: edge,
    textStyle: { color: text, fontSize: 11 },
    ...settings,
  };
}

function axis(name: string, isVertical: boolean, settings: object, labels: object = {}): object {
  const { muted, edge, line } = ink();
  return {
    name,
    nameLocation: 'middle',
    nameGap: isVertical ? 40 : 24,
    nameTextStyle: { color: muted, fontSize: 11 },
    axisLabel: { color: muted, fontSize: 11, formatter: tick, hideOverlap: true, ...labels },
    axisLine: { show: true, onZero: false, lineStyle: { color: edge } },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: line } },
    ...settings,
  };
}

function linesOption({ xLabel, yLabel, series, marker, isLogLog }: LinesFigure, isCompact: boolean): EChartsCoreOption {
  const names = [...new Set(series.map(({ name }) => plain(name)))];
  const markLine = {
    silent: true,
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: ink().muted, type: 'dotted' },
    data: [{ xAxis: marker }],
  };
  const xs = series.flatMap(({ points }) => points.map(([x]) => x));
  const range = { min: Math.min(...xs), max: Math.max(...xs) };
  const isRound = (value: number): boolean => Number(value.toPrecision(2)) === value;
  const logLabels = { formatter: (value: number): string => (value < 1e-3 ? value.toExponential(0) : tick(value)) };
  return {
    ...frame(),
    grid: isCompact
      ? { left: 4, right: 10, top: 6, bottom: 36 }
      : { left: 56, right: 16, top: names.length > 1 ? 30 : 12, bottom: 42 },
    legend: {
      show: names.length > 1,
      type: 'scroll',
      top: 0,
      itemHeight: 8,
      itemWidth: 18,
      textStyle: { color: ink().text, fontSize: 11 },
      pageTextStyle: { color: ink().muted },
    },
    tooltip: tooltip({
      trigger: 'axis',
      axisPointer: { label: { formatter: ({ value }: { value: number }) => `${xLabel} ${tick(value)}` } },
      valueFormatter: (value: number | null) => (typeof value === 'number' ? formatNumber(value, 5) : 'none'),
    }),
    xAxis: isLogLog
      ? axis(xLabel, false, { type: 'log', logBase: 2 })
      : axis(
          xLabel,
          false,
          { type: 'value', ...range },
          { showMinLabel: isRound(range.min), showMaxLabel: isRound(range.max) },
        ),
    yAxis: axis(
      yLabel,
      true,
      { type: isLogLog ? 'log' : 'value', scale: !isCompact, show: !isCompact },
      isLogLog ? logLabels : {},
    ),
    series: series.map(({ name, colour, points, style }, i) => ({
      type: 'line',
      name: plain(name),
      data: points,
      color: seriesColour(colour),
      symbol: 'circle',
      symbolSize: 6,
      showSymbol: style === 'dots' || style === 'marked',
      lineStyle: { width: style === 'dots' ? 0 : 2, type: style === 'dashed' ? 'dashed' : 'solid' },
      ...(isCompact && { areaStyle: { opacity: 0.15 } }),
      ...(i === 0 && marker !== undefined && { markLine }),
    })),
  };
}

function colourScale({ values, zLabel, regions }: GridFigure): object {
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
  const [min, max] = known.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [known[0] ?? 0, known[0] ?? 0],
  );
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
    inRange: { color: SCALE },
  };
}

function heatmapOption(figure: GridFigure): EChartsCoreOption {
  const { xs, ys, values, xLabel, yLabel, zLabel, regions } = figure;
  const describe = ({ value: [i, j, z] }: { value: number[] }): string =>
    `${xLabel} ${tick(xs[i])}\n${yLabel} ${tick(ys[j])}\n${regions ? regions.names[z] : `${zLabel} ${formatNumber(z, 5)}`}`;
  const categories = (data: number[]): object => ({
    type: 'category',
    data: data.map(String),
    splitLine: { show: false },
  });
  const labels = (data: number[]): object => ({
    interval: Math.ceil((data.length - 1) / 6) - 1,
    formatter: (value: string) => formatNumber(Number(value), 3),
  });
  return {
    ...frame(),
    grid: { left: 56, right: 16, top: 30, bottom: 42 },
    tooltip: tooltip({ formatter: describe }),
    visualMap: colourScale(figure),
    xAxis: axis(xLabel, false, categories(xs), labels(xs)),
    yAxis: axis(yLabel, true, categories(ys), labels(ys)),
    series: [
      {
        type: 'heatmap',
        progressive: 0,
        data: values.flatMap((z, k) => (z === null ? [] : [[k % xs.length, Math.floor(k / xs.length), z]])),
      },
    ],
  };
}

function surfaceOption(figure: GridFigure, isWide: boolean): EChartsCoreOption {
  const { xs, ys, values } = figure;
  const { muted, edge, line } = ink();
  // Labels in the 3-D view are clipped unless their lines are tall.
  const text = { color: muted, fontFamily: FONT, fontSize: 11, lineHeight: 22 };
  const axis3d = (name: string, range?: number[]): object => ({
    type: 'value',
    name,
    scale: true,
    nameGap: 26,
    splitNumber: 4,
    nameTextStyle: text,
    axisLabel: {
      ...text,
      formatter: (value: number) =>
        range?.includes(value) && Number(value.toPrecision(1)) !== value ? '' : formatNumber(value, 3),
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
    xAxis3D: axis3d(figure.xLabel, xs),
    yAxis3D: axis3d(figure.yLabel, ys),
    zAxis3D: axis3d(figure.zLabel),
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

export function optionOf(figure: Figure, isCompact: boolean, isWide: boolean): EChartsCoreOption {
  if (figure.kind === 'lines') return linesOption(figure, isCompact);
  return figure.kind === 'heatmap' ? heatmapOption(figure) : surfaceOption(figure, isWide);
}
