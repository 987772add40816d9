// The charts of a report, as SVG that needs no script.
import { escapeHtml } from '../analysis/html.ts';
import { decimalsFor, formatMoney } from '../analysis/money.ts';
import type { ValueAtRisk } from '../risk/answers.ts';

export const CHART = { width: 340, height: 190 };
const [LOSS, GAIN, INK, MUTED] = ['#c2452d', '#0b63a5', '#1a2230', '#8792a2'];
const MOST_BARS = 10;
const LONGEST_NAME = 24;

const text = (x: number, y: number, anchor: string, words: string): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" font-size="9.5" fill="${INK}">${escapeHtml(words.replace(/\p{Cc}/gu, ' '))}</text>`;
const box = (x: number, y: number, width: number, height: number, fill: string): string =>
  `<rect x="${x.toFixed(1)}" y="${y.toFixed(1)}" width="${width.toFixed(1)}" height="${height.toFixed(1)}" fill="${fill}"/>`;
const svgOf = (parts: string[]): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${CHART.width} ${CHART.height}">${parts.join('')}</svg>`;

/** One bar to a line. Of too many, the largest are drawn, in their own order. */
export function barChart(all: [name: string, amount: number][]): string {
  const largest = all.toSorted(([, a], [, b]) => Math.abs(b) - Math.abs(a)).slice(0, MOST_BARS);
  const bars = all.filter((bar) => largest.includes(bar));
  const amounts = bars.map(([, amount]) => amount);
  const [low, high, decimals] = [Math.min(0, ...amounts), Math.max(0, ...amounts), decimalsFor(amounts)];
  const [left, right, pitch] = [122, CHART.width - 68, Math.min(22, (CHART.height - 14) / bars.length)];
  const xOf = (amount: number): number => left + ((right - left) * (amount - low)) / (high - low || 1);
  return svgOf([
    ...bars.flatMap(([name, amount], k) => [
      text(
        0,
        pitch * (k + 0.5) + 3,
        'start',
        name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name,
      ),
      box(
        xOf(Math.min(0, amount)),
        pitch * (k + 0.15),
        Math.abs(xOf(amount) - xOf(0)),
        0.7 * pitch,
        amount < 0 ? LOSS : GAIN,
      ),
      text(CHART.width - 4, pitch * (k + 0.5) + 3, 'end', formatMoney(amount, decimals)),
    ]),
    box(xOf(0), 0, 0.5, pitch * bars.length, MUTED),
    all.length > bars.length ? text(0, CHART.height - 3, 'start', `The ${bars.length} largest of ${all.length}`) : '',
  ]);
}

export function histogramChart({ histogram: { edges, counts }, valueAtRisk }: ValueAtRisk): string {
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const [top, floor, most] = [16, CHART.height - 18, Math.max(...counts)];
  const xOf = (pnl: number): number => 2 + ((CHART.width - 6) * (pnl - low)) / (high - low);
  const [mark, decimals] = [xOf(-valueAtRisk), decimalsFor([low, high])];
  const isLeft = mark < CHART.width / 2;
  return svgOf([
    ...counts.map((count, k) => {
      const height = ((floor - top) * count) / most;
      const colour = (edges[k] + edges[k + 1]) / 2 < -valueAtRisk ? LOSS : GAIN;
      return box(xOf(edges[k]), floor - height, 0.9 * (xOf(edges[k + 1]) - xOf(edges[k])), height, colour);
    }),
    box(0, floor, CHART.width, 0.5, MUTED),
    box(mark, 2, 1, floor - 2, INK),
    text(mark + (isLeft ? 4 : -4), 10, isLeft ? 'start' : 'end', `Value at risk ${formatMoney(valueAtRisk, decimals)}`),
    text(0, CHART.height - 5, 'start', formatMoney(low, decimals)),
    text(CHART.width - 4, CHART.height - 5, 'end', formatMoney(high, decimals)),
  ]);
}
