// What a chart shows, as plain data.
import { formatNumber } from '../../src-core/analysis/describe.ts';

export interface Series {
  name: string;
  colour: number;
  /** A point with no y breaks the line. */
  points: [x: number, y: number | null][];
  style?: 'dashed' | 'dots' | 'marked';
}

export interface LinesFigure {
  kind: 'lines';
  xLabel: string;
  yLabel: string;
  series: Series[];
  /** A vertical line, such as today's spot. */
  marker?: number;
  isLogLog?: boolean;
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
  /** For a map of two regions: the names of the values 0 and 1, and the colour of 1. */
  regions?: { names: [string, string]; colour: number };
}

export type Figure = LinesFigure | GridFigure;

export function figureRows(figure: Figure): string[][] {
  const text = (value: number | null): string => (value === null ? '' : formatNumber(value, 8));
  if (figure.kind === 'lines') {
    return [
      ['Series', figure.xLabel, figure.yLabel],
      ...figure.series.flatMap(({ name, points }) => points.map(([x, y]) => [name, text(x), text(y)])),
    ];
  }
  const { xs, ys, values } = figure;
  return [
    [`${figure.yLabel} \\ ${figure.xLabel}`, ...xs.map(text)],
    ...ys.map((y, j) => [text(y), ...xs.map((_, i) => text(values[j * xs.length + i]))]),
  ];
}
