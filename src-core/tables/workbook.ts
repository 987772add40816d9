// An XLSX workbook to the cells of one sheet.
import { unzipSync } from 'fflate';
import { RhoscopeError } from '../domain/failure.ts';
import { type Cell, tidy } from './cells.ts';
import { tooLarge } from '../domain/limits.ts';
import { listOf, unreadable } from './faults.ts';
import { TABLE_LIMITS } from './limits.ts';
import { isNumber } from './numbers.ts';
import { bestOf, countOf } from './statistics.ts';
import { readWorksheet, type SheetContext } from './worksheet.ts';
import { elementsNamed, walkXml } from './xml.ts';

type Parts = Record<string, Uint8Array | undefined>;

const NEEDED_PARTS = /^xl\/(?:_rels\/workbook\.xml\.rels|[^/]+\.xml|worksheets\/[^/]+\.xml)$/i;
const ROWS_OF_A_TABLE = 10;
const BUILT_IN_DATE_FORMATS = /^(?:1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/;

function unzip(file: string, bytes: Uint8Array): Parts {
  let total = 0;
  // A part is never inflated beyond the size that it declares.
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (!NEEDED_PARTS.test(name)) return false;
    total += originalSize;
    if (total > TABLE_LIMITS.unzippedBytes) throw tooLarge(file, TABLE_LIMITS.unzippedBytes / 2 ** 20, 'MB unzipped');
    return true;
  };
  try {
    const parts = Object.entries(unzipSync(bytes, { filter }));
    return Object.fromEntries(parts.map(([name, part]) => [name.toLowerCase(), part]));
  } catch (fault) {
    throw fault instanceof RhoscopeError ? fault : unreadable(file, 'is a damaged workbook');
  }
}

function sharedStrings(xml: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let isPhonetic = false;
  walkXml(xml, {
    open(tag) {
      if (tag === 'si') strings.push('');
      if (tag === 'si' || tag === 'rPh') isPhonetic = tag === 'rPh';
    },
    close(tag, text) {
      if (tag === 't' && !isPhonetic) strings[strings.length - 1] += text;
    },
  });
  return strings.map(tidy);
}

function dateStyles(xml: Uint8Array | undefined): boolean[] {
  const codes = new Map(elementsNamed(xml, 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  const isDate: boolean[] = [];
  let inCellStyles = false;
  walkXml(xml, {
    open(tag, { numFmtId = '0' }) {
      if (tag === 'cellXfs' || tag === 'cellStyleXfs') inCellStyles = tag === 'cellXfs';
      if (tag !== 'xf' || !inCellStyles) return;
      const code = codes.get(numFmtId)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
      isDate.push(code === undefined ? BUILT_IN_DATE_FORMATS.test(numFmtId) : /[dy]/i.test(code) && !/[#0]/.test(code));
    },
  });
  return isDate;
}

function sheetsOf(parts: Parts): { name: string; isHidden: boolean; xml: Uint8Array | undefined }[] {
  const links = elementsNamed(parts['xl/_rels/workbook.xml.rels'], 'Relationship');
  return elementsNamed(parts['xl/workbook.xml'], 'sheet').map(({ name = '', state = 'visible', ...rest }) => {
    const id = Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1];
    const target = links.find(({ Id }) => Id === id)?.Target?.toLowerCase() ?? '';
    return {
      name,
      isHidden: state !== 'visible',
      xml: parts[target.startsWith('/') ? target.slice(1) : `xl/${target}`],
    };
  });
}

/** With no sheet chosen, takes the first visible one that holds a table and not just a cover or notes. */
export function readWorkbook(
  file: string,
  bytes: Uint8Array,
  chosen?: string,
): { rows: Cell[][]; sheet: string; sheets: string[] } {
  const parts = unzip(file, bytes);
  const all = sheetsOf(parts);
  const sheets = all.map(({ name }) => name);
  const context: SheetContext = {
    strings: sharedStrings(parts['xl/sharedstrings.xml']),
    isDateStyle: dateStyles(parts['xl/styles.xml']),
    countsFrom1904: /^(?:1|true)$/.test(elementsNamed(parts['xl/workbook.xml'], 'workbookPr')[0]?.date1904 ?? ''),
  };
  const candidates = all.filter(({ name, isHidden }) =>
    chosen === undefined ? !isHidden : name.toLowerCase() === chosen.toLowerCase(),
  );
  const read: { rows: Cell[][]; sheet: string; numericRows: number }[] = [];
  for (const { name, xml } of candidates) {
    const rows = readWorksheet(file, xml, context);
    const numericRows = countOf(rows, (row) => row.some(isNumber));
    read.push({ rows, sheet: name, numericRows });
    if (numericRows >= ROWS_OF_A_TABLE) break;
  }
  const fullest = bestOf(read, ({ numericRows }) => numericRows);
  if (fullest) return { rows: fullest.rows, sheet: fullest.sheet, sheets };
  if (chosen === undefined || all.length === 0)
    throw unreadable(file, 'is not an XLSX workbook. Save it as XLSX or CSV');
  throw unreadable(file, `has no sheet "${chosen}". Its sheets are ${listOf(sheets)}`, 'settings.sheet');
}
