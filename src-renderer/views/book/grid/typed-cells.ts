// What is typed into a cell of the book.
import { fromIsoDate } from '../../../../src-core/dates/days.ts';
import { attempt, isFailure } from '../../../../src-core/domain/failure.ts';
import { LIMITS } from '../../../../src-core/domain/limits.ts';
import type { DatedMarket } from '../../../../src-core/market/schema.ts';
import { PRODUCTS, type ProductType } from '../../../../src-core/products/table.ts';
import {
  DATE_COLUMNS,
  HOLDER_COLUMNS,
  isContractRow,
  labelsOf,
  NUMBER_COLUMNS,
  type AnyRow,
  type BookColumn,
  type BookRow,
} from '../../../../src-core/risk/columns.ts';
import { strikeLevel } from '../../../trade/strike-level.ts';
import {
  hasPercentSign,
  parseDay,
  parseLevel,
  parseNumber,
  parsePercent,
  shareText,
} from '../../../trade/typed-values.ts';
import { labelIn } from './grid-columns.ts';

const BARRIER_COLUMNS = ['level', 'lower', 'upper'];
const NOTE_LEVELS = ['autocall', 'couponBarrier', 'knockIn'];
const STRIKES = Object.values(PRODUCTS).flatMap(({ fields }) => fields.filter(({ unit }) => unit === 'strike'));
/** Each with its place among its field's columns. */
const LEVEL_COLUMNS = new Map([
  ...BARRIER_COLUMNS.map((column) => [column, 0] as const),
  ...STRIKES.flatMap(({ columns }) => columns.map((column, i) => [column, i] as const)),
]);

/**
 * A strike or barrier in percent becomes an amount at today's spots, since a booked trade's must not move with them.
 * If the row does not yet say of what, the text stays, and the row fails by that cell.
 */
function withTerm(row: BookRow, column: BookColumn, text: string, { underlyings }: DatedMarket): BookRow {
  if (NOTE_LEVELS.includes(column) && Number(text) > LIMITS.level) return { ...row, [column]: `${text}%` };
  if (!LEVEL_COLUMNS.has(column) || !hasPercentSign(text)) return { ...row, [column]: text };
  const word = (key: BookColumn): string => String(row[key] ?? '').trim();
  const spots: number[] = [];
  for (let name; (name = word(`underlying${spots.length + 1}`));) {
    const [exact, folded] = [name, name.toLowerCase()];
    const found =
      underlyings.find((one) => one.name === exact) ?? underlyings.find((one) => one.name.toLowerCase() === folded);
    spots.push(found?.spot ?? NaN);
  }
  const type = word('type')
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
  // A note's strike is a share and a swap's is no price. Several spots give no one level for a barrier.
  const isBarrier = BARRIER_COLUMNS.includes(column);
  const { hasOwnDates, isQuanto } = PRODUCTS[type as ProductType] ?? {};
  if (hasOwnDates || (isBarrier && spots.length > 1 && !isQuanto && !word('initialLevels')))
    return { ...row, [column]: text };
  const weights = word('weights')
    .split(/[;|\s]+/)
    .filter(Boolean)
    .map(Number);
  const level = strikeLevel(
    isBarrier ? 'vanilla' : type,
    word('initialLevels') ? spots.map(() => 1) : spots,
    weights,
    LEVEL_COLUMNS.get(column),
  );
  const amount = attempt(() => parseLevel(text, level));
  return { ...row, [column]: isFailure(amount) || !Number.isFinite(amount) ? text : amount };
}

/** Dates, tenors and numbers are read as in any other field. What cannot be read stays, and the row fails by it. */
function plainText(column: BookColumn, text: string, { valuationDate }: DatedMarket): string {
  const read = attempt(() => {
    if (DATE_COLUMNS.includes(column)) return parseDay(text, fromIsoDate(valuationDate));
    if (!NUMBER_COLUMNS.includes(column) || Number.isFinite(Number(text))) return text;
    return hasPercentSign(text) ? shareText(parsePercent(text)) : String(parseNumber(text));
  });
  return typeof read === 'string' ? read : text;
}

/** The terms of a row that holds a whole contract are not. */
export const isTypable = (row: AnyRow, key: string): boolean =>
  !isContractRow(row) || labelIn(key) !== undefined || HOLDER_COLUMNS.some((column) => column === key);

export function withCell(row: AnyRow, key: string, text: string, market: DatedMarket): AnyRow {
  const [label, column] = [labelIn(key), key as BookColumn];
  if (label !== undefined) return { ...row, labels: Object.fromEntries(labelsOf(row).set(label, text)) };
  return withTerm(row, column, plainText(column, text, market), market);
}
