// The signs, in a header and the cells under it, that a table is something other than a history.
import { attempt, isFailure } from '../domain/failure.ts';
import { type Cell, isMissing, wordsOf } from './cells.ts';
import { isSpeltDate, isTenor, parseNumericDate } from './dates.ts';
import type { Grid } from './grid.ts';
import type { TableKind } from './inspection.ts';
import { findLayout } from './layout.ts';
import { isNumber, parseNumber } from './numbers.ts';
import { findQuoteHeader } from './quote-columns.ts';
import { countOf, isMonotone, median } from './statistics.ts';
import { isDateName, isIdentifierName, roleOf } from './vocabulary.ts';

interface Column {
  head: Cell;
  /** The head as lower-case words. */
  name: string;
  /** Those that are not missing, of the first rows. */
  cells: Cell[];
  /** Empty unless most of the cells are numbers. */
  values: number[];
}

interface Sample {
  /** Those that hold anything. */
  columns: Column[];
  rows: number;
  /** Rows follow one another through many dates, which are not expiries. */
  isTimeline: boolean;
}

const SAMPLE_ROWS = 2000;
const HEADER_SEARCH_ROWS = 50;
const FEWEST_DATES = 3;
/** In percent, which also bounds fractions. */
const LARGEST = { rate: 30, vol: 300 };

const STRIKE = /(?:^| )(?:strikes?|strikeprice|strk|exercise price|basispreis)(?: |$)|行使|行权|履約|행사/;
const QUANTITY =
  /^(?:(?:net|open|current|total|number of|no of) )?(?:qty|quantity|positions?|pos|contracts|shares|units|lots|holdings?|notional|nominal|anzahl|menge|quantite)(?: (?:quantity|qty|size|held))?$/;
const EXPIRY = /(?:^| )(?:exp|expiry|expiries|expiration|expires|maturity|maturities|verfall|echeance)(?: |$)/;
const TERM = /^(?:tenors?|terms?|maturity|maturities|pillar|years?|yrs|days|months|t|ttm|time)(?: |$)/;
const VOL = /(?:^| )(?:vols?|volatility|iv|ivol|atm|rr|bf|delta|moneyness)(?: |$)/;
const RATE = /(?:^| )(?:rates?|yields?|zeros?|par|swap|ois|sofr|estr|sonia|df|discount)(?: |$)/;
const CURVE = /^(?:df|discount(?: factors?)?|zero(?: coupon)?(?: rates?| yields?)?|par (?:rate|yield)s?|swap rates?)$/;
const YIELD_CODE = /^(?:dgs|sveny|svenpy)\d+(?:mo)?$/;
const DIVIDEND =
  /^(?:cash |gross |net )?(?:dividends?|dividende|divs?|dps|distributions?)(?: (?:amount|per share|paid))?$/;
const EX_DATE = /^ex(?: ?div(?:idend)?)?(?: eff)? ?date$|^ex ?div(?:idend)?$|^ex tag$/;
const AMOUNT = /(?:^| )(?:amount|splits?|gains)$/;
const NAME = /^(?:underlyings?|underlier|stock|index|pair)$/;
const OPTION_SYMBOL = /\d{6} ?[CP]\d|-\d\d?[A-Z]{3}\d\d-[\d.]+-[CP]$/;
const DELTA = /^(?:atmf?|\d\d? ?(?:d|delta|Δ)? ?(?:[cp]|call|put|rr|bf)|\d\d? ?(?:delta|Δ))$/i;

const mostly = <T>(items: T[], test: (item: T) => boolean): boolean => countOf(items, test) > items.length / 2;
const variety = ({ cells }: Column): number => new Set(cells).size;
const numberIn = (cell: Cell): number | undefined => parseNumber(cell, '.') ?? parseNumber(cell, ',');
const numeric = ({ columns }: Sample): Column[] =>
  columns.filter((column) => column.values.length > 0 && column.name !== '' && !holdsDates(column));
const holdsTenors = (column: Column): boolean => new Set(column.cells.filter(isTenor)).size > variety(column) / 2;
const isPrice = ({ head }: Column): boolean => ['adjusted', 'close', 'price'].includes(roleOf(head));
const isIdentifier = ({ head, name, cells }: Column): boolean =>
  (isIdentifierName(String(head)) || NAME.test(name)) && !mostly(cells, isNumber);

function holdsDates({ head, name, cells }: Column): boolean {
  const isNamed = (isDateName(head) && roleOf(head) === 'unknown') || EXPIRY.test(name) || name === '';
  return mostly(cells.slice(0, 50), (cell) => isSpeltDate(cell) || (isNamed && parseNumericDate(cell) !== undefined));
}

function liesWithin(columns: Column[], least: number, most: number): boolean {
  const middles = columns.filter(({ values }) => values.length > 0).map(({ values }) => median(values));
  return middles.length > 0 && middles.every((middle) => middle > least && middle < most);
}

function sampleUnder({ rows, width }: Grid, header: number): Sample {
  const count = Math.min(SAMPLE_ROWS, Math.ceil((25 * SAMPLE_ROWS) / width));
  const body = rows.slice(header + 1, header + 1 + count).filter((cells) => cells.some(isNumber));
  const columns = Array.from({ length: width }, (_, i): Column => {
    const head = rows[header]?.[i] ?? '';
    const cells = body.map((row) => row[i]).filter((cell) => !isMissing(cell));
    const values = cells.map(numberIn).filter((value) => value !== undefined);
    return { head, name: wordsOf(head), cells, values: values.length > cells.length / 2 ? values : [] };
  }).filter(({ cells }) => cells.length > 0);
  const names = columns.filter(isIdentifier).map(variety);
  // In a list of names, each may have a date of its own.
  const namesRepeat = names.length === 0 || Math.min(...names) <= body.length / 2;
  const isTimeline =
    namesRepeat &&
    columns.some(
      (one) => !EXPIRY.test(one.name) && holdsDates(one) && variety(one) >= Math.min(FEWEST_DATES, body.length),
    );
  return { columns, rows: body.length, isTimeline };
}

function holdsPositions(sample: Sample): boolean {
  const { columns, rows, isTimeline } = sample;
  if (!numeric(sample).some(({ name, values }) => QUANTITY.test(name) && values.length >= rows / 2)) return false;
  const hasSides = columns.some(({ cells }) =>
    mostly(cells, (cell) => /^(?:buy|sell|long|short)\b/i.test(String(cell))),
  );
  if (hasSides || columns.some(({ name }) => STRIKE.test(name) || EXPIRY.test(name))) return true;
  return !isTimeline && columns.some((column) => isIdentifier(column) || /^(?:type|underlying ?1)$/.test(column.name));
}

/** Terms along one side, and strikes, deltas or other terms along the other. */
function holdsVolMatrix({ columns }: Sample): boolean {
  const [side, ...rest] = columns;
  const across = (test: (head: Cell) => boolean): boolean => rest.length > 1 && mostly(rest, ({ head }) => test(head));
  const isDelta = (cell: Cell): boolean => DELTA.test(String(cell));
  if (!side || !liesWithin(rest.slice(rest.length >> 1), -LARGEST.vol, LARGEST.vol)) return false;
  if (across((head) => isTenor(head) || isSpeltDate(head))) {
    if (holdsDates(side) || isDateName(side.head) || isIdentifierName(String(side.head))) return false;
    return side.values.length > 0 ? isMonotone(side.values) : holdsTenors(side) || mostly(side.cells, isDelta);
  }
  const namesTerms = EXPIRY.test(side.name) || STRIKE.test(side.name) || VOL.test(side.name) || TERM.test(side.name);
  if (holdsTenors(side)) return across((head) => isNumber(head) || isDelta(head) || VOL.test(wordsOf(head)));
  if (across(isDelta)) return namesTerms || holdsDates(side);
  const strikes = rest.map(({ head }) => numberIn(head)).filter((strike) => strike !== undefined);
  if (!across(isNumber) || !isMonotone(strikes) || isNumber(side.head) || isSpeltDate(side.head)) return false;
  // Tickers may be numbers too, but their prices are not all as small as vols.
  return namesTerms ? !isDateName(side.head) || EXPIRY.test(side.name) : holdsDates(side) && liesWithin(rest, 0, 1);
}

function holdsQuotes(sample: Sample): boolean {
  const { columns, isTimeline } = sample;
  const strike = numeric(sample).find(({ name }) => STRIKE.test(name));
  if (strike && variety(strike) > 1 && numeric(sample).length > 1) return true;
  const isSymbol = (cell: Cell): boolean => OPTION_SYMBOL.test(String(cell));
  if (isTimeline) return false;
  if (columns.some((column) => variety(column) > 1 && mostly(column.cells, isSymbol))) return true;
  const isSide = (cell: Cell): boolean => /^(?:calls?|puts?|[cp]e?)$/i.test(String(cell));
  if (columns.some((column) => variety(column) === 2 && column.cells.every(isSide))) return true;
  return [/\bcalls?\b/, /\bputs?\b/].every((side) => numeric(sample).some(({ name }) => side.test(name)));
}

function holdsCurve(sample: Sample): boolean {
  const numbers = numeric(sample);
  const byTenor = numbers.filter(({ head, name }) => isTenor(head) || YIELD_CODE.test(name));
  if (byTenor.length > Math.max(1, numbers.length / 2)) return liesWithin(byTenor, -LARGEST.rate, LARGEST.rate);
  const rates = numbers.filter(({ name }) => RATE.test(name));
  const areRates = liesWithin(rates, -LARGEST.rate, LARGEST.rate);
  if (sample.columns.some((column) => variety(column) > 1 && holdsTenors(column)))
    return !sample.isTimeline || areRates;
  if (!areRates) return false;
  if (sample.columns.some(({ head, name }) => EXPIRY.test(name) || (TERM.test(name) && !isDateName(head)))) return true;
  // DF is also a ticker.
  return numbers.every(({ name, values }) => CURVE.test(name) && (name !== 'df' || median(values) < 1.2));
}

function holdsDividends(sample: Sample): boolean {
  const numbers = numeric(sample);
  if (numbers.some((column) => ['adjusted', 'close'].includes(roleOf(column.head)))) return false;
  if (sample.columns.some(({ name }) => EX_DATE.test(name))) return true;
  const isDividend = ({ name }: Column): boolean => DIVIDEND.test(name);
  return numbers.some(isDividend) && numbers.every((column) => isDividend(column) || AMOUNT.test(column.name));
}

function holdsSpots(sample: Sample): boolean {
  const name = sample.columns.find(isIdentifier);
  if (!name || sample.isTimeline || variety(name) < name.cells.length) return false;
  const isSpot = (column: Column): boolean => /\bspots?\b/.test(column.name);
  const hasExDates = sample.columns.some((column) => EX_DATE.test(column.name));
  return numeric(sample).some((column) => isSpot(column) || (isPrice(column) && !hasExDates));
}

function holdsFixings({ columns }: Sample): boolean {
  return columns.some(({ name }) => /^fixings?(?: (?:date|level|price|value))?$/.test(name));
}

/** The first that fits holds: a book has strikes too, and a table of spots may have dividends. */
const SIGNS: [TableKind, (sample: Sample) => boolean][] = [
  ['positions', holdsPositions],
  ['vol-matrix', holdsVolMatrix],
  ['quotes', holdsQuotes],
  ['curve', holdsCurve],
  ['spots', holdsSpots],
  ['dividends', holdsDividends],
  ['fixings', holdsFixings],
];

/** A matrix has numbers or dates in its header, which the layout of a history passes over. */
export function firstFullRow({ rows, settings }: Grid): number | undefined {
  if (settings.headerRow !== undefined) return settings.headerRow === 0 ? undefined : settings.headerRow - 1;
  const filled = rows.slice(0, HEADER_SEARCH_ROWS).map((cells) => countOf(cells, (cell) => cell !== ''));
  const row = filled.findIndex((count) => count > 1 && count >= Math.max(...filled) - 1);
  return row < 0 ? undefined : row;
}

/** Undefined for a history, and where the header does not tell. */
export function kindByHeader(grid: Grid): TableKind | undefined {
  const quoteHeader = findQuoteHeader(grid);
  if (quoteHeader !== undefined) {
    const sample = sampleUnder(grid, quoteHeader);
    if (holdsPositions(sample)) return 'positions';
    return holdsVolMatrix(sample) ? 'vol-matrix' : 'quotes';
  }
  const layout = attempt(() => findLayout(grid));
  // Row -1 stands for no header.
  const headers = new Set([isFailure(layout) ? -1 : (layout.headerRows[0] ?? -1), firstFullRow(grid) ?? -1]);
  for (const header of [...headers].sort((a, b) => Number(a < 0) - Number(b < 0))) {
    const sample = sampleUnder(grid, header);
    const [kind] = SIGNS.find(([, holds]) => holds(sample)) ?? [];
    if (kind) return kind;
  }
  return undefined;
}
