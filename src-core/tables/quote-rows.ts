// A table of option quotes to typed rows. Their units and maturities are settled afterwards.
import type { Quote } from '../calibration/data.ts';
import { fromIsoDate, isoDate, isoTimestamp } from '../dates/days.ts';
import { type Cell, isMissing } from './cells.ts';
import { parseDate, parseNumericDate } from './dates.ts';
import { type Block, settleDecimal } from './doubts.ts';
import { lacksDay, monthNotices, parseDay, settleExpiryOrder } from './expiries.ts';
import { listOf, rowsNamed, unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import { columnName, layoutUnder } from './layout.ts';
import { checkMapping, mappedFields } from './mapping.ts';
import { type Decimal, isNumber, parseNumber } from './numbers.ts';
import {
  fieldsOfQuotes,
  type OptionType,
  PRICE_FIELDS,
  QUOTE_FIELDS,
  type QuoteColumns,
  quoteColumnsAt,
  type Side,
} from './quote-columns.ts';
import { hintsInName, statedDay, statedExpiry, statedSpot } from './quote-heading.ts';
import { findMatrix, readMatrix } from './quote-matrix.ts';
import { isMarked, maturityUnitIn, parseTerm, type QuoteReading, type QuoteRow, type Term } from './quote-row.ts';
import { alignedRows, type ReadingLog, startReading, unreadableCells } from './reading.ts';
import { bareTicker } from './roots.ts';
import { countOf, groupBy } from './statistics.ts';
import { type Contract, contractAmong, decodeSymbol } from './symbols.ts';
import { compactName, optionOf, settlementOf, styleOf, suggestsTerm } from './vocabulary.ts';

type Prices = Pick<Quote, (typeof PRICE_FIELDS)[number]>;

interface Context {
  reading: ReadingLog;
  columns: QuoteColumns;
  termColumn?: number;
  decimals: Decimal[];
  contracts: Map<number, Contract | undefined>;
  /** For rows that do not give their own. */
  stated: Pick<QuoteRow, 'day' | 'spot'> & { term?: Term; type?: OptionType };
  unread: { row: number; column: number; kind: string }[];
  /** Rows whose columns contradict their symbol. */
  contradicted: number[];
}

const PAYOFFS: NonNullable<Quote['payoff']>[] = ['vanilla', 'spread', 'exchange', 'best-of', 'worst-of', 'quanto'];
/** A symbol from before 2015 gives the Saturday after the last day of trading. */
const SYMBOL_SLACK_DAYS = 1;

function parsePayoff(cell: Cell): Quote['payoff'] {
  return PAYOFFS.find((payoff) => payoff.replace('-', '') === compactName(cell));
}

function timeIn(cell: Cell | undefined, { settings }: ReadingLog): string | undefined {
  const text = /^\d\d?:\d\d/.test(String(cell)) ? `2000-01-01 ${cell}` : cell;
  const moment = parseDate(text, settings.dateOrder ?? 'day-first') ?? parseNumericDate(cell);
  if (moment === undefined || moment % 1 === 0) return undefined;
  return isoTimestamp(moment).slice(11) || undefined;
}

/** A symbol that is not understood may still start with its ticker. */
function tickerIn(
  cells: Cell[],
  { underlying = -1, symbol = -1 }: QuoteColumns,
  contract?: Contract,
): string | undefined {
  const [own, code] = [String(cells[underlying] ?? ''), String(cells[symbol] ?? '')];
  if (own && !(contract && decodeSymbol(own))) return bareTicker(own);
  if (contract) return contract.underlying;
  return (
    bareTicker(/\d\d/.test(code) ? (/^(?!call|put)[a-z]{3,}|^\d{4,6}(?=\.[a-z]+$)/i.exec(code)?.[0] ?? '') : code) ||
    undefined
  );
}

function agrees({ quote: { strike, type }, term }: QuoteRow, contract: Contract, hasOwnType: boolean): boolean {
  const isStrike = (scale: number): boolean => Math.abs(strike / scale - (contract.strike ?? strike)) < 0.0051;
  return (
    (isStrike(1) || isStrike(1000)) &&
    (!hasOwnType || type === contract.option) &&
    (!('expiryDay' in term) || Math.abs(term.expiryDay - contract.expiryDay) <= SYMBOL_SLACK_DAYS)
  );
}

function readRow(context: Context, row: number): QuoteRow[] {
  const { reading, columns, termColumn, decimals, stated } = context;
  const { grid, settings } = reading;
  const [cells, contract] = [grid.rows[row], context.contracts.get(row)];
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
  /** What has no column must be in the symbol. */
  function term<T>(
    column: number | undefined,
    kind: string,
    parse: (cell: Cell, decimal: Decimal) => T | undefined,
    otherwise: T | undefined,
    isRequired: boolean,
  ): T | undefined {
    const isLacking = isRequired && otherwise === undefined;
    if (column === undefined && isLacking)
      context.unread.push({ row, column: columns.symbol ?? columns.underlying ?? 0, kind: "an option's whole symbol" });
    return read(column, kind, parse, isLacking) ?? otherwise;
  }
  function readPrices(side: Side): Prices {
    const prices: Prices = {};
    for (const field of PRICE_FIELDS) {
      const value = read(side[field], 'a number', parseNumber);
      if (value !== undefined) prices[field] = value;
    }
    return prices;
  }
  const numberAt = (column = -1): number | undefined => parseNumber(cells[column], decimals[column]);
  const textAt = (column = -1): string | undefined =>
    isMissing(cells[column]) ? undefined : String(cells[column]).toUpperCase();

  const payoff = read(columns.payoff, `one of ${PAYOFFS.join(', ')}`, parsePayoff);
  const hasTerms = payoff !== 'exchange';
  const [first] = columns.sides;
  const strikeColumn = columns.strike ?? columns.moneyness;
  const spelt = contract && { expiryDay: contract.expiryDay };
  const parseOwnTerm = (cell: Cell, decimal: Decimal): Term | undefined =>
    parseTerm(cell, decimal, settings, termColumn !== columns.days);
  const written = term(termColumn, 'an expiry or a maturity', parseOwnTerm, spelt ?? stated.term, true);
  const strike = term(strikeColumn, 'a number', parseNumber, contract?.strike, hasTerms) ?? 0;
  const needsType = hasTerms && (columns.option ?? first.price ?? first.bid ?? first.ask) !== undefined;
  const type = first.type
    ? undefined
    : term(columns.option, 'call or put', optionOf, contract?.option ?? stated.type, needsType);
  const exercise = read(columns.exercise, 'a style of exercise', styleOf);
  const day = read(columns.date, 'a date', (cell) => parseDay(cell, settings.dateOrder)) ?? stated.day;
  if (!written || context.unread.length > faultsBefore) return [];
  const isVague = !('expiryDay' in written) || lacksDay(cells[termColumn ?? -1] ?? '');
  const shared: QuoteRow = {
    quote: { row: row + 1, strike, type, ...(payoff && { payoff }) },
    term: isVague ? (spelt ?? written) : written,
    left: numberAt(columns.days ?? columns.maturity),
    isStrikeMarked: isMarked(cells[strikeColumn ?? -1]),
    day,
    time: timeIn(cells[columns.time ?? columns.date ?? -1], reading),
    lastTradeDay: parseDay(cells[columns.lastTrade ?? -1], settings.dateOrder),
    spot: numberAt(columns.spot) ?? stated.spot,
    ticker: tickerIn(cells, columns, contract),
    root: textAt(columns.root) ?? contract?.root,
    contract,
    exercise,
    settlement: settlementOf(cells[columns.settlement ?? -1]),
    multiplier: numberAt(columns.multiplier)?.toString() ?? textAt(columns.multiplier),
    currency: textAt(columns.currency),
  };
  if (contract && !agrees(shared, contract, !first.type)) {
    context.contradicted.push(row + 1);
    return [];
  }
  return columns.sides.flatMap((side) => {
    const prices = readPrices(side);
    const quote = { ...shared.quote, type: side.type ?? type, ...prices };
    const isVolMarked = isMarked(cells[side.impliedVol ?? -1]);
    return Object.keys(prices).length > 0 ? [{ ...shared, quote, isVolMarked }] : [];
  });
}

/** The expiry and type of rows that have none: the user's, or else what the title or the file's name says. */
function suppliedTerms(reading: ReadingLog, columns: QuoteColumns, hasSymbols: boolean): Context['stated'] {
  const { grid, settings, warnings } = reading;
  const header = settings.headerRow ?? 0;
  const hints = hintsInName(grid.file);
  const [{ type, price, bid, ask }] = columns.sides;
  let expiryDay = settings.expiry ? fromIsoDate(settings.expiry) : undefined;
  let option = settings.option;
  if (!hasSymbols && (columns.expiry ?? columns.maturity ?? columns.days ?? expiryDay) === undefined) {
    const stated = statedExpiry(grid.rows.slice(0, header - 1), settings.dateOrder);
    expiryDay = stated ?? hints.day;
    if (expiryDay === undefined)
      throw unreadable(
        grid.file,
        `has no column of expiries or maturities in row ${header}. Give the expiry, or map a column`,
        'settings.expiry',
      );
    if (stated === undefined)
      warnings.push(`${grid.file} has no column of expiries: ${isoDate(expiryDay)} is a guess from its name.`);
  }
  if (!hasSymbols && (type ?? columns.option ?? option) === undefined && (price ?? bid ?? ask) !== undefined) {
    option = hints.option;
    if (!option)
      throw unreadable(
        grid.file,
        `has no column in row ${header} that says call or put. Give the type, or map a column`,
        'settings.option',
      );
    warnings.push(`${grid.file} has no column that says call or put: ${option}s are a guess from its name.`);
  }
  return { term: expiryDay === undefined ? undefined : { expiryDay }, type: option };
}

/** Calls get cheaper as the strike rises, which tells the halves of a chain apart. */
function withHalvesSettled({ grid, warnings }: ReadingLog, rows: QuoteRow[]): QuoteRow[] {
  const left = rows.map(({ quote }) => quote).filter(({ type }) => type === 'call');
  const slopes = left.slice(1).map(({ strike, ask, price }, i) => {
    const before = left[i];
    return (strike - before.strike) * ((ask ?? price ?? 0) - (before.ask ?? before.price ?? 0));
  });
  const isSwapped = countOf(slopes, (slope) => slope > 0) > countOf(slopes, (slope) => slope < 0);
  warnings.push(
    `${grid.file} does not label its halves: the calls are taken to be on the ${isSwapped ? 'right' : 'left'}.`,
  );
  if (!isSwapped) return rows;
  return rows.map((row) => ({ ...row, quote: { ...row.quote, type: row.quote.type === 'call' ? 'put' : 'call' } }));
}

function noticesOf(
  { reading, columns, termColumn, contracts, unread, contradicted }: Context,
  rows: number[],
): string[] {
  const { grid, layout, settings } = reading;
  const fields = fieldsOfQuotes(grid.width, columns);
  const mapped = mappedFields(grid, layout.headerRows[0] ?? -1);
  const isTelling = (name: string): boolean =>
    (suggestsTerm(name) && !/dist/i.test(name)) ||
    /^(?:forward|fwd|(?:riskfree|interest)?rate|div(?:idend)?yield)/.test(compactName(name));
  const unused = layout.names.filter(
    (name, i) => !fields[i] && !mapped[i] && layout.names.indexOf(name) === i && isTelling(name),
  );
  const undecoded = termColumn === undefined ? [] : rows.filter((row) => !contracts.get(row));
  return [
    ...[...groupBy(unread, ({ column }) => column)].flatMap(([column, faults]) =>
      unreadableCells(reading, column, [...new Set(faults.map(({ row }) => row))], faults[0].kind),
    ),
    ...(contradicted.length > 0
      ? [`${grid.file}, ${rowsNamed(contradicted)}: the strike, type or expiry is not the symbol's, so left out.`]
      : []),
    ...monthNotices(
      undecoded.map((row) => grid.rows[row][termColumn ?? -1] ?? ''),
      (i) => `${grid.file}, row ${undecoded[i] + 1}, column "${columnName(layout, termColumn ?? 0)}"`,
      settings,
    ),
    ...(unused.length > 0
      ? [
          `${grid.file}: these columns may bear on the prices, but are not used: ${listOf(unused.map((name) => `"${name}"`))}.`,
        ]
      : []),
  ];
}

function describe(
  { layout }: ReadingLog,
  columns: QuoteColumns,
  termColumn?: number,
): Omit<QuoteReading, keyof ReadingLog | 'quoteRows'> {
  const nameOf = (column = -1): string => layout.names[column] ?? '';
  const names = {
    term: nameOf(termColumn),
    strike: nameOf(columns.strike ?? columns.moneyness),
    vol: nameOf(columns.sides[0].impliedVol),
  };
  const known = {
    maturityUnit: termColumn === columns.days ? 'days' : maturityUnitIn(names.term),
    isMoneyness: columns.moneyness !== undefined,
    isOptionMetrics: ['exdate', 'cpflag', 'strikeprice'].every((name) => layout.names.map(compactName).includes(name)),
  };
  return { names, known };
}

export function readQuoteRows(grid: Grid, header: number): QuoteReading {
  checkQuoteMapping(grid, header);
  const columns = quoteColumnsAt(grid, header);
  const matrix = columns.sides.length === 0 || columns.strike === undefined ? findMatrix(grid) : undefined;
  if (matrix?.header === header) return readMatrix(grid, matrix);
  const reading = startReading(grid, layoutUnder(grid, header < 0 ? undefined : header));
  const { layout, settings } = reading;
  const termColumn = columns.expiry ?? columns.maturity ?? columns.days;
  const described = describe(reading, columns, termColumn);
  const body = alignedRows(reading);
  const rows = body.filter((row) => grid.rows[row].some(isNumber));
  const symbolColumns = [columns.symbol, columns.underlying, columns.description];
  const contracts = new Map(rows.map((row) => [row, contractAmong(grid.rows[row], symbolColumns)]));
  const priceColumns = columns.sides.flatMap((side) => PRICE_FIELDS.map((field) => side[field]));
  const block = (wanted: (number | undefined)[]): Block => ({
    grid,
    layout,
    rows,
    columns: wanted.filter((column) => column !== undefined),
  });
  const dates = settleExpiryOrder(block([termColumn, columns.date]), termColumn, (row) => contracts.get(row));
  const { decimal, byColumn, questions } = settleDecimal(
    block([columns.strike ?? columns.moneyness, ...priceColumns, termColumn, columns.spot]),
  );
  Object.assign(settings, dates.order && { dateOrder: dates.order }, decimal && { decimal });
  reading.questions.push(...dates.questions, ...questions);
  const supplied = suppliedTerms(reading, columns, [...contracts.values()].some(Boolean));
  if (reading.questions.length > 0) return { ...reading, ...described, quoteRows: [] };

  const heading = grid.rows.slice(0, Math.max(0, header));
  const { isCboe = false } = columns;
  const context: Context = {
    reading,
    columns,
    termColumn,
    decimals: byColumn,
    contracts,
    stated: {
      ...supplied,
      day: statedDay(heading, dates.order, isCboe),
      spot: statedSpot(heading, decimal ?? '.', isCboe),
    },
    unread: [],
    contradicted: [],
  };
  const read = rows.flatMap((row) => readRow(context, row));
  const used = new Set(read.map(({ quote }) => quote.row));
  for (const row of body) if (!used.has(row + 1)) reading.skipped.set(row, 'No quote');
  reading.warnings.push(...noticesOf(context, rows));
  return { ...reading, ...described, quoteRows: columns.isUnlabelled ? withHalvesSettled(reading, read) : read };
}

export function checkQuoteMapping(grid: Grid, header: number): void {
  checkMapping(grid, header, (field) => field === 'type' || QUOTE_FIELDS.includes(field), QUOTE_FIELDS);
}
