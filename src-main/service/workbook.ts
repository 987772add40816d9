// Sheets as an XLSX file. Text is written as text, so nothing in it is ever a formula.
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Sheet } from '../../src-core/runs/kind.ts';
import type { Leaf } from '../../src-core/runs/leaves.ts';

/** Excel's limits. */
const MOST_ROWS = 1_048_576;
const LONGEST_NAME = 31;

function sheetNames(sheets: Sheet[]): string[] {
  const taken = new Set<string>();
  return sheets.map(({ title }, k) => {
    const plain =
      title
        .replace(/[\p{Cc}[\]:*?/\\'<>&"]+/gu, ' ')
        .trim()
        .slice(0, LONGEST_NAME) || 'Sheet';
    const name = taken.has(plain.toLowerCase()) ? `${plain.slice(0, LONGEST_NAME - 5)} ${k + 1}` : plain;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** A large amount shows its thousands, and keeps every digit. */
function cellOf(value: Leaf): Leaf | { value: number; format: string } {
  if (typeof value !== 'number' || Math.abs(value) < 1000) return value;
  return { value, format: Number.isInteger(value) ? '#,##0' : '#,##0.00' };
}

export async function workbookOf(sheets: Sheet[]): Promise<Buffer> {
  const long = sheets.find(({ cells }) => cells.length > MOST_ROWS);
  if (long)
    throw new RhoscopeError(
      'limit-exceeded',
      'format',
      `${long.title} has more than a sheet's ${MOST_ROWS} rows. Export CSV or JSON.`,
    );
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  const names = sheetNames(sheets);
  const heading = (value: Leaf): { value: string; fontWeight: 'bold' } => ({
    value: String(value ?? ''),
    fontWeight: 'bold',
  });
  return writeXlsxFile(
    sheets.map(({ cells: [first, ...body] }, k) => ({
      sheet: names[k],
      data: [first.map(heading), ...body.map((row) => row.map(cellOf))],
      stickyRowsCount: 1,
      columns: first.map((_, j) => ({
        width: Math.min(
          60,
          Math.max(10, ...[first, ...body.slice(0, 200)].map((row) => String(row[j] ?? '').length + 2)),
        ),
      })),
    })),
  ).toBuffer();
}
