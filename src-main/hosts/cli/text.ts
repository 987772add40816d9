// Readable output for a terminal.
import type { CrossCheck } from '../../../src-core/analysis/cross-check.ts';
import { describeTrade } from '../../../src-core/analysis/describe.ts';
import type { Sweep } from '../../../src-core/analysis/sweep.ts';
import { crossCheckRows, priceCells, resultRows, sweepRows, type Rows } from '../../../src-core/analysis/tabulate.ts';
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

const TEXTS: Record<RunKind, (request: never, answer: never) => string> = {
  price: priceText,
  crossCheck: (request: Request, check: CrossCheck) => `${describeTrade(request)}\n\n${table(crossCheckRows(check))}`,
  sweep: (_: unknown, sweep: Sweep) => table(sweepRows(sweep)),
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
