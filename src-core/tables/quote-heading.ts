// What a table of quotes states above its header, and what its file's name suggests.
import { weekdayOf } from '../dates/days.ts';
import { type Cell, wordsOf } from './cells.ts';
import { parseDate, type DateOrder } from './dates.ts';
import { lacksDay } from './expiries.ts';
import { parseNumber, type Decimal } from './numbers.ts';
import { isCashIndex } from './roots.ts';

const SPOT_LABEL = /^(?:last|spot|underlying)(?: price)?\b ?[:=]? ?/i;
const DATE_LABEL = /^(?:(?:quote|trade|valuation|pricing) )?date\b ?[:=]? ?|^.*\b(?:as of|quotes (?:of|on|for)):? ?/i;
const EXPIRY_LABEL = /^(?:expiry|expiration|expires|maturity)(?: date)?\b ?[:=]? ?/i;
const DATE_IN_A_NAME = /(?<!\d)(?:\d{4}-\d\d-\d\d|20\d{6}|\d\d?-?[a-z]{3}-?\d{4})(?!\d)/gi;

/** What follows a label, in its own cell or the next. */
function labelled(rows: Cell[][], label: RegExp): Cell[] {
  return rows.flatMap((cells) =>
    cells.flatMap((cell, i) =>
      label.test(String(cell)) ? [String(cell).replace(label, '') || (cells[i + 1] ?? '')] : [],
    ),
  );
}

export function statedSpot(rows: Cell[][], decimal: Decimal, isCboe: boolean): number | undefined {
  // The older Cboe layout gives the spot after the name, with no label.
  const cells = [...labelled(rows, SPOT_LABEL), ...(isCboe ? rows.map((row) => row[1]) : [])];
  return cells
    .map((cell) => parseNumber(cell, decimal) ?? parseNumber(cell, '.'))
    .find((spot) => spot !== undefined && spot > 0);
}

/** With no order settled, a date that reads two ways is passed over, so that the user is asked for it. */
function firstDay(cells: Cell[], order: DateOrder | undefined): number | undefined {
  const orders: DateOrder[] = order ? [order] : ['day-first', 'month-first'];
  for (const cell of cells) {
    const moments = new Set(orders.map((one) => parseDate(cell, one)).filter((moment) => moment !== undefined));
    if (moments.size === 1 && !lacksDay(cell)) return Math.floor([...moments][0]);
  }
  return undefined;
}

/** At a weekend, quotes are Friday's. */
export const lastWeekday = (day: number): number => day - Math.max(0, weekdayOf(day) - 4);

export function statedDay(rows: Cell[][], order: DateOrder | undefined, isCboe: boolean): number | undefined {
  const day = firstDay([...labelled(rows, DATE_LABEL), ...(isCboe ? rows.map((row) => row[0]) : [])], order);
  // Cboe stamps the time of the download.
  return isCboe && day !== undefined ? lastWeekday(day) : day;
}

export function statedExpiry(rows: Cell[][], order: DateOrder | undefined): number | undefined {
  return firstDay(labelled(rows, EXPIRY_LABEL), order);
}

/** Each is given only where the name has just one. */
export function hintsInName(file: string): { day?: number; option?: 'call' | 'put'; index?: string } {
  const only = <T>(items: readonly T[]): T | undefined => (items.length === 1 ? items[0] : undefined);
  const words = wordsOf(file).toUpperCase().split(' ');
  const date = only(file.match(DATE_IN_A_NAME) ?? []);
  return {
    day: parseDate(date, 'day-first'),
    option: only((['call', 'put'] as const).filter((side) => words.includes(`${side.toUpperCase()}S`))),
    index: only(words.filter(isCashIndex)),
  };
}
