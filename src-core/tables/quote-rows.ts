// A table of option quotes to typed rows. Their maturities wait for the day of the quotes.
import type { Quote } from '../calibration/data.ts';
import { DAYS_A_YEAR } from '../dates/days.ts';
import { type Cell, isMissing, wordsOf } from './cells.ts';
import { type DateOrder, parseDate, parseNumericDate } from './dates.ts';
import { type Block, settleDateOrder, settleDecimal } from './doubts.ts';
import { unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import { layoutUnder } from './layout.ts';
import { type Decimal, isNumber, parseNumber } from './numbers.ts';
import { findQuoteColumns, type OptionType, PRICE_FIELDS, type QuoteColumns, type Side } from './quote-columns.ts';
import { statedDay, statedSpot } from './quote-heading.ts';
import { alignedRows, type Reading, startReading, unreadableCells } from './reading.ts';
import { groupBy, median } from './statistics.ts';

type Term = { expiryDay: number } | { years: number };
type Prices = Pick<Quote, (typeof PRICE_FIELDS)[number]>;

export interface QuoteRow {
  quote: Omit<Quote, 'maturity' | 'expiry'>;
  term: Term;
  day?: number;
  spot?: number;
}

export interface QuoteReading extends Reading {
  /** Empty while a question is open. */
  quoteRows: QuoteRow[];
}

interface Context {
  grid: Grid;
  columns: QuoteColumns;
  termColumn: number;
  order?: DateOrder;
  decimals: Decimal[];
  /** Columns of volatilities written as 20 for 20%. */
  inPercent: Set<number | undefined>;
  stated: Pick<QuoteRow, 'day' | 'spot'>;
  unread: { row: number; column: number; kind: string }[];
}

/** A column of volatilities whose median is above this is in percent. */
const LARGEST_TYPICAL_VOL = 3;
const TENOR = /^(\d+(?:\.\d+)?) ?(?:(d)(?:ays?)?|(w)(?:eeks?|k)?|(m)(?:onths?|o)?|(y)(?:ears?|rs?)?)$/i;
const TYPES: Record<string, OptionType> = {
  c: 'call',
  call: 'call',
  calls: 'call',
  ce: 'call',
  p: 'put',
  put: 'put',
  puts: 'put',
  pe: 'put',
};
const PAYOFFS: NonNullable<Quote['payoff']>[] = ['vanilla', 'spread', 'exchange', 'best-of', 'worst-of', 'quanto'];

function parseType(cell: Cell): OptionType | undefined {
  const word = wordsOf(cell);
  return Object.hasOwn(TYPES, word) ? TYPES[word] : undefined;
}

function parsePayoff(cell: Cell): Quote['payoff'] {
  return PAYOFFS.find((payoff) => payoff.replace('-', '') === wordsOf(cell).replaceAll(' ', ''));
}

function parseDay(cell: Cell, order: DateOrder = 'day-first'): number | undefined {
  const moment = parseDate(cell, order) ?? parseNumericDate(cell);
  return moment === undefined ? undefined : Math.floor(moment);
}

function parseTerm(cell: Cell, { columns, termColumn, order, decimals }: Context): Term | undefined {
  const tenor = TENOR.exec(String(cell));
  if (tenor) {
    const [, count, days, weeks, months] = tenor;
    return { years: Number(count) / (days ? DAYS_A_YEAR : weeks ? DAYS_A_YEAR / 7 : months ? 12 : 1) };
  }
  const expiryDay = termColumn === columns.days ? undefined : parseDay(cell, order);
  if (expiryDay !== undefined) return { expiryDay };
  const length = parseNumber(cell, decimals[termColumn]);
  return length === undefined ? undefined : { years: termColumn === columns.days ? length / DAYS_A_YEAR : length };
}

function readRow(context: Context, row: number): QuoteRow[] {
  const { grid, columns, decimals, stated } = context;
  const cells = grid.rows[row];
  const faultsBefore = context.unread.length;
  function read<T>(
    column: number | undefined,
    kind: string,
    parse: (cell: Cell, decimal: Decimal) => T | undefined,
    isRequired = false,
  ): T | undefined {
    if (column === undefined || (isMissing(cells[column]) && !isRequired)) return undefined;
    const value = parse(cells[column] ?? '', decimals[column]);
    if (value === undefined) context.unread.push({ row, column, kind });
    return value;
  }
  function readPrices(side: Side): Prices {
    const prices: Prices = {};
    for (const field of PRICE_FIELDS) {
      const value = read(side[field], 'a number', parseNumber);
      const inPercent = context.inPercent.has(side[field]) && !String(cells[side[field] ?? -1]).includes('%');
      if (value !== undefined) prices[field] = inPercent ? Number((value / 100).toPrecision(15)) : value;
    }
    return prices;
  }

  const payoff = read(columns.payoff, `one of ${PAYOFFS.join(', ')}`, parsePayoff);
  const hasTerms = payoff !== 'exchange';
  const term = read(context.termColumn, 'an expiry or a maturity', (cell) => parseTerm(cell, context), true);
  const strike = read(columns.strike, 'a number', parseNumber, hasTerms) ?? 0;
  const type = columns.sides[0].type ? undefined : read(columns.type, 'call or put', parseType, hasTerms);
  if (!term || context.unread.length > faultsBefore) return [];
  const day = read(columns.date, 'a date', (cell) => parseDay(cell, context.order)) ?? stated.day;
  const spot = parseNumber(cells[columns.spot ?? -1], decimals[columns.spot ?? -1]) ?? stated.spot;
  // A call and a put have the same implied volatility, so a table of those needs no type.
  const outOfTheMoney = hasTerms && strike < (spot ?? 0) ? 'put' : 'call';
  return columns.sides.flatMap((side) => {
    const prices = readPrices(side);
    const quote = {
      row: row + 1,
      strike,
      type: side.type ?? type ?? outOfTheMoney,
      ...(payoff && { payoff }),
      ...prices,
    };
    return Object.keys(prices).length > 0 ? [{ quote, term, day, spot }] : [];
  });
}

function checkedTermColumn({ file }: Grid, header: number, columns: QuoteColumns): number {
  const termColumn = columns.expiry ?? columns.maturity ?? columns.days;
  if (termColumn === undefined) throw unreadable(file, `has no column of expiries or maturities in row ${header + 1}`);
  const [{ type, price, bid, ask }] = columns.sides;
  if ((type ?? columns.type) === undefined && (price ?? bid ?? ask) !== undefined) {
    throw unreadable(file, `has no column in row ${header + 1} that says call or put. Add one named "type"`);
  }
  return termColumn;
}

function percentColumns(
  grid: Grid,
  rows: number[],
  { sides }: QuoteColumns,
  decimals: Decimal[],
): Set<number | undefined> {
  const columns = sides.map(({ impliedVol }) => impliedVol).filter((column) => column !== undefined);
  const inPercent = columns.filter((column) => {
    const bare = rows.map((row) => grid.rows[row][column]).filter((cell) => !String(cell).includes('%'));
    return (
      median(bare.map((cell) => parseNumber(cell, decimals[column]) ?? 0).filter((vol) => vol > 0)) >
      LARGEST_TYPICAL_VOL
    );
  });
  return new Set(inPercent);
}

/** A Cboe symbol spells its expiry, which settles the order of a date such as 06/07/2019. */
function orderFromSymbols(
  grid: Grid,
  rows: number[],
  { symbol = -1, expiry = -1 }: QuoteColumns,
): DateOrder | undefined {
  const agrees = (order: DateOrder): boolean =>
    rows.every((row) => {
      const spelt = /(\d{6})[CP]\d{8}/.exec(String(grid.rows[row][symbol]));
      return spelt !== null && parseDay(`20${spelt[1]}`) === parseDay(grid.rows[row][expiry], order);
    });
  return (['month-first', 'day-first'] as const).find(agrees);
}

export function readQuoteRows(grid: Grid, header: number): QuoteReading {
  const reading = startReading(grid, layoutUnder(grid, header));
  const { layout, settings } = reading;
  const columns = findQuoteColumns(grid.rows[header]);
  const termColumn = checkedTermColumn(grid, header, columns);
  const body = alignedRows(reading);
  const rows = body.filter((row) => grid.rows[row].some(isNumber));
  const priceColumns = columns.sides.flatMap((side) => PRICE_FIELDS.map((field) => side[field]));
  const block = (wanted: (number | undefined)[]): Block => ({
    grid,
    layout,
    rows,
    columns: wanted.filter((column) => column !== undefined),
  });
  const dates = settleDateOrder(block([termColumn, columns.date]), false);
  const order = dates.order ?? (dates.questions.length > 0 ? orderFromSymbols(grid, rows, columns) : undefined);
  const { decimal, byColumn, questions } = settleDecimal(
    block([columns.strike, ...priceColumns, termColumn, columns.spot]),
  );
  Object.assign(settings, order && { dateOrder: order }, decimal && { decimal });
  reading.questions.push(...(order ? [] : dates.questions), ...questions);
  if (reading.questions.length > 0) return { ...reading, quoteRows: [] };

  const heading = grid.rows.slice(0, header);
  const isCboe = columns.symbol !== undefined;
  const context: Context = {
    grid,
    columns,
    termColumn,
    order,
    decimals: byColumn,
    inPercent: percentColumns(grid, rows, columns, byColumn),
    stated: { day: statedDay(heading, order, isCboe), spot: statedSpot(heading, decimal ?? '.', isCboe) },
    unread: [],
  };
  const quoteRows = rows.flatMap((row) => readRow(context, row));
  const used = new Set(quoteRows.map(({ quote }) => quote.row));
  for (const row of body) if (!used.has(row + 1)) reading.skipped.set(row, 'No quote');
  for (const [column, faults] of groupBy(context.unread, (fault) => fault.column)) {
    reading.warnings.push(
      ...unreadableCells(
        reading,
        column,
        faults.map(({ row }) => row),
        faults[0].kind,
      ),
    );
  }
  return { ...reading, quoteRows };
}
