// An XLSX workbook to the cells of one sheet.
import { unzipSync } from 'fflate';
import { RhoscopeError } from '../domain/failure.ts';
import { type Cell, tidy } from './cells.ts';
import { tooLarge } from '../domain/limits.ts';
import { listOf, rowsNamed, unreadable } from './faults.ts';
import { TABLE_LIMITS } from './limits.ts';
import { isNumber } from './numbers.ts';
import { spellOutSerials } from './serials.ts';
import { bestOf, countOf, groupBy } from './statistics.ts';
import { readWorksheet, type SheetContext, type Worksheet } from './worksheet.ts';
import { elementsNamed, unescaped, walkXml } from './xml.ts';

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
  return strings.map((text) => tidy(unescaped(text)));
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
      name: unescaped(name),
      isHidden: state !== 'visible',
      xml: parts[target.startsWith('/') ? target.slice(1) : `xl/${target}`],
    };
  });
}

function unsavedNotices(file: string, { unsaved }: Worksheet): string[] {
  const places = [...groupBy(unsaved, ({ column }) => column)].map(
    ([column, cells]) => `column ${column + 1} (${rowsNamed(cells.map(({ row }) => row + 1))})`,
  );
  if (places.length === 0) return [];
  return [
    `${file}, ${listOf(places)}: formulas with no saved value, which cannot be read. Open the workbook in a spreadsheet and save it again.`,
  ];
}

function serialNotices(file: string, columns: number[]): string[] {
  const places = listOf(columns.map((column) => `column ${column + 1}`));
  return columns.length > 0
    ? [`${file}, ${places}: numbers were read as dates, counted from 1904 as the workbook says.`]
    : [];
}

/** With no sheet chosen, takes the first visible one that holds a table and not just a cover or notes. */
export function readWorkbook(
  file: string,
  bytes: Uint8Array,
  chosen?: string,
  dateColumn?: number,
): { rows: Cell[][]; sheet: string; sheets: string[]; warnings: string[] } {
  const parts = unzip(file, bytes);
  const all = sheetsOf(parts);
  const sheets = all.map(({ name }) => name);
  const isSet = (tag: string, flag: string): boolean =>
    /^(?:1|true)$/.test(elementsNamed(parts['xl/workbook.xml'], tag)[0]?.[flag] ?? '');
  const context: SheetContext = {
    strings: sharedStrings(parts['xl/sharedstrings.xml']),
    isDateStyle: dateStyles(parts['xl/styles.xml']),
    countsFrom1904: isSet('workbookPr', 'date1904'),
    isUncalculated: isSet('calcPr', 'fullCalcOnLoad'),
  };
  const candidates = all.filter(({ name, isHidden }) =>
    chosen === undefined ? !isHidden : name.toLowerCase() === chosen.toLowerCase(),
  );
  const read: (Worksheet & { sheet: string; numericRows: number })[] = [];
  for (const { name, xml } of candidates) {
    const { rows, unsaved } = readWorksheet(file, xml, context);
    const withFormulas = new Set(unsaved.map(({ row }) => row));
    const numericRows = countOf(rows, (cells, row) => cells.some(isNumber) || withFormulas.has(row));
    read.push({ rows, unsaved, sheet: name, numericRows });
    if (numericRows >= ROWS_OF_A_TABLE) break;
  }
  const fullest = bestOf(read, ({ numericRows }) => numericRows);
  if (fullest) {
    const { rows, sheet } = fullest;
    const dated = context.countsFrom1904 ? spellOutSerials(rows, dateColumn) : [];
    return { rows, sheet, sheets, warnings: [...unsavedNotices(file, fullest), ...serialNotices(file, dated)] };
  }
  if (chosen === undefined || all.length === 0)
    throw unreadable(file, 'is not an XLSX workbook. Save it as XLSX or CSV');
  throw unreadable(file, `has no sheet "${chosen}". Its sheets are ${listOf(sheets)}`, 'settings.sheet');
}
