// What the ECharts options of all figures share. Tooltips are drawn on the canvas, since the page's policy allows no
// inline styles.
import type { EChartsCoreOption } from 'echarts/core';
import { formatNumber } from '../../src-core/analysis/describe.ts';
import { FONT, ink } from './theme.ts';

export const tick = (value: number | string): string => formatNumber(Number(value), 4);
/** Braces would be read as rich-text markup. */
export const plain = (text: string): string => text.replace(/[{}]/g, '');

export function frame(): EChartsCoreOption {
  return { animation: false, backgroundColor: ink().panel, textStyle: { fontFamily: FONT, color: ink().text } };
}

export function tooltip(settings: object): object {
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

export function axis(name: string, isVertical: boolean, settings: object, labels: object = {}): object {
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

export function legend(isShown: boolean, settings: object = {}): object {
  const { text, muted } = ink();
  return {
    show: isShown,
    type: 'scroll',
    top: 0,
    itemHeight: 8,
    itemWidth: 18,
    textStyle: { color: text, fontSize: 11 },
    pageTextStyle: { color: muted },
    ...settings,
  };
}
