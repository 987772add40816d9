// One sheet of an XLSX workbook to cells. A formula gives the value that was saved with it.
import { isoTimestamp } from '../dates/days.ts';
import { type Cell, tidy } from './cells.ts';
import { fromExcelSerial } from './dates.ts';
import { checkSize } from './faults.ts';
import { type Attributes, walkXml } from './xml.ts';

/** What the sheets of a workbook have in common. */
export interface SheetContext {
  strings: string[];
  /** By style number. */
  isDateStyle: boolean[];
  countsFrom1904: boolean;
}

const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_SERIAL = 2_958_465;

function columnIndex(reference: string): number {
  const letters = reference.replace(/[^A-Z]/g, '');
  return [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function cellValue(text: string, { t: type = 'n', s: style = '0' }: Attributes, context: SheetContext): Cell {
  if (type === 's') return context.strings[Number(text)] ?? '';
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  const value = Number(text);
  if (type !== 'n' || !Number.isFinite(value)) return tidy(text);
  if (!context.isDateStyle[Number(style)] || value < 1 || value > LAST_SERIAL) return value;
  return isoTimestamp(fromExcelSerial(value + (context.countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0)));
}

export function readWorksheet(file: string, xml: Uint8Array | undefined, context: SheetContext): Cell[][] {
  const rows: Cell[][] = [];
  let [row, column, cellCount] = [-1, -1, 0];
  let attributes: Attributes = {};
  let content = '';

  function store(value: Cell): void {
    cellCount += Math.max(0, column + 1 - (rows[row]?.length ?? 0));
    checkSize(file, { rows: row + 1, columns: column + 1, cells: cellCount });
    while (rows.length <= row) rows.push([]);
    while (rows[row].length < column) rows[row].push('');
    rows[row][column] = value;
  }

  walkXml(xml, {
    open(tag, found) {
      if (tag === 'row') [row, column] = [(Number.parseInt(found.r ?? '') || row + 2) - 1, -1];
      if (tag === 'c') [column, attributes, content] = [found.r ? columnIndex(found.r) : column + 1, found, ''];
    },
    close(tag, text) {
      if (tag === 'v' || tag === 't') content += text;
      if (tag === 'c' && content !== '' && row >= 0 && column >= 0) store(cellValue(content, attributes, context));
    },
  });
  return rows;
}
