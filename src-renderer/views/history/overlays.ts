// Charts that lay several runs over one another.
import { measureLabel, PRICE } from '../../../src-core/analysis/measures.ts';
import type { AnyRequest } from '../../../src-core/requests/request.ts';
import type { StudyRequest } from '../../../src-core/analysis/study.ts';
import type { SavedRun } from '../../../src-core/runs/kinds.ts';
import type { Figure, LinesFigure } from '../../charts/figure.ts';
import { studyFigure } from '../../charts/study-figure.ts';
import { gridFigure, scenariosFigure } from '../book/risk-figures.ts';
import { againstSpot } from '../price/chart-requests.ts';
import { studyOfSweep } from './reopen.ts';

/** Priced trades have no stored chart, so theirs is worked out, over the first one's range of spots. */
export function spotStudy(runs: SavedRun[]): StudyRequest<AnyRequest> | undefined {
  const trades = runs.flatMap(({ name, request }) =>
    'contract' in request ? { name, ...againstSpot(request, 0, false) } : [],
  );
  if (trades.length < 2) return undefined;
  return {
    title: `${measureLabel(PRICE)} against spot`,
    sweeps: trades.map((trade) => ({ ...trade, axes: [{ ...trades[0].axes[0], field: trade.axes[0].field }] })),
  };
}

function linesOf(run: SavedRun): Figure | undefined {
  if (run.kind === 'sweep') return studyFigure(studyOfSweep(run.request), [run.result]);
  if (run.kind === 'study') return studyFigure(run.request, run.result.sweeps);
  if (run.kind === 'riskGrid') return gridFigure(run.result);
  if (run.kind !== 'valueAtRisk') return undefined;
  const {
    histogram: { edges, counts },
    scenarioCount,
  } = run.result;
  let below = 0;
  const points = edges.map((edge, k): [number, number] => [edge, (below += counts[k - 1] ?? 0) / scenarioCount]);
  return {
    kind: 'lines',
    xLabel: 'P&L',
    yLabel: 'Share of scenarios below',
    series: [{ name: 'P&L', colour: 0, points }],
  };
}

/** The stored figures that two or more of the runs share. */
export function overlaysOf(runs: SavedRun[]): [title: string, figure: Figure][] {
  const drawn = runs.flatMap((run, colour) => {
    const figure = linesOf(run);
    if (figure?.kind !== 'lines') return [];
    const series = figure.series.map((line, k) => ({
      ...line,
      colour,
      name: figure.series.length > 1 ? `${run.name}: ${line.name}` : run.name,
      style: k % 2 ? ('dashed' as const) : undefined,
    }));
    return { ...figure, marker: undefined, series };
  });
  const groups = [...Map.groupBy(drawn, ({ xLabel, yLabel }) => `${yLabel} against ${xLabel}`)].filter(
    ([, group]) => group.length > 1,
  );
  const books = runs.flatMap((run) =>
    (run.kind === 'risk' || run.kind === 'daily') && run.result.scenarios.length > 0
      ? { name: run.name, risk: run.result }
      : [],
  );
  return [
    ...groups.map(([title, group]): [string, LinesFigure] => [
      title,
      { ...group[0], series: group.flatMap(({ series }) => series) },
    ]),
    ...(books.length > 1 ? [['P&L by scenario', scenariosFigure(books)] as [string, Figure]] : []),
  ];
}
