import type { EChartsCoreOption } from 'echarts/core';
import { formatNumber } from '../../src-core/analysis/describe.ts';
import type { BarsFigure } from './figure.ts';
import { axis, frame, legend, plain, tooltip } from './option-parts.ts';
import { GAIN, LOSS, seriesColour } from './theme.ts';

export function barsOption({ xLabel, yLabel, categories, series, isPacked }: BarsFigure): EChartsCoreOption {
  const labels = isPacked
    ? {}
    : {
        interval: categories.length > 20 ? 'auto' : 0,
        hideOverlap: false,
        rotate: 25,
        width: 120,
        overflow: 'truncate',
      };
  return {
    ...frame(),
    grid: { left: 64, right: 16, top: series.length > 1 ? 30 : 12, bottom: isPacked ? 42 : 30 },
    legend: legend(series.length > 1, { data: series.map(({ name }) => plain(name)) }),
    tooltip: tooltip({
      trigger: 'axis',
      valueFormatter: (value: number | null) => (typeof value === 'number' ? formatNumber(value, 5) : 'none'),
    }),
    xAxis: axis(
      isPacked ? xLabel : '',
      false,
      { type: 'category', data: categories.map(plain), splitLine: { show: false } },
      { formatter: String, ...labels },
    ),
    yAxis: axis(yLabel, true, { type: 'value', nameGap: 50 }),
    series: series.flatMap(({ name, colour, values, bases, colours }, k) => {
      const bar = {
        type: 'bar',
        stack: String(k),
        stackStrategy: 'all',
        barCategoryGap: isPacked ? '4%' : '35%',
        barMaxWidth: 60,
      };
      const data = values.map((value, i) => ({
        value,
        itemStyle: { color: seriesColour(colours?.[i] ?? colour ?? ((value ?? 0) < 0 ? LOSS : GAIN)) },
      }));
      return [
        ...(bases ? [{ ...bar, data: bases, silent: true, color: 'transparent', tooltip: { show: false } }] : []),
        { ...bar, name: plain(name), color: seriesColour(colour ?? GAIN), data },
      ];
    }),
  };
}
