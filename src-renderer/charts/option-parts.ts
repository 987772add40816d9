// What the ECharts options of all figures share. Tooltips are drawn on the canvas, since the page's policy allows no
// inline styles.
import type { EChartsCoreOption } from 'echarts/core';
import { formatNumber } from '../../src-core/analysis/describe.ts';
import { formatMoney } from '../../src-core/analysis/money.ts';
import { clamp } from '../../src-core/numerics/matrix.ts';
import { FONT, ink } from './theme.ts';

const grouped = (text: string): string => (/^-?\d{4,}$/.test(text) ? formatMoney(Number(text), 0) : text);

export const tick = (value: number | string): string => grouped(formatNumber(Number(value), 4));

function extentOf(values: (number | null)[]): { low: number; high: number; size: number } {
  const known = values.filter((value) => value !== null);
  const [low, high] = [
    known.reduce((a, b) => Math.min(a, b), Infinity),
    known.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return { low, high, size: Math.max(Math.abs(low), Math.abs(high)) };
}

/** Labels with enough digits to tell apart the ticks of an axis over these values. */
export function ticksFor(values: (number | null)[], fewest = 4): (value: number | string) => string {
  const { low, high, size } = extentOf(values);
  const needed = high > low ? Math.floor(Math.log10(size)) - Math.floor(Math.log10((high - low) / 10)) + 1 : 0;
  return (value) => grouped(formatNumber(Number(value), clamp(needed, fewest, 12)));
}

/** Results that agree to five digits differ mostly by their errors. They are drawn flat, not magnified into a curve. */
export function resultAxis(values: (number | null)[]): { range: object; formatter: (value: number) => string } {
  const { low, high, size } = extentOf(values);
  if (!(size > 0 && high - low < 1e-5 * size)) return { range: {}, formatter: ticksFor(values) };
  const step = 10 ** (Math.floor(Math.log10(size)) - 2);
  const middle = Math.round(low / step);
  return { range: { min: (middle - 2) * step, max: (middle + 2) * step, interval: step }, formatter: tick };
}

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
