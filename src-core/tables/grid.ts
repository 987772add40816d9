// Any file to a grid of cells: the layer that every reader of tables starts from.
import { counted } from '../domain/words.ts';
import { type Cell, isBlankRow } from './cells.ts';
import { readDelimited } from './delimited.ts';
import { checkSize, unreadable } from './faults.ts';
import { bytesOf, type ReadSettings, type Source } from './source.ts';
import { decodeText } from './text.ts';
import { readWorkbook } from './workbook.ts';

export interface Grid {
  file: string;
  /** Indexed from 0, and of uneven lengths. */
  rows: Cell[][];
  width: number;
  /** The user's choices, with the sheet or the delimiter filled in. */
  settings: ReadSettings;
  encoding: string;
  sheets: string[];
  warnings: string[];
}

type Contents = Omit<Grid, 'file' | 'width'>;

function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte);
}

function workbookContents({ name, settings }: Source, bytes: Uint8Array): Contents {
  const { rows, sheet, sheets, warnings } = readWorkbook(name, bytes, settings?.sheet, settings?.dateColumn);
  const isOpenChoice = sheets.length > 1 && settings?.sheet === undefined;
  if (isOpenChoice) warnings.unshift(`${name} has ${sheets.length} sheets; "${sheet}" was read.`);
  return { rows, settings: { ...settings, sheet }, encoding: 'xlsx', sheets, warnings };
}

function textContents({ name, settings }: Source, bytes: Uint8Array): Contents {
  const { text, encoding, warnings } = decodeText(name, bytes, settings?.encoding);
  const start = text.slice(0, 1000);
  if (start.includes('\0') || /^\s*(?:%PDF|<[!?]|<html|<table|\{\s*"|\[\s*[{[])/i.test(start)) {
    throw unreadable(name, 'is not a table in CSV, TSV, text or XLSX form');
  }
  const { rows, delimiter } = readDelimited(name, text, settings?.delimiter);
  return { rows, settings: { ...settings, delimiter }, encoding, sheets: [], warnings };
}

export function readGrid(source: Source): Grid {
  const file = source.name;
  const bytes = bytesOf(source);
  if (startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0])) {
    throw unreadable(file, 'is an XLS or password-protected workbook. Save it as XLSX or CSV with no password');
  }
  const contents = (startsWith(bytes, [0x50, 0x4b, 3, 4]) ? workbookContents : textContents)(source, bytes);
  const { rows, settings } = contents;
  if (rows.every(isBlankRow)) throw unreadable(file, 'is empty');
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  checkSize(file, { rows: rows.length, columns: width, cells: rows.length * width });
  if ((settings.headerRow ?? 0) > rows.length)
    throw unreadable(file, `has only ${counted(rows.length, 'row')}`, 'settings.headerRow');
  if ((settings.dateColumn ?? 0) > width)
    throw unreadable(file, `has only ${counted(width, 'column')}`, 'settings.dateColumn');
  return { ...contents, file, width };
}
