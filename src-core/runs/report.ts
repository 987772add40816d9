// A run as one printable HTML page.
import { columnBands, escapeHtml, htmlPage, tableHtml } from '../analysis/html.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { summaryOf, tablesOf, type Outcome, type SavedRun } from './kinds.ts';
import { leavesOf } from './leaves.ts';
import { factsOf } from './sheets.ts';

/** A book or a history can have many thousands, which belong in the workbook. */
const MOST_INPUTS = 600;
const MOST_COLUMNS = 8;

function inputRows({ request }: Outcome): Rows {
  return [['Input', 'Value'], ...[...leavesOf(request)].map(([field, value]) => [field, String(value ?? '')])];
}

export function runReport(run: SavedRun): string {
  const [heading, ...inputs] = inputRows(run);
  return htmlPage(run.name, [
    `<p>${escapeHtml(summaryOf(run))}</p>`,
    ...factsOf(run)
      .slice(1)
      .map(([label, text]) => `<p><strong>${label}:</strong> ${escapeHtml(text)}</p>`),
    ...tablesOf(run).map(
      ({ title, rows }) =>
        `<h2>${escapeHtml(title)}</h2>\n${columnBands(rows, MOST_COLUMNS).map(tableHtml).join('<br>')}`,
    ),
    `<h2>Inputs${inputs.length > MOST_INPUTS ? ` (the first ${MOST_INPUTS} of ${inputs.length}; the other exports have them all)` : ''}</h2>`,
    tableHtml([heading, ...inputs.slice(0, MOST_INPUTS)]),
  ]);
}
