// The figure of a study, which may still be streaming in.
import { measureOf, PRICE } from '../../src-core/analysis/measures.ts';
import { modelOf, type AnyRequest } from '../../src-core/requests/request.ts';
import type { Study, StudyBatch, StudyRequest } from '../../src-core/analysis/study.ts';
import { isFailure } from '../../src-core/domain/failure.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import { evenlySpaced } from '../../src-core/numerics/matrix.ts';
import type { Figure, Series } from './figure.ts';
import { gapsIn, alongLine, readPoint, regimeLines, sweepGrid, type SweepData } from './sweep-figures.ts';

/** The points that have arrived, in their places. */
export function partialSweeps({ sweeps }: StudyRequest<AnyRequest>, partials: unknown[]): SweepData[] {
  const data = sweeps.map(({ axes }): SweepData => ({
    axes: axes.map(({ field, values, from = 0, to = 0, count = 21 }) => ({
      field,
      values: values ?? evenlySpaced(from, to, count),
    })),
    points: [],
  }));
  for (const batch of partials.filter((partial) => !isFailure(partial)) as StudyBatch[]) {
    batch.indices.forEach((index, k) => (data[batch.sweep].points[index] = batch.points[k]));
  }
  return data;
}

export function studyFigure(request: StudyRequest<AnyRequest>, data: SweepData[] | Study['sweeps']): Figure {
  const [{ request: trade }] = request.sweeps;
  const measure = measureOf(trade, request.output ?? PRICE.id) ?? PRICE;
  const regime = typeof request.regime === 'number' ? request.regime - 1 : undefined;
  const frame = regimeLines(trade, data[0], measure);
  const { axes } = data[0];

  if (axes.length === 2) {
    const grid = sweepGrid(trade, data[0], measure, regime);
    if (request.chart !== 'lines') return { ...grid, kind: request.chart ?? 'heatmap' };
    const stride = Math.ceil((grid.ys.length - 1) / 6);
    const rows = [...grid.ys.keys()].filter((j) => j % stride === 0);
    const lineAt = (j: number, colour: number): Series => ({
      name: `${grid.yLabel} ${Number(grid.ys[j].toPrecision(4))}`,
      colour,
      points: alongLine(trade, axes[0]).values.map((x, i) => [x, grid.values[j * grid.xs.length + i]]),
    });
    return { ...frame, series: rows.map(lineAt) };
  }

  const series = data.flatMap((sweep, k): Series[] => {
    const { name, request: own } = request.sweeps[k];
    if (request.regime === 'each') {
      const lines = regimeLines(own, sweep, measure).series;
      return data.length === 1
        ? lines
        : lines.map((line) => ({ ...line, name: `${line.name}, ${name}`, style: k > 0 ? 'dots' : undefined }));
    }
    const points = alongLine(own, sweep.axes[0]).values.map((x, i): [number, number | null] => [
      x,
      readPoint(sweep.points[i], measure, regime),
    ]);
    // Solid lines are regimes, so models are told apart by dashes too.
    return [{ name, colour: regime ?? k, points, style: k > 0 ? 'dashed' : undefined }];
  });
  return { ...frame, series };
}

/** The gaps in each line of the figure, under that line's name unless every line has the same. */
export function studyGaps({ sweeps, regime }: StudyRequest<AnyRequest>, data: SweepData[]): string[] {
  const lines = data.flatMap((sweep, k) => {
    const { name, request } = sweeps[k];
    if (regime !== 'each' || sweep.axes.length > 1)
      return [{ name, gaps: gapsIn(sweep, typeof regime === 'number' ? regime - 1 : undefined) }];
    return regimeNames(modelOf(request)).map((own, index) => ({
      name: data.length > 1 ? `${own}, ${name}` : own,
      gaps: gapsIn(sweep, index),
    }));
  });
  const [{ gaps: first }] = lines;
  if (lines.every(({ gaps }) => gaps === first)) return first ? [first] : [];
  return lines.flatMap(({ name, gaps }) => (gaps ? `${name}: ${gaps}` : []));
}
