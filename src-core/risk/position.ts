// From a row of a book to the request that prices one unit of it.
import { failure, invalid, RhoscopeError, type Failure } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { findName } from '../market/market.ts';
import { PRODUCTS, type PayoffTerms } from '../products/table.ts';
import type { Contract, Request } from '../requests/flat.ts';
import { parseRequest } from '../requests/request.ts';
import { daysUntil, listIn, numberIn, required, textIn, toNumber, wordIn } from './cells.ts';
import {
  BOOK_COLUMNS,
  POSITION_TYPES,
  type BookColumn,
  type BookMarket,
  type BookRow,
  type PositionType,
} from './inputs.ts';
import { modelOn, namesOf } from './market.ts';

export interface Position {
  quantity: number;
  isHolding: boolean;
  /** Places in the market of the underlyings whose spots matter. */
  assets: number[];
  /** The assets, and a quanto's exchange rate. */
  factors: number[];
  payoff: PayoffTerms;
  barrier: Contract['barrier'];
  style: 'european' | 'american' | 'bermudan';
  daysToExpiry: number;
  daysToExercise: number[];
  foreignRate: number | undefined;
}

/** A call struck at zero and expiring now is the underlying itself. */
const HOLDING: PayoffTerms = { type: 'vanilla', option: 'call', strike: 0 };
/** Holds the cells of a file's row that stood beyond its header: a stray comma may have shifted the others. */
export const SURPLUS_CELLS = 'surplusCells';
const STYLES = ['european', 'american', 'bermudan'] as const;
const UNDERLYING = /^underlying([1-9]\d*)$/;

const TERM_COLUMNS: Record<PositionType, BookColumn[]> = {
  vanilla: ['option', 'strike'],
  digital: ['option', 'strike', 'cash'],
  quanto: ['option', 'strike', 'fixedRate', 'foreignRate'],
  exchange: [],
  spread: ['option', 'strike'],
  basket: ['option', 'strike', 'weights'],
  'best-of': ['option', 'strike'],
  'worst-of': ['option', 'strike'],
  'dual-strike': ['strike', 'strike2'],
  holding: [],
};
const COMMON_COLUMNS: string[] = ['row', 'id', 'type', 'quantity', 'note'];
const OPTION_COLUMNS: string[] = ['expiry', 'exercise', 'exerciseDates', 'barrier', 'level', 'rebate'];

/** The columns behind a request's fields, where the last key is not the column's name. */
const COLUMN_OF_FIELD: Record<string, BookColumn> = {
  'contract.payoff.strikes[0]': 'strike',
  'contract.payoff.strikes[1]': 'strike2',
  'contract.maturity': 'expiry',
  'contract.exercise.dates': 'exerciseDates',
  'contract.barrier.type': 'barrier',
  'market.foreignRate': 'foreignRate',
};

function choiceIn<Word extends string>(row: BookRow, column: BookColumn, words: readonly Word[]): Word | undefined {
  const word = wordIn(row, column) as Word | undefined;
  if (word && !words.includes(word))
    throw invalid(column, `must be one of ${words.join(', ')}, not "${textIn(row, column)}"`);
  return word;
}

/** A term that would be ignored is more likely a mistake than a comment. */
function checkColumns(row: BookRow, type: PositionType): void {
  for (const column of Object.keys(row) as BookColumn[]) {
    if (COMMON_COLUMNS.includes(column) || UNDERLYING.test(column) || TERM_COLUMNS[type].includes(column)) continue;
    if ((type !== 'holding' && OPTION_COLUMNS.includes(column)) || textIn(row, column) === undefined) continue;
    const word = wordIn(row, column);
    const saysNothing =
      (column === 'exercise' && word === 'european') ||
      (column === 'option' && word === 'call' && type !== 'holding') ||
      (column === 'strike' && Number(word) === 0);
    if (saysNothing) continue;
    const isKnown = (BOOK_COLUMNS as readonly string[]).includes(column);
    throw invalid(column, isKnown ? `must be blank for the type ${type}` : 'is not a known column');
  }
}

function underlyingsIn(row: BookRow, type: PositionType): string[] {
  const given = Object.keys(row).flatMap((column) =>
    UNDERLYING.test(column) && textIn(row, column as BookColumn) ? [Number(column.slice('underlying'.length))] : [],
  );
  const last = Math.max(1, ...given);
  const count =
    type === 'holding' ? 1 : type === 'quanto' ? 2 : (PRODUCTS[type].assets ?? Math.min(last, LIMITS.assets));
  if (last > count) throw invalid(`underlying${last}`, `must be blank: the type ${type} takes no more than ${count}`);
  return Array.from({ length: count }, (_, i) => required(textIn(row, `underlying${i + 1}`), `underlying${i + 1}`));
}

function payoffIn(row: BookRow, type: PositionType): PayoffTerms {
  if (type === 'holding') return HOLDING;
  if (type === 'exchange') return { type };
  const strike = required(numberIn(row, 'strike'), 'strike');
  if (type === 'dual-strike') return { type, strikes: [strike, required(numberIn(row, 'strike2'), 'strike2')] };
  const option = required(choiceIn(row, 'option', ['call', 'put'] as const), 'option');
  if (type === 'digital') return { type, option, strike, cash: numberIn(row, 'cash') };
  if (type === 'quanto') return { type, option, strike, fixedRate: numberIn(row, 'fixedRate') };
  if (type !== 'basket') return { type, option, strike };
  return { type, option, strike, weights: listIn(row, 'weights')?.map((weight) => toNumber(weight, 'weights')) };
}

function barrierIn(row: BookRow): Contract['barrier'] {
  const [type, level, rebate] = [wordIn(row, 'barrier'), numberIn(row, 'level'), numberIn(row, 'rebate')];
  if (type === undefined && !level && !rebate) return undefined;
  return { type: required(type, 'barrier'), level: required(level, 'level'), rebate } as Contract['barrier'];
}

function placesOf(names: string[], market: BookMarket): number[] {
  const known = namesOf(market);
  const places = names.map((name) => findName(known, name));
  places.forEach((place, i) => {
    if (place < 0) throw invalid(`underlying${i + 1}`, `is "${names[i]}", which is not in the market`);
    if (places.indexOf(place) < i) throw invalid(`underlying${i + 1}`, `repeats ${names[i]}`);
  });
  return places;
}

function checkQuantoJumps({ model }: BookMarket, [asset, exchangeRate]: number[]): void {
  const jumps = model.type === 'regime-switching' ? (model.switchJumps?.flat() ?? []) : [];
  if (!jumps.some((jump) => jump[asset] !== 0 && jump[exchangeRate] !== 0)) return;
  const message = 'underlying2 jumps at the same switch as the asset, which a quanto cannot be priced with.';
  throw new RhoscopeError('unsupported', 'underlying2', message);
}

/** Undefined for a trade that has expired, whose underlyings need not be in the market any more. */
export function readPosition(row: BookRow, market: BookMarket): Position | undefined {
  if (textIn(row, SURPLUS_CELLS as BookColumn))
    throw invalid(
      SURPLUS_CELLS,
      'shows that the row has more cells than the header. Put quotes round numbers that hold commas',
    );
  const type = required(choiceIn(row, 'type', POSITION_TYPES), 'type');
  checkColumns(row, type);
  const quantity = required(numberIn(row, 'quantity'), 'quantity');
  if (Math.abs(quantity) > LIMITS.amount) throw invalid('quantity', `must be at most ${LIMITS.amount} either way`);
  const [names, payoff, isHolding] = [underlyingsIn(row, type), payoffIn(row, type), type === 'holding'];
  const daysTo = (date: string, column: BookColumn): number => daysUntil(date, market.valuationDate, column);
  const daysToExpiry = isHolding ? 0 : daysTo(required(textIn(row, 'expiry'), 'expiry'), 'expiry');
  if (daysToExpiry > 365 * LIMITS.maturity) throw invalid('expiry', `must be within ${LIMITS.maturity} years`);
  const style = choiceIn(row, 'exercise', STYLES) ?? 'european';
  const dates = listIn(row, 'exerciseDates');
  if ((style === 'bermudan') !== (dates !== undefined))
    throw invalid('exerciseDates', dates ? 'must be blank unless the exercise is bermudan' : 'is required');
  const daysToExercise = dates?.map((date) => daysTo(date, 'exerciseDates')) ?? [];
  if (daysToExercise.some((days) => days > daysToExpiry)) throw invalid('exerciseDates', 'has a date after the expiry');
  const [barrier, foreignRate] = [barrierIn(row), numberIn(row, 'foreignRate')];
  if (daysToExpiry < 0) return undefined;
  const factors = placesOf(names, market);
  if (type === 'quanto') checkQuantoJumps(market, factors);
  const assets = type === 'quanto' ? factors.slice(0, 1) : factors;
  return { quantity, isHolding, assets, factors, payoff, barrier, style, daysToExpiry, daysToExercise, foreignRate };
}

function exerciseAfter({ style, daysToExercise }: Position, days: number): Contract['exercise'] {
  if (style !== 'bermudan') return style === 'american' ? { style } : undefined;
  const dates = daysToExercise.filter((day) => day >= days).map((day) => (day - days) / 365);
  return dates.length > 0 ? { style, dates } : undefined;
}

/** `days` after the valuation date. A trade that expires by then is left with no time, and so is worth its payoff. */
export function requestFor(position: Position, market: BookMarket, days = 0, tolerance?: number): Request {
  const { assets, factors, payoff, barrier, daysToExpiry, foreignRate } = position;
  const { underlyings, rate } = market;
  return {
    market: {
      spots: assets.map((i) => underlyings[i].spot),
      rate,
      dividendYields: assets.map((i) => underlyings[i].dividendYield ?? 0),
      foreignRate: payoff.type === 'quanto' ? (foreignRate ?? underlyings[factors[1]].dividendYield ?? 0) : undefined,
    },
    contract: {
      payoff,
      maturity: Math.max(0, daysToExpiry - days) / 365,
      exercise: exerciseAfter(position, days),
      barrier,
    },
    model: modelOn(market, assets, factors),
    method: { tolerance },
  };
}

/** As `readPosition`, and held to the rules of a request. No shock can break those, so once is enough. */
export function checkedPosition(row: BookRow, market: BookMarket): Position | undefined {
  const position = readPosition(row, market);
  if (position) parseRequest(requestFor(position, market));
  return position;
}

export function idOf(row: BookRow, index: number): string {
  return String(row.id ?? '').trim() || `Row ${row.row ?? index + 1}`;
}

function columnOf(field: string): string | undefined {
  const list = field.replace(/\[\d+]$/, '');
  if (/^(model|method|market\.model)\b|^$/.test(field)) return undefined;
  return COLUMN_OF_FIELD[field] ?? COLUMN_OF_FIELD[list] ?? list.split('.').at(-1);
}

/** A position's failure, worded by its row and column. */
export function rowFailure({ error: { code, field, message } }: Failure, row: BookRow, index: number): Failure {
  const column = columnOf(field);
  const reason = column ? message.replace(field, column) : message;
  return failure(code, `book[${index}]${column ? `.${column}` : ''}`, `Row ${row.row ?? index + 1}: ${reason}`);
}
