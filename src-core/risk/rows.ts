// Between a book's row and a contract. A fault has the column as its field, or a path from `contract`.
import { contractSchema, type DatedContract } from '../contracts/schema.ts';
import { attempt, invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { validate, within } from '../domain/validate.ts';
import type { Field, Product } from '../products/product.ts';
import { PRODUCTS, type ProductType } from '../products/table.ts';
import { choiceIn, dateIn, listIn, numberIn, numbersIn, required, textIn, toDate, wordIn } from './cells.ts';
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
import { isSame } from './same.ts';

/** Holds the cells of a file's row that stood beyond its header: a stray comma may have shifted the others. */
export const SURPLUS_CELLS = 'surplusCells';
const STYLES = ['european', 'american', 'bermudan'] as const;
const UNDERLYING = /^underlying([1-9]\d*)$/;
const HIT = { yes: true, no: false, true: true, false: false };

/** The columns that every product has, by the field of a contract that each holds. */
const COLUMN_OF: Record<string, BookColumn> = {
  maturity: 'expiry',
  exercise: 'exercise',
  'exercise.dates': 'exerciseDates',
  'exercise.from': 'exerciseFrom',
  'barrier.type': 'barrier',
  'barrier.level': 'level',
  'barrier.rebate': 'rebate',
  'barrier.hit': 'hit',
  start: 'start',
  currency: 'currency',
  initialLevels: 'initialLevels',
};

function termColumns(type: PositionType): string[] {
  if (type === 'holding') return [];
  const { fields, isQuanto } = PRODUCTS[type];
  return [...columnsOf(fields), ...Object.values(COLUMN_OF), ...(isQuanto ? ['foreignRate'] : [])];
}

/** A term that would be ignored is more likely a mistake than a comment. */
function checkColumns(row: BookRow, type: PositionType): void {
  const allowed = [...HOLDER_COLUMNS, 'type', ...termColumns(type)];
  for (const column of Object.keys(row) as BookColumn[]) {
    if (allowed.includes(column) || UNDERLYING.test(column) || textIn(row, column) === undefined) continue;
    const word = wordIn(row, column);
    const saysNothing =
      (column === 'exercise' && word === 'european') ||
      (column === 'option' && word === 'call' && type !== 'holding') ||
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

function termIn(row: BookRow, field: Field): unknown {
  const { unit, fallback } = field;
  const cells = columnsOf([field]).map((column) => {
    const read = unit === 'weights' ? numbersIn : numberIn;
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

function barrierIn(row: BookRow): object | undefined {
  const [type, level, rebate] = [wordIn(row, 'barrier'), numberIn(row, 'level'), numberIn(row, 'rebate')];
  const word = choiceIn(row, 'hit', Object.keys(HIT) as (keyof typeof HIT)[]);
  const hit = word && HIT[word];
  if (type === undefined && !level && !rebate && !hit) return undefined;
  return filled({ type: required(type, 'barrier'), level: required(level, 'level'), rebate, hit });
}

function filled(terms: Record<string, unknown>): object {
  return Object.fromEntries(Object.entries(terms).filter(([, term]) => term !== undefined));
}

function termsIn(row: BookRow, type: ProductType): object {
  const { assets, isQuanto, fields } = PRODUCTS[type];
  const underlyings = underlyingsIn(row, type, assets, isQuanto ? 1 : 0);
  return filled({
    underlyings,
    currency: textIn(row, 'currency'),
    initialLevels: numbersIn(row, 'initialLevels'),
    payoff: filled({ type, ...Object.fromEntries(fields.map((field) => [field.key, termIn(row, field)])) }),
    start: dateIn(row, 'start'),
    maturity: required(dateIn(row, 'expiry'), 'expiry'),
    exercise: exerciseIn(row),
    barrier: barrierIn(row),
    exchangeRate: isQuanto ? textIn(row, `underlying${underlyings.length + 1}`) : undefined,
    foreignRate: numberIn(row, 'foreignRate'),
  });
}

const checked = (terms: unknown): DatedContract => within('contract', () => validate(contractSchema, terms));

/** The contract of a row; undefined for a holding, which has none. Throws a `RhoscopeError` for a bad row. */
export function contractOf(row: AnyRow): DatedContract | undefined {
  if (isContractRow(row)) {
    const allowed: string[] = [...HOLDER_COLUMNS, 'contract'];
    const [other] = Object.entries(row).find(([key, cell]) => !allowed.includes(key) && (cell ?? '') !== '') ?? [];
    if (other) throw invalid(other, 'must be left out of a row that has a contract');
    return checked(row.contract);
  }
  if (textIn(row, SURPLUS_CELLS as BookColumn))
    throw invalid(
      SURPLUS_CELLS,
      'shows that the row has more cells than the header. Put quotes round numbers that hold commas',
    );
  const type = required(choiceIn(row, 'type', POSITION_TYPES), 'type');
  checkColumns(row, type);
  return type === 'holding' ? undefined : checked(termsIn(row, type));
}

/** The underlying of a holding. */
export const heldIn = (row: BookRow): string => underlyingsIn(row, 'holding', 1)[0];

function cellOf(term: unknown): BookCell | undefined {
  if (typeof term === 'boolean') return term ? 'yes' : 'no';
  return Array.isArray(term) ? term.join('; ') : (term as BookCell | undefined);
}

function flatRowOf(contract: DatedContract): BookRow {
  const { underlyings, exchangeRate, payoff, foreignRate } = contract;
  const termAt = (path: string): unknown =>
    path.split('.').reduce<unknown>((terms, key) => (terms as Record<string, unknown> | undefined)?.[key], contract);
  const terms: (readonly [string, unknown])[] = [
    ['type', payoff.type],
    ...[...underlyings, exchangeRate].map((name, i) => [`underlying${i + 1}`, name] as const),
    ...PRODUCTS[payoff.type].fields.flatMap(({ key, columns }) =>
      columns.map((column, i) => [column, termAt(`payoff.${key}${columns.length > 1 ? `.${i}` : ''}`)] as const),
    ),
    ...Object.entries(COLUMN_OF).map(
      ([path, column]) => [column, termAt(path === 'exercise' ? 'exercise.style' : path)] as const,
    ),
    ['foreignRate', foreignRate],
  ];
  return filled(Object.fromEntries(terms.map(([column, term]) => [column, cellOf(term)])));
}

/** A row, but for its id and quantity: a flat one where that holds the contract exactly. */
export function rowOf(contract: DatedContract): AnyRow {
  const row = flatRowOf(contract);
  const readBack = attempt(() => contractOf(row));
  return isSame(readBack, contract) ? row : { contract };
}

/** The column of a flat row behind a fault's field; undefined where the fault is not one cell's. */
export function columnBehind(field: string, row: BookRow): string | undefined {
  if (!field.startsWith('contract.')) return /^(model|method|market)\b|^$/.test(field) ? undefined : field;
  const [, path = '', place = '0'] = /^contract\.(.*?)(?:\[(\d+)])?$/.exec(field) ?? [];
  if (path === 'underlyings') return `underlying${Number(place) + 1}`;
  if (path === 'exchangeRate') return 'underlying2';
  const product: Product | undefined = PRODUCTS[wordIn(row, 'type') as ProductType];
  const columns = product?.fields.find(({ key }) => path === `payoff.${key}`)?.columns;
  return columns?.[columns.length > 1 ? Number(place) : 0] ?? COLUMN_OF[path] ?? path.split('.').at(-1);
}
