// Which trades the grid lists, in what order, and under which subtotals.
import type { BookCell } from '../../../../src-core/risk/columns.ts';
import { isIsoDate } from '../../../../src-core/dates/days.ts';
import { attempt, isFailure } from '../../../../src-core/domain/failure.ts';
import { parseDate, parseFraction } from '../../../trade/typed-values.ts';
import type { Figure, Figures } from './trade-figures.ts';

export interface Arrangement {
  sort?: { key: string; isDescending: boolean };
  filters: { key: string; text: string }[];
  /** A column's key, or empty. */
  groupBy: string;
  showsTrades: boolean;
}

export interface Subtotal {
  name: string;
  members: number[];
}

/** A trade by its place in the book, or a subtotal. */
export type Line = number | Subtotal;

const words = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });

/** `65%` and 0.65 are the same, and any way to write a date is. */
function comparable(cell: BookCell): number | string {
  if (typeof cell === 'number') return cell;
  const text = String(cell ?? '').trim();
  if (!/^[-+.\d]/.test(text) || isIsoDate(text)) return text;
  const read = [parseDate, parseFraction].map((parse) => attempt<number | string>(() => parse(text)));
  return read.find((one): one is number | string => !isFailure(one)) ?? text;
}

function compare(a: number | string, b: number | string): number {
  if (typeof a === 'string' && typeof b === 'string') return words.compare(a, b);
  return typeof a === 'number' && typeof b === 'number' ? a - b : typeof a === 'number' ? -1 : 1;
}

/** A filter is text to look for, or a comparison such as `>= 100`, `< 2031-01-01`, `= put` or `<> 0`. */
function testOf(filter: string): (cell: BookCell) => boolean {
  const [, sign = '', text] = /^\s*(<>|[<>]=?|=)?\s*(.*)$/s.exec(filter) ?? [];
  if (!sign) return (cell) => String(cell).toLowerCase().includes(text.trim().toLowerCase());
  const bound = comparable(text);
  return (cell) => {
    const own = comparable(cell);
    if (typeof own !== typeof bound || (own === '') !== (bound === '')) return sign === '<>';
    return sign.includes('<=>'[Math.sign(compare(own, bound)) + 1]);
  };
}

/** `trades` are places in the book. Blank cells sort last either way. A total leads a list that is grouped or cut down. */
export function linesOf(
  trades: number[],
  { sort, filters, groupBy, showsTrades }: Arrangement,
  cellAt: (trade: number, key: string) => BookCell,
  hasTotal: (listed: number) => boolean,
): Line[] {
  const tests = filters.map(({ key, text }) => ({ key, passes: testOf(text) }));
  const listed = trades.filter((i) => tests.every(({ key, passes }) => passes(cellAt(i, key))));
  const inOrder = (items: number[], key: string, isDescending: boolean): number[] =>
    items
      .map((i) => ({ i, cell: comparable(cellAt(i, key)) }))
      .sort(
        (a, b) => Number(a.cell === '') - Number(b.cell === '') || (isDescending ? -1 : 1) * compare(a.cell, b.cell),
      )
      .map(({ i }) => i);
  const sorted = sort ? inOrder(listed, sort.key, sort.isDescending) : listed;
  const total = groupBy || hasTotal(listed.length) ? [{ name: 'Total', members: listed }] : [];
  if (!groupBy) return [...total, ...sorted];
  const groups = Map.groupBy(inOrder(sorted, groupBy, sort?.key === groupBy && sort.isDescending), (i) =>
    String(cellAt(i, groupBy)).trim(),
  );
  return [
    ...total,
    ...[...groups].flatMap(([name, members]) => [
      { name: name || '(blank)', members },
      ...(showsTrades ? members : []),
    ]),
  ];
}

/** Nothing if no member has the figure. It is incomplete if only some have. */
export function subtotalOf(
  { members }: Subtotal,
  figure: Figure,
  figures: Figures[],
): { sum?: number; isComplete: boolean } {
  const amounts = members.map((i) => figures[i]?.[figure]).filter((amount) => amount !== undefined);
  return {
    sum: amounts.length > 0 ? amounts.reduce((a, b) => a + b) : undefined,
    isComplete: amounts.length === members.length,
  };
}
