// The spot and the date that a table of quotes states above its header.
import { weekdayOf } from '../dates/days.ts';
import type { Cell } from './cells.ts';
import { parseDate, type DateOrder } from './dates.ts';
import { parseNumber, type Decimal } from './numbers.ts';

const SPOT_LABEL = /^(?:last|spot|underlying)(?: price)?\b ?[:=]? ?/i;
const DATE_LABEL = /^(?:(?:quote|trade|valuation|pricing) )?date\b ?[:=]? ?|^.*\b(?:as of|quotes (?:of|on|for)):? ?/i;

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
export function statedDay(rows: Cell[][], order: DateOrder | undefined, isCboe: boolean): number | undefined {
  const orders: DateOrder[] = order ? [order] : ['day-first', 'month-first'];
  for (const cell of [...labelled(rows, DATE_LABEL), ...(isCboe ? rows.map((row) => row[0]) : [])]) {
    const moments = new Set(orders.map((one) => parseDate(cell, one)).filter((moment) => moment !== undefined));
    if (moments.size !== 1) continue;
    const day = Math.floor([...moments][0]);
    // Cboe stamps the time of the download, and at a weekend its quotes are Friday's.
    return isCboe ? day - Math.max(0, weekdayOf(day) - 4) : day;
  }
  return undefined;
}
