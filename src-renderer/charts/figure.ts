// What a chart shows, as plain data.
import { formatNumber } from '../../src-core/analysis/describe.ts';
import { DAYS_A_YEAR } from '../../src-core/dates/days.ts';
import { isFlat, type AnyTrade } from '../../src-core/requests/request.ts';

export interface Series {
  name: string;
  colour: number;
  /** A point with no y breaks the line. */
  points: [x: number, y: number | null][];
  style?: 'dashed' | 'dots' | 'marked' | 'strokes' | 'thin' | 'stacked';
}

export interface LinesFigure {
  kind: 'lines';
  xLabel: string;
  yLabel: string;
  series: Series[];
  /** A vertical line, such as today's spot. */
  marker?: number;
  isLogLog?: boolean;
  /** The x values are days, as milliseconds in UTC. */
  isDated?: boolean;
  /** Tinted stretches of x, behind the lines. */
  bands?: { from: number; to: number; colour: number }[];
}

export interface GridFigure {
  kind: 'heatmap' | 'surface';
  xLabel: string;
  yLabel: string;
  zLabel: string;
  xs: number[];
  ys: number[];
  /** x varies fastest. */
  values: (number | null)[];
  /** Whether the xs, and the ys, are days, as milliseconds in UTC. */
  areDated?: [boolean?, boolean?];
  /** For gains and losses: a scale that is neutral at zero. */
  isSigned?: boolean;
  /** Writes each value in its cell, as an amount, where there is room. */
  showsValues?: boolean;
  /** For a map of two regions: the names of the values 0 and 1, and the colour of 1. */
  regions?: { names: [string, string]; colour: number };
}

export interface BarsFigure {
  kind: 'bars';
  xLabel: string;
  yLabel: string;
  categories: string[];
  /** A bar runs from zero, or from its entry in `bases`. Without a colour, it is coloured by its sign. */
  series: { name: string; colour?: number; values: (number | null)[]; bases?: number[]; colours?: number[] }[];
  /** For a histogram: no gaps between the bars. */
  isPacked?: boolean;
}

export type Figure = LinesFigure | GridFigure | BarsFigure;

export const dayText = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** From years to a place on a dated axis, for a trade that expires on a date. */
export function datesOf(trade: AnyTrade): ((years: number) => number) | undefined {
  if (isFlat(trade) || typeof trade.contract.maturity === 'number') return undefined;
  return (years) => Date.parse(trade.market.valuationDate) + Math.round(years * DAYS_A_YEAR * 86_400_000);
}

export function figureRows(figure: Figure): string[][] {
  const text = (value: number | null): string => (value === null ? '' : formatNumber(value, 8));
  if (figure.kind === 'lines') {
    return [
      ['Series', figure.xLabel, figure.yLabel],
      ...figure.series.flatMap(({ name, points }) =>
        points.map(([x, y]) => [name, figure.isDated ? dayText(x) : text(x), text(y)]),
      ),
    ];
  }
  if (figure.kind === 'bars') {
    const { xLabel, categories, series } = figure;
    return [
      [xLabel, ...series.map(({ name }) => name)],
      ...categories.map((category, i) => [category, ...series.map(({ values }) => text(values[i]))]),
    ];
  }
  const { xs, ys, values, areDated = [] } = figure;
  const [xText, yText] = [0, 1].map((k) => (areDated[k] ? dayText : text));
  return [
    [`${figure.yLabel} \\ ${figure.xLabel}`, ...xs.map(xText)],
    ...ys.map((y, j) => [yText(y), ...xs.map((_, i) => text(values[j * xs.length + i]))]),
  ];
}
