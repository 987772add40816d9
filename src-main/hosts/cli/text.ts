// Readable output for a terminal.
import type { CrossCheck } from '../../../src-core/analysis/cross-check.ts';
import { describeParameters, describeTrade } from '../../../src-core/analysis/describe.ts';
import type { Sweep } from '../../../src-core/analysis/sweep.ts';
import {
  comparisonRows,
  crossCheckRows,
  modelRiskText,
  priceCells,
  resultRows,
  sweepRows,
  type Rows,
} from '../../../src-core/analysis/tabulate.ts';
import type { CompareRequest, Comparison } from '../../../src-core/analysis/compare.ts';
import { measureOf } from '../../../src-core/analysis/measures.ts';
import type { Study, StudyRequest } from '../../../src-core/analysis/study.ts';
import { isFailure } from '../../../src-core/domain/failure.ts';
import type { Convergence } from '../../../src-core/validation/convergence.ts';
import type { MeshStudy } from '../../../src-core/validation/mesh-study.ts';
import type { SplittingStudy } from '../../../src-core/validation/splitting-study.ts';
import {
  checkedRows,
  convergenceRows,
  meshStudyRows,
  splittingRows,
  summaryRows,
  tableName,
} from '../../../src-core/validation/tabulate.ts';
import type { Validation } from '../../../src-core/validation/validate.ts';
import type { Request } from '../../../src-core/domain/request.ts';
import type { Result } from '../../../src-core/domain/result.ts';
import { transpose } from '../../../src-core/numerics/matrix.ts';
import type { RunKind } from '../../service/saving.ts';
import type { Run, RunSummary } from '../../store/store.ts';

/** Columns of numbers are set to the right. Control characters in stored text never reach the terminal. */
export function table(rows: Rows): string {
  const columns = transpose(rows).map((column) => {
    const cells = column.map((cell) => cell.replace(/\p{Cc}+/gu, ' '));
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const isNumeric = cells.slice(1).some((cell) => cell !== '' && !Number.isNaN(Number(cell)));
    return cells.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  return transpose(columns)
    .map((cells) => cells.join('  ').trimEnd())
    .join('\n');
}

function priceText(request: Request, result: Result): string {
  const strip = result.strip && [
    ['Strike', 'Price', 'Error bar'],
    ...result.strip.map((point) => [String(point.strike), ...priceCells(point)]),
  ];
  return [
    describeTrade(request),
    `Price ${priceCells(result).join(' ± ')} (${result.engine})`,
    ...result.warnings.map((warning) => `Warning: ${warning}`),
    '',
    table(transpose(resultRows(request, result, true))),
    ...(strip ? ['', table(strip)] : []),
  ].join('\n');
}

function comparisonText({ request }: CompareRequest, comparison: Comparison): string {
  const lines = comparison.models.map(
    ({ name, model, rate, result }) =>
      `${name}: ${isFailure(result) ? `no price. ${result.error.message}` : describeParameters(model, rate)}`,
  );
  return [
    describeTrade(request),
    table(transpose(comparisonRows(request, comparison))),
    lines.join('\n'),
    modelRiskText(comparison),
  ].join('\n\n');
}

function studyText({ title, output = 'price', sweeps: [{ request }] }: StudyRequest, { sweeps }: Study): string {
  return [title, ...sweeps.map((sweep) => `${sweep.name}\n${table(sweepRows(sweep, measureOf(request, output)))}`)]
    .filter(Boolean)
    .join('\n\n');
}

/** Tables that pass are only listed; the JSON and the HTML report have every figure. */
function validationText(_: unknown, { passed, failed, tables }: Validation): string {
  const detailed = tables.filter(({ verdict }) => verdict === 'fail' || tables.length === 1);
  const details = detailed.map((one) => `${tableName(one)}. ${one.method}\n${one.fault ?? table(checkedRows(one))}`);
  return [table(summaryRows(tables)), ...details, `${passed} tables passed and ${failed} failed.`].join('\n\n');
}

const TEXTS: Record<RunKind, (request: never, answer: never) => string> = {
  price: priceText,
  crossCheck: (request: Request, check: CrossCheck) => `${describeTrade(request)}\n\n${table(crossCheckRows(check))}`,
  sweep: (_: unknown, sweep: Sweep) => table(sweepRows(sweep)),
  study: studyText,
  compare: comparisonText,
  convergence: (_: unknown, study: Convergence) =>
    study.quantities.map((quantity) => table(convergenceRows(study, quantity))).join('\n\n'),
  meshStudy: (_: unknown, study: MeshStudy) => table(meshStudyRows(study)),
  splittingStudy: (_: unknown, study: SplittingStudy) => table(splittingRows(study)),
  validate: validationText,
};

export function answerText(kind: RunKind, request: unknown, answer: unknown): string {
  return TEXTS[kind](request as never, answer as never);
}

export function runsText(runs: RunSummary[]): string {
  if (runs.length === 0) return 'No runs are saved yet. Add --save to a command to keep its result.';
  const rows = runs.map(({ id, createdAt, name, price, errorEstimate }) => [
    String(id),
    createdAt.slice(0, 16).replace('T', ' '),
    name,
    ...(price === null ? ['', ''] : priceCells({ price, errorEstimate: errorEstimate ?? 0 })),
  ]);
  return table([['Id', 'Saved (UTC)', 'Name', 'Price', 'Error bar'], ...rows]);
}

export function runText({ id, kind, name, note, createdAt, appVersion, request, result }: Run): string {
  const facts = [
    [`Run ${id}`, name],
    ['Saved', `${createdAt}, by Rhoscope ${appVersion}`],
    ...(note ? [['Note', note]] : []),
  ];
  return `${table(facts)}\n\n${answerText(kind as RunKind, request, result)}`;
}
