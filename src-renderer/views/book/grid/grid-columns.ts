// The columns of the grid, by key: a figure's is `figure:value`, one of the user's own `label:desk`, and a term's its name.
import {
  BOOK_COLUMNS,
  labelsOf,
  NUMBER_COLUMNS,
  type AnyRow,
  type BookCell,
  type BookColumn,
} from '../../../../src-core/risk/columns.ts';
import {
  cellsOf,
  columnsFor,
  filledColumns,
  labelNames,
  underlyingsAmong,
} from '../../../../src-core/risk/row-cells.ts';
import { FIGURES, type Figure } from './trade-figures.ts';

const USUAL: string[] = BOOK_COLUMNS.slice(0, BOOK_COLUMNS.indexOf('quantity') + 1);
const NARROW = [
  'option',
  'hit',
  'tenor',
  'frequency',
  'firstCall',
  'memory',
  'on',
  ...NUMBER_COLUMNS.filter(({ length }) => length <= 8),
];

export const labelKey = (name: string): string => `label:${name}`;
export const figureKey = (figure: string): string => `figure:${figure}`;
export const labelIn = (key: string): string | undefined => (key.startsWith('label:') ? key.slice(6) : undefined);
export const figureIn = (key: string): Figure | undefined =>
  key.startsWith('figure:') ? (key.slice(7) as Figure) : undefined;

export function titleOf(key: string): string {
  const figure = figureIn(key);
  return figure ? FIGURES[figure] : (labelIn(key) ?? key);
}

export const widthOf = (key: string): number =>
  NARROW.includes(key) ? 68 : ['id', 'type', 'initialLevels'].includes(key) ? 130 : figureIn(key) ? 104 : 90;

export function cellIn(row: AnyRow, key: string): BookCell {
  const label = labelIn(key);
  return (label === undefined ? cellsOf(row)[key as BookColumn] : labelsOf(row).get(label)) ?? '';
}

/** `added` were asked for, though no row may use them yet. The user's own stand after the usual terms. */
export function typedColumns(
  book: AnyRow[],
  added: string[],
  showsAll: boolean,
): { shown: string[]; others: string[] } {
  const filled = filledColumns(book.map(cellsOf));
  const terms = columnsFor(Math.max(2, underlyingsAmong(filled)) + 1);
  const isShown = (key: string): boolean => showsAll || USUAL.includes(key) || added.includes(key) || filled.has(key);
  const own = new Set([...labelNames(book).map(labelKey), ...added.filter((key) => labelIn(key) !== undefined)]);
  const shown: string[] = terms.filter(isShown);
  return {
    shown: shown.toSpliced(shown.indexOf('quantity') + 1, 0, ...own),
    others: terms.filter((key) => !isShown(key)),
  };
}
