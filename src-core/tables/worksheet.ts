// One sheet of an XLSX workbook to cells. A formula gives the value that was saved with it, or else its own text.
import { isoTimestamp } from '../dates/days.ts';
import { type Cell, tidy } from './cells.ts';
import { fromExcelSerial } from './dates.ts';
import { checkSize } from './faults.ts';
import { type Attributes, unescaped, walkXml } from './xml.ts';

/** What the sheets of a workbook have in common. */
export interface SheetContext {
  strings: string[];
  /** By style number. */
  isDateStyle: boolean[];
  countsFrom1904: boolean;
  /** The workbook asks to be calculated when it is opened, so a formula's 0 may only hold its place. */
  isUncalculated: boolean;
}

export interface Worksheet {
  rows: Cell[][];
  /** The formulas with no saved value. */
  unsaved: { row: number; column: number }[];
}

export const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_SERIAL = 2_958_465;

function columnIndex(reference: string): number {
  const letters = reference.replace(/[^A-Z]/g, '');
  return [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function cellValue(text: string, { t: type = 'n', s: style = '0' }: Attributes, context: SheetContext): Cell {
  if (type === 's') return context.strings[Number(text)] ?? '';
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  const value = Number(text);
  if (type !== 'n' || !Number.isFinite(value)) return tidy(unescaped(text));
  if (!context.isDateStyle[Number(style)] || value < 1 || value > LAST_SERIAL) return value;
  return isoTimestamp(fromExcelSerial(value + (context.countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0)));
}

export function readWorksheet(file: string, xml: Uint8Array | undefined, context: SheetContext): Worksheet {
  const rows: Cell[][] = [];
  let [row, column, cellCount] = [-1, -1, 0];
  let attributes: Attributes = {};
  let [content, hasValue] = ['', false];
  let formula: string | undefined;
  const doubtful: { row: number; column: number; formula: string; isZero: boolean }[] = [];
  let isCalculated = !context.isUncalculated;

  function store(row: number, column: number, value: Cell): void {
    cellCount += Math.max(0, column + 1 - (rows[row]?.length ?? 0));
    checkSize(file, { rows: row + 1, columns: column + 1, cells: cellCount });
    while (rows.length <= row) rows.push([]);
    while (rows[row].length < column) rows[row].push('');
    rows[row][column] = value;
  }

  walkXml(xml, {
    open(tag, found) {
      if (tag === 'row') [row, column] = [(Number.parseInt(found.r ?? '') || row + 2) - 1, -1];
      if (tag !== 'c') return;
      [column, attributes, content, formula] = [found.r ? columnIndex(found.r) : column + 1, found, '', undefined];
    },
    close(tag, text) {
      if (tag === 'v' || tag === 't') content += text;
      if (tag === 'v' || tag === 'f') hasValue = tag === 'v';
      if (tag === 'f') formula = text;
      if (tag !== 'c' || row < 0 || column < 0) return;
      if (content !== '') store(row, column, cellValue(content, attributes, context));
      // A formula of text may have saved an empty one.
      if (formula === undefined || (content === '' && attributes.t === 'str' && hasValue)) return;
      if (content === '' || content === '0') doubtful.push({ row, column, formula, isZero: content === '0' });
      else isCalculated = true;
    },
  });
  const unsaved = doubtful.filter(({ isZero }) => !isZero || !isCalculated);
  for (const cell of unsaved) store(cell.row, cell.column, `=${cell.formula || 'formula'}`);
  return { rows, unsaved };
}
