// Text to cells.
import Papa from 'papaparse';
import { tidy } from './cells.ts';
import { isSpeltDate, isTenor } from './dates.ts';
import { checkSize } from './faults.ts';
import { isNumber } from './numbers.ts';
import type { ReadSettings } from './source.ts';
import { bestOf, countOf, median } from './statistics.ts';

export type Delimiter = NonNullable<ReadSettings['delimiter']>;

/** Those least likely to stand inside a value come first, and win a tie. */
const DELIMITERS: Delimiter[] = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 100_000;

/** Names may hold single spaces, so wider gaps are tried on a line with too many words. */
function splitAtSpaces(text: string): string[][] {
  const lines = text.split('\n');
  const rows = lines.map((line) => (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"|"$/g, '')));
  const usualWidth = median(rows.map((row) => row.length));
  return rows.map((row, i) => {
    const atGaps = row.length > usualWidth ? lines[i].trim().split(/\s{2,}/) : row;
    return atGaps.length === usualWidth ? atGaps : row;
  });
}

function splitAt(text: string, delimiter: Delimiter): string[][] {
  const parse = (part: string): Papa.ParseResult<string[]> => Papa.parse(part, { delimiter, newline: '\n' });
  const unpadded = text.replace(new RegExp(`(^|[${delimiter}]) +"`, 'gm'), '$1"');
  const { data, errors } = parse(unpadded);
  // A stray quotation mark would otherwise swallow the lines after it.
  return errors.length === 0 ? data : unpadded.split('\n').map((line) => parse(line).data[0] ?? []);
}

function split(text: string, delimiter: Delimiter): string[][] {
  return (delimiter === ' ' ? splitAtSpaces(text) : splitAt(text, delimiter)).map((row) => row.map(tidy));
}

/** The right delimiter leaves the most digits inside whole numbers, dates and tenors. The header's width breaks a tie. */
function fitOf(sample: string, delimiter: Delimiter): number {
  const rows = split(sample, delimiter).filter((row) => row.some((cell) => cell !== ''));
  const digits = rows.map((row) =>
    row
      .filter((cell) => isNumber(cell) || isSpeltDate(cell) || isTenor(cell))
      .join('')
      .replace(/\D/g, ''),
  );
  const firstWithValues = digits.findIndex((row) => row !== '');
  if (firstWithValues < 0) return delimiter === ' ' ? 0 : 1 - 1 / (rows[0]?.length ?? 1);
  const header = rows[firstWithValues - 1] ?? [];
  const headerFits = delimiter !== ' ' && header.length > 1 && header.length === rows[firstWithValues].length;
  // Spaces also cut values out of titles and dates, so they must do clearly better.
  const usualWidth = median(rows.map((row) => row.length));
  const inBody = digits.filter((_, i) => rows[i].length >= usualWidth).join('').length;
  const isRagged = countOf(rows, (row) => row.length === usualWidth) < rows.length / 2;
  return inBody * (delimiter === ' ' || isRagged ? 0.8 : 1) + (headerFits ? 0.5 : 0);
}

function findDelimiter(text: string): Delimiter {
  const sample = text.slice(0, SAMPLE_CHARACTERS).split('\n', SAMPLE_LINES).join('\n');
  const present = DELIMITERS.filter((delimiter) => delimiter === '\t' || sample.includes(delimiter));
  return bestOf(present, (delimiter) => fitOf(sample, delimiter)) ?? '\t';
}

function occurrences(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

function mostOnALine(text: string, mark: string): number {
  let most = 0;
  for (let i = 0, count = 0; i < text.length; i++) {
    if (text[i] === '\n') count = 0;
    else if (text[i] === mark && ++count > most) most = count;
  }
  return most;
}

/** A header typed above pasted rows may have another delimiter than they have. */
function withHeaderSplit(rows: string[][]): string[][] {
  const [header, next] = rows;
  if (header?.length !== 1 || !next?.some(isNumber) || next.length < 2) return rows;
  const names = header[0].split(/[,;|](?! )/);
  return names.length === next.length && !names.some(isNumber) ? rows.with(0, names) : rows;
}

export function readDelimited(
  file: string,
  raw: string,
  chosen?: Delimiter,
): { rows: string[][]; delimiter: Delimiter } {
  const lines = raw.replace(/\r{1,2}\n|\r/g, '\n').replace(/\n$/, '');
  const declared = /^"?sep=(.)"?\n/i.exec(lines);
  const text = declared ? lines.slice(declared[0].length - 1) : lines;
  const size = { rows: occurrences(text, '\n') + 1, columns: 0, cells: 0 };
  checkSize(file, size);
  const delimiter = chosen ?? DELIMITERS.find((known) => known === declared?.[1]) ?? findDelimiter(text);
  checkSize(file, { ...size, columns: mostOnALine(text, delimiter), cells: occurrences(text, delimiter) });
  return { rows: withHeaderSplit(split(text, delimiter)), delimiter };
}
