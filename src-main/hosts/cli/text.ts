// Readable output for a terminal.
import type { Comparison } from '../../../src-core/analysis/compare.ts';
import { currencyOf, describeParameters, describeTrade } from '../../../src-core/analysis/describe.ts';
import { isNumberText } from '../../../src-core/analysis/money.ts';
import type { CompareRequest } from '../../../src-core/analysis/rival-models.ts';
import {
  comparisonRows,
  greekRows,
  modelRiskText,
  priceCells,
  resultRows,
  stripRows,
  type Rows,
} from '../../../src-core/analysis/tabulate.ts';
import { isFailure } from '../../../src-core/domain/failure.ts';
import type { Result } from '../../../src-core/domain/result.ts';
import { transpose } from '../../../src-core/numerics/matrix.ts';
import type { AnyRequest } from '../../../src-core/requests/request.ts';
import { summaryOf, tablesOf, warningsOf, type Outcome } from '../../../src-core/runs/kinds.ts';
import { checkedRows, methodText, summaryRows, tableName, tallyText } from '../../../src-core/validation/tabulate.ts';
import type { Validation } from '../../../src-core/validation/validate.ts';

/** Columns of numbers are set to the right. Control characters in stored text never reach the terminal. */
export function table(rows: Rows): string {
  const columns = transpose(rows).map((column) => {
    const cells = column.map((cell) => cell.replace(/\p{Cc}+/gu, ' '));
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const isNumeric = cells.slice(1).some(isNumberText);
    return cells.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  return transpose(columns)
    .map((cells) => cells.join('  ').trimEnd())
    .join('\n');
}

export function paragraphs(...texts: (string | false | null | undefined)[]): string {
  return texts.filter(Boolean).join('\n\n');
}

export function warningLines(warnings: string[]): string {
  return warnings.map((warning) => `Warning: ${warning}`).join('\n');
}

function priceText(request: AnyRequest, result: Result): string {
  const greeks = greekRows(request, result);
  return [
    describeTrade(request),
    ['Price', priceCells(result).join(' ± '), currencyOf(request), `(${result.engine})`].filter(Boolean).join(' '),
    ...result.warnings.map((warning) => `Warning: ${warning}`),
    '',
    table(transpose(resultRows(request, result, true))),
    ...(greeks.length > 1 ? ['', table(greeks)] : []),
    ...(result.strip ? ['', table(stripRows(result.strip))] : []),
  ].join('\n');
}

function comparisonText({ request }: CompareRequest<AnyRequest>, comparison: Comparison<AnyRequest>): string {
  const lines = comparison.models.map(
    ({ name, model, rate, result }) =>
      `${name}: ${isFailure(result) ? `no price. ${result.error.message}` : describeParameters(model, rate, request)}`,
  );
  return [
    describeTrade(request),
    table(transpose(comparisonRows(request, comparison))),
    lines.join('\n'),
    modelRiskText(comparison),
  ].join('\n\n');
}

/** Tables that pass are only listed; the JSON and the HTML report have every figure. */
function validationText({ tables }: Validation): string {
  const detailed = tables.filter(({ verdict }) => verdict === 'fail' || tables.length === 1);
  const details = detailed.map(
    (one) => `${tableName(one)}. ${methodText(one)}\n${one.fault ?? table(checkedRows(one))}`,
  );
  return [table(summaryRows(tables)), ...details, tallyText(tables)].join('\n\n');
}

export function answerText(run: Outcome): string {
  if (run.kind === 'price') return priceText(run.request, run.result);
  if (run.kind === 'compare') return comparisonText(run.request, run.result);
  if (run.kind === 'validate') return validationText(run.result);
  return paragraphs(
    summaryOf(run),
    ...tablesOf(run).map(({ title, rows }) => `${title}\n${table(rows)}`),
    warningLines(warningsOf(run)),
  );
}
