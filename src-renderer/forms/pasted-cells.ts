// Cells copied from a spreadsheet.

const SLASHED = /^(\d\d?)\/(\d\d?)\/(\d{4})$/;

/** Dates such as 03/04/2030 are rewritten only if one of them shows which is the day. The rest are left to be marked. */
function withPlainDates(rows: string[][]): string[][] {
  const dates = rows.flat().map((cell) => SLASHED.exec(cell));
  const [isDayFirst, isMonthFirst] = [1, 2].map((part) => dates.some((date) => Number(date?.[part]) > 12));
  if (isDayFirst === isMonthFirst) return rows;
  const plain = (_: string, first: string, second: string, year: string): string =>
    [year, ...(isDayFirst ? [second, first] : [first, second])].map((part) => part.padStart(2, '0')).join('-');
  return rows.map((row) => row.map((cell) => cell.replace(SLASHED, plain)));
}

/** Nothing for a single cell. */
export function tableIn(text: string): string[][] | undefined {
  const rows = text
    .replace(/[\r\n]+$/, '')
    .split(/\r?\n/)
    .map((line) => line.split('\t').map((cell) => cell.trim()));
  return rows.length === 1 && rows[0].length === 1 ? undefined : withPlainDates(rows);
}

/** A first row of several words with no digit is a heading, and is left out. */
export function cellsIn(text: string): string[][] | undefined {
  const rows = tableIn(text);
  if (!rows) return undefined;
  const hasDigit = (row: string[]): boolean => /\d/.test(row.join());
  const isHeaded = rows.length > 1 && !hasDigit(rows[0]) && rows[0].every(Boolean) && hasDigit(rows[1]);
  return rows.slice(Number(isHeaded));
}
