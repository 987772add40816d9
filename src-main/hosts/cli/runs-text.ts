// Saved runs for a terminal.
import { priceCells } from '../../../src-core/analysis/tabulate.ts';
import { isFailure } from '../../../src-core/domain/failure.ts';
import { waterfallRows } from '../../../src-core/risk/tabulate.ts';
import { agreementText, inputsRows, resultsRows, type Agreement } from '../../../src-core/runs/differences.ts';
import type { RunComparison } from '../../service/run-handlers.ts';
import type { Run, RunSummary } from '../../store/runs.ts';
import { answerText, paragraphs, table } from './text.ts';

export function runsText(runs: RunSummary[]): string {
  if (runs.length === 0) return 'No runs were found. Add --save to a command to keep its result.';
  const rows = runs.map(({ id, createdAt, name, price, errorEstimate, tags, isPinned }) => [
    String(id),
    createdAt.slice(0, 16).replace('T', ' '),
    name,
    ...(price === null ? ['', ''] : priceCells({ price, errorEstimate: errorEstimate ?? 0 })),
    [...(isPinned ? ['pinned'] : []), ...tags].join(', '),
  ]);
  return table([['Id', 'Saved (UTC)', 'Name', 'Value', 'Error bar', 'Tags'], ...rows]);
}

export function runText(run: Run): string {
  const facts = [
    [`Run ${run.id}`, run.name],
    ['Saved', `${run.createdAt}, by Rhoscope ${run.appVersion}`],
    ['Tags', run.tags.join(', ')],
    ['Note', run.note],
    ...run.calibrations.map(({ id, name }) => [`Calibration ${id}`, name]),
  ];
  return paragraphs(table(facts.filter(([, text]) => text)), answerText(run));
}

export function runComparisonText(comparison: RunComparison): string {
  const { runs, inputs, results, explanation } = comparison;
  return paragraphs(
    inputs.length > 0 ? table(inputsRows(comparison)) : 'The inputs are the same.',
    table(
      resultsRows(
        runs.map(({ name }) => name),
        results,
      ),
    ),
    explanation &&
      (isFailure(explanation)
        ? `The change cannot be explained: ${explanation.error.message}`
        : table(waterfallRows(explanation))),
  );
}

export function rerunText(agreement: Agreement): string {
  return paragraphs(
    agreementText(agreement),
    !agreement.isSame && table(resultsRows(['Stored', 'Today'], agreement.changes)),
  );
}
