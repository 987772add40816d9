// Between a book's row and a contract. A fault has the column as its field, or a path from `contract`.
import { isSame } from '../domain/same.ts';
import { contractSchema, type DatedContract } from '../contracts/schema.ts';
import { termSheetOf } from '../contracts/term-sheet.ts';
import type { OwnCalendar } from '../dates/calendars.ts';
import { attempt, invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { validate, within } from '../domain/validate.ts';
import type { Field, Product } from '../products/product.ts';
import { PRODUCTS, type ProductType } from '../products/table.ts';
import {
  choiceIn,
  dateIn,
  flagIn,
  listIn,
  numberIn,
  numbersIn,
  required,
  shareIn,
  textIn,
  toDate,
  wordIn,
} from './cells.ts';
import {
  BOOK_COLUMNS,
  columnsOf,
  HOLDER_COLUMNS,
  isContractRow,
  POSITION_TYPES,
  type AnyRow,
  type BookCell,
  type BookColumn,
  type BookRow,
  type PositionType,
} from './columns.ts';
import { NOTE_COLUMNS, noteIn } from './note-rows.ts';
import { isRule, ruleIn, timesIn } from './row-dates.ts';

/** Holds the cells of a file's row that stood beyond its header: a stray comma may have shifted the others. */
export const SURPLUS_CELLS = 'surplusCells';
const STYLES = ['european', 'american', 'bermudan'] as const;
const UNDERLYING = /^underlying([1-9]\d*)$/;

/** The columns that every option has, by the field of a contract that each holds. */
const COLUMN_OF: Record<string, BookColumn> = {
  maturity: 'expiry',
  exercise: 'exercise',
  'exercise.dates': 'exerciseDates',
  'exercise.from': 'exerciseFrom',
  'barrier.type': 'barrier',
  'barrier.level': 'level',
  'barrier.lower': 'lower',
  'barrier.upper': 'upper',
  'barrier.monitoring': 'monitoring',
  averaging: 'averaging',
  'barrier.rebate': 'rebate',
  'barrier.hit': 'hit',
  start: 'start',
  currency: 'currency',
  initialLevels: 'initialLevels',
};

function termColumns(type: PositionType): string[] {
  if (type === 'holding') return [];
  if (type === 'note') return [...NOTE_COLUMNS, 'expiry'];
  const { fields, isQuanto, hasOwnDates } = PRODUCTS[type];
  const shared = hasOwnDates ? ['start', 'expiry', 'frequency', 'currency', 'initialLevels'] : Object.values(COLUMN_OF);
  return [...columnsOf(fields), ...shared, 'calendar', ...(isQuanto ? ['foreignRate'] : [])];
}

/** A term that would be ignored is more likely a mistake than a comment. */
function checkColumns(row: BookRow, type: PositionType): void {
  const allowed = [...HOLDER_COLUMNS, 'labels', 'type', ...termColumns(type)];
  for (const column of Object.keys(row) as BookColumn[]) {
    if (allowed.includes(column) || UNDERLYING.test(column) || textIn(row, column) === undefined) continue;
    const word = wordIn(row, column);
    const saysNothing =
      (column === 'exercise' && word === 'european') ||
      (column === 'option' && word === 'call' && type !== 'holding') ||
      (['memory', 'issuerCall', 'hit'].includes(column) && ['no', 'false'].includes(word ?? '')) ||
      (column === 'strike' && Number(word) === 0);
    if (saysNothing) continue;
    const isKnown = BOOK_COLUMNS.includes(column);
    throw invalid(column, isKnown ? `must be blank for the type ${type}` : 'is not a known column');
  }
}

/** `spare` more columns may be filled, after those of the `count` underlyings. */
function underlyingsIn(row: BookRow, type: PositionType, count?: number, spare = 0): string[] {
  const given = Object.keys(row).flatMap((column) =>
    UNDERLYING.test(column) && textIn(row, column as BookColumn) ? [Number(column.slice('underlying'.length))] : [],
  );
  const last = Math.max(1, ...given);
  const length = count ?? Math.min(last, LIMITS.assets);
  if (last > length + spare)
    throw invalid(`underlying${last}`, `must be blank: the type ${type} takes no more than ${length + spare}`);
  return Array.from({ length }, (_, i) => required(textIn(row, `underlying${i + 1}`), `underlying${i + 1}`));
}

/** A product's own dates are a list, or else follow from `frequency`. */
function ownDatesIn(row: BookRow, column: BookColumn, calendars: OwnCalendar[]): unknown {
  const [dates, frequency] = [timesIn(row, column, calendars), textIn(row, 'frequency')];
  if (dates && frequency) throw invalid('frequency', `must be blank when ${column} is given`);
  if (!dates && !frequency) throw invalid('frequency', `is required, unless ${column} lists the dates`);
  return dates ?? ruleIn(row, 'frequency', calendars);
}

function termIn(row: BookRow, field: Field, calendars: OwnCalendar[]): unknown {
  const { unit, fallback } = field;
  if (unit === 'times') return ownDatesIn(row, columnsOf([field])[0], calendars);
  const cells = columnsOf([field]).map((column) => {
    const read = unit === 'weights' ? numbersIn : unit === 'percent' ? shareIn : numberIn;
    const cell = unit === 'side' ? choiceIn(row, column, ['call', 'put']) : read(row, column);
    return fallback === undefined ? required(cell, column) : cell;
  });
  if (cells.length === 1) return cells[0];
  return cells.some((cell) => cell !== undefined) ? cells.map((cell) => cell ?? fallback) : undefined;
}

function exerciseIn(row: BookRow): object | undefined {
  const style = choiceIn(row, 'exercise', STYLES);
  const dates = listIn(row, 'exerciseDates')?.map((date) => toDate(date, 'exerciseDates'));
  const from = dateIn(row, 'exerciseFrom');
  if ((style === 'bermudan') !== (dates !== undefined))
    throw invalid('exerciseDates', dates ? 'must be blank unless the exercise is bermudan' : 'is required');
  if (from && style !== 'american') throw invalid('exerciseFrom', 'must be blank unless the exercise is american');
  return style && filled({ style, dates, from });
}

function barrierIn(row: BookRow, calendars: OwnCalendar[]): object | undefined {
  const [type, hit] = [wordIn(row, 'barrier'), flagIn(row, 'hit')];
  const [level, lower, upper, rebate] = (['level', 'lower', 'upper', 'rebate'] as const).map((column) =>
    numberIn(row, column),
  );
  const monitoring = wordIn(row, 'monitoring') === 'continuous' ? 'continuous' : timesIn(row, 'monitoring', calendars);
  if (type === undefined && !level && !lower && !upper && !rebate && !hit && typeof monitoring !== 'object')
    return undefined;
  if (!required(type, 'barrier').startsWith('double')) required(level, 'level');
  return filled({ type, level, lower, upper, rebate, monitoring, hit });
}

function filled(terms: Record<string, unknown>): object {
  return Object.fromEntries(Object.entries(terms).filter(([, term]) => term !== undefined));
}

function termsIn(row: BookRow, type: ProductType, calendars: OwnCalendar[]): object {
  const { assets, isQuanto, fields } = PRODUCTS[type];
  const underlyings = underlyingsIn(row, type, assets, isQuanto ? 1 : 0);
  if (type === 'note') return noteIn(row, underlyings, calendars);
  const terms = Object.fromEntries(fields.map((field) => [field.key, termIn(row, field, calendars)]));
  const [averaging, barrier] = [timesIn(row, 'averaging', calendars), barrierIn(row, calendars)];
  const hasRule = [...Object.values(terms), averaging, ...Object.values(barrier ?? {})].some(isRule);
  if (!hasRule && textIn(row, 'calendar')) throw invalid('calendar', 'must be blank unless a period gives the dates');
  return filled({
    underlyings,
    currency: textIn(row, 'currency'),
    initialLevels: numbersIn(row, 'initialLevels'),
    payoff: filled({ type, ...terms }),
    // A rule holds its own start, which may be still to come.
    start: hasRule ? undefined : dateIn(row, 'start'),
    maturity: required(dateIn(row, 'expiry'), 'expiry'),
    exercise: exerciseIn(row),
    averaging,
    barrier,
    exchangeRate: isQuanto ? textIn(row, `underlying${underlyings.length + 1}`) : undefined,
    foreignRate: numberIn(row, 'foreignRate'),
  });
}

const checked = (terms: unknown): DatedContract => within('contract', () => validate(contractSchema, terms));

/**
 * The contract of a row; undefined for a holding, which has none. `calendars` are the market's own. A note may still lack
 * its initial levels. Throws a `RhoscopeError` for a bad row.
 */
export function contractOf(row: AnyRow, calendars: OwnCalendar[] = []): DatedContract | undefined {
  if (isContractRow(row)) {
    const allowed: string[] = [...HOLDER_COLUMNS, 'labels', 'contract'];
    const [other] = Object.entries(row).find(([key, cell]) => !allowed.includes(key) && (cell ?? '') !== '') ?? [];
    if (other) throw invalid(other, 'must be left out of a row that has a contract');
    return checked(row.contract);
  }
  if (textIn(row, SURPLUS_CELLS as BookColumn))
    throw invalid(
      SURPLUS_CELLS,
      'shows that the row has more cells than the header. Put quotes round numbers that hold commas',
    );
  if (['future', 'futures-option'].includes(wordIn(row, 'type') ?? ''))
    throw invalid('type', `is ${wordIn(row, 'type')}: futures, and options on them, cannot be valued`);
  const type = required(choiceIn(row, 'type', POSITION_TYPES), 'type');
  checkColumns(row, type);
  return type === 'holding' ? undefined : checked(termsIn(row, type, calendars));
}

/** The underlying of a holding. */
export const heldIn = (row: BookRow): string => underlyingsIn(row, 'holding', 1)[0];

type Term = [column: string, term: unknown];

function cellOf(term: unknown): BookCell | undefined {
  if (typeof term === 'boolean') return term ? 'yes' : 'no';
  if (isRule(term)) return term.every;
  return Array.isArray(term) ? term.join('; ') : (term as BookCell | undefined);
}

function flatRowOf(contract: DatedContract, calendars: OwnCalendar[]): BookRow {
  const { underlyings, exchangeRate, payoff, foreignRate } = contract;
  const termAt = (path: string): unknown =>
    path.split('.').reduce<unknown>((terms, key) => (terms as Record<string, unknown> | undefined)?.[key], contract);
  const optionTerms = (): Term[] => [
    ...PRODUCTS[payoff.type].fields.flatMap(({ key, columns }) =>
      columns.map((column, i): Term => {
        const term = termAt(`payoff.${key}${columns.length > 1 ? `.${i}` : ''}`);
        return [isRule(term) ? 'frequency' : column, term];
      }),
    ),
    ...Object.entries(COLUMN_OF).map(([path, column]): Term => [
      column,
      termAt(path === 'exercise' ? 'exercise.style' : path),
    ]),
    ['foreignRate', foreignRate],
  ];
  const noteTerms = (sheet = termSheetOf(contract, calendars)): Term[] =>
    NOTE_COLUMNS.map((column) => [column, sheet?.[column]]);
  const own = payoff.type === 'note' ? noteTerms() : optionTerms();
  const rule = own.map(([, term]) => term).find(isRule);
  const terms: Term[] = [
    ['type', payoff.type],
    ...[...underlyings, exchangeRate].map((name, i): Term => [`underlying${i + 1}`, name]),
    ...own,
    ...Object.entries(rule ? { start: rule.from, calendar: rule.calendar } : {}),
  ];
  return filled(Object.fromEntries(terms.map(([column, term]) => [column, cellOf(term)])));
}

/** A row, but for its id and quantity: a flat one where that holds the contract exactly. */
export function rowOf(contract: DatedContract, calendars: OwnCalendar[] = []): AnyRow {
  const row = flatRowOf(contract, calendars);
  const readBack = attempt(() => contractOf(row, calendars));
  return isSame(readBack, contract) ? row : { contract };
}

/** The column of a flat row behind a fault's field; undefined where the fault is not one cell's. */
export function columnBehind(field: string, row: BookRow): string | undefined {
  if (!field.startsWith('contract.')) return /^(model|method|market)\b|^$/.test(field) ? undefined : field;
  const [, path = '', place = '0'] = /^contract\.(.*?)(?:\[(\d+)])?$/.exec(field) ?? [];
  if (path === 'underlyings') return `underlying${Number(place) + 1}`;
  if (path.endsWith('.from') && path !== 'exercise.from') return 'start';
  if (path.endsWith('.to')) return 'expiry';
  if (path.startsWith('payoff.schedule') || (path === 'maturity' && textIn(row, 'tenor'))) return 'tenor';
  if (path === 'payoff.dates' && textIn(row, 'frequency')) return 'frequency';
  if (path === 'exchangeRate') return 'underlying2';
  const product: Product | undefined = PRODUCTS[wordIn(row, 'type') as ProductType];
  const columns = product?.fields.find(({ key }) => path === `payoff.${key}`)?.columns;
  return columns?.[columns.length > 1 ? Number(place) : 0] ?? COLUMN_OF[path] ?? path.split('.').at(-1);
}
