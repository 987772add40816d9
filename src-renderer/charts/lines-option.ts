import type { EChartsCoreOption } from 'echarts/core';
import { formatNumber } from '../../src-core/analysis/describe.ts';
import { dayText, type LinesFigure } from './figure.ts';
import { axis, frame, legend, plain, resultAxis, tick, ticksFor, tooltip } from './option-parts.ts';
import { ink, seriesColour } from './theme.ts';

const DAY = 86_400_000;

export function linesOption(figure: LinesFigure, isCompact: boolean): EChartsCoreOption {
  const { xLabel, yLabel, series, marker, isLogLog, isDated, bands } = figure;
  const markArea = {
    silent: true,
    data: bands?.map(({ from, to, colour }) => [
      { xAxis: from, itemStyle: { color: seriesColour(colour), opacity: 0.16 } },
      { xAxis: to },
    ]),
  };
  const names = [...new Set(series.map(({ name }) => plain(name)))];
  const markLine = {
    silent: true,
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: ink().muted, type: 'dotted' },
    data: [{ xAxis: marker }],
  };
  const xs = series.flatMap(({ points }) => points.map(([x]) => x));
  const range = {
    min: xs.reduce((a, b) => Math.min(a, b), Infinity),
    max: xs.reduce((a, b) => Math.max(a, b), -Infinity),
  };
  const isStacked = series.some(({ style }) => style === 'stacked');
  const xTick = ticksFor(xs);
  const y = resultAxis(series.flatMap(({ points }) => points.map(([, value]) => value)));
  const isRound = (value: number): boolean => Number(value.toPrecision(2)) === value;
  const logLabels = { formatter: (value: number): string => (value < 1e-3 ? value.toExponential(0) : tick(value)) };
  return {
    ...frame(),
    grid: isCompact
      ? { left: 4, right: 10, top: 6, bottom: 36 }
      : { left: 56, right: 16, top: names.length > 1 ? 30 : 12, bottom: 42 },
    legend: legend(names.length > 1),
    tooltip: tooltip({
      trigger: 'axis',
      axisPointer: {
        label: {
          formatter: ({ value }: { value: number }) => (isDated ? dayText(value) : `${xLabel} ${xTick(value)}`),
        },
      },
      valueFormatter: (value: number | null) => (typeof value === 'number' ? formatNumber(value, 5) : 'none'),
    }),
    useUTC: true,
    xAxis: isDated
      ? axis(
          xLabel,
          false,
          { type: 'time', splitNumber: 4, minInterval: DAY, ...range },
          { formatter: range.max - range.min < 90 * DAY ? '{d} {MMM}' : undefined },
        )
      : isLogLog
        ? axis(xLabel, false, { type: 'log', logBase: 2 })
        : axis(
            xLabel,
            false,
            { type: 'value', ...range },
            { formatter: xTick, showMinLabel: isRound(range.min), showMaxLabel: isRound(range.max) },
          ),
    yAxis: axis(
      yLabel,
      true,
      {
        type: isLogLog ? 'log' : 'value',
        scale: !isCompact,
        show: !isCompact,
        ...(isStacked ? { min: 0, max: 1 } : !isLogLog && y.range),
      },
      isLogLog ? logLabels : { formatter: y.formatter },
    ),
    series: series.map(({ name, colour, points, style }, i) => ({
      type: 'line',
      name: plain(name),
      data: points,
      color: seriesColour(colour),
      symbol: 'circle',
      symbolSize: style === 'strokes' || (xs.length > 400 && points.length > 60) ? 3 : 6,
      showSymbol: style === 'dots' || style === 'marked' || style === 'strokes',
      lineStyle: {
        width: style === 'dots' || style === 'stacked' ? 0 : style === 'thin' ? 1.2 : 2,
        type: style === 'dashed' ? 'dashed' : 'solid',
      },
      ...(isCompact && { areaStyle: { opacity: 0.15 } }),
      ...(style === 'stacked' && { stack: 'shares', areaStyle: { opacity: 0.7 } }),
      ...(i === 0 && bands && { markArea }),
      ...(i === 0 && marker !== undefined && { markLine }),
    })),
  };
}
