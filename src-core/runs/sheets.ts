// A run as sheets of typed cells, for a workbook or a CSV file.
import { withoutSeparators } from '../analysis/money.ts';
import type { Sheet, Table } from './kind.ts';
import { RUN_KINDS, tablesOf, valuesOf, warningsOf, type SavedRun } from './kinds.ts';
import { leavesOf, type Leaf } from './leaves.ts';
import { marketTables } from './market-tables.ts';
import { scenarioSheets, tradeSheet } from './trade-tables.ts';

const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text);

function typed({ title, rows, labels }: Table): Sheet {
  return {
    title,
    cells: rows.map((row, i) =>
      row.map((cell, j) => {
        const bare = withoutSeparators(cell);
        return i > 0 && j >= labels && isNumber(bare) ? Number(bare) : cell || null;
      }),
    ),
  };
}

export function factsOf(run: SavedRun): [string, string][] {
  const facts: [string, string][] = [
    ['Name', run.name],
    ['Kind', RUN_KINDS[run.kind].label],
    ['Saved', `${run.createdAt}, by Rhoscope ${run.appVersion}`],
    ['Tags', run.tags.join(', ')],
    ['Note', run.note],
    ...warningsOf(run).map((warning): [string, string] => ['Warning', warning]),
  ];
  return facts.filter(([, text]) => text);
}

/** The tables as the app shows them, then every value at full precision, the inputs, and what the run is. */
export function sheetsOf(run: SavedRun): Sheet[] {
  const { request, result } = run;
  return [
    ...tablesOf(run).map(typed),
    ...('scenarios' in result && 'positions' in result ? scenarioSheets(result) : []),
    ...('book' in request ? [tradeSheet(request), ...marketTables(request.market).map(typed)] : []),
    {
      title: 'Full precision',
      cells: [
        ['Result', 'Value', 'Error bar'],
        ...valuesOf(run).map(({ name, value, errorEstimate }) => [name, value, errorEstimate]),
      ],
    },
    ...(run.kind === 'daily' ? [] : [{ title: 'Inputs', cells: [['Input', 'Value'], ...leavesOf(request)] }]),
    { title: 'Run', cells: [['Run', run.id || 'Not saved'], ...factsOf(run)] },
  ];
}

/** A spreadsheet would run text that starts like a formula, unless it starts with an apostrophe. */
export function inertText(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}

/** One sheet below another. The byte-order mark tells Excel that the text is UTF-8. */
export function csvOf(sheets: Sheet[]): string {
  const cellText = (cell: Leaf): string =>
    typeof cell === 'string' ? `"${inertText(cell).replaceAll('"', '""')}"` : String(cell ?? '');
  const blocks = sheets.map(({ title, cells }) =>
    [[title], ...cells].map((row) => `${row.map(cellText).join()}\r\n`).join(''),
  );
  return `\ufeff${blocks.join('\r\n')}`;
}
