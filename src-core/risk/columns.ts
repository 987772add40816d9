// The rows of a book, and the columns of a flat one. A product's own columns come from its descriptor.
import type { DatedContract } from '../contracts/schema.ts';
import type { Field } from '../products/product.ts';
import { PRODUCT_TYPES, PRODUCTS, type ProductType } from '../products/table.ts';

export type PositionType = ProductType | 'holding';
export const POSITION_TYPES: readonly PositionType[] = [...PRODUCT_TYPES, 'holding'];

const FIRST = [
  'id',
  /** One of POSITION_TYPES. */
  'type',
  /** call or put. */
  'option',
  'underlying1',
  /** For a quanto, the exchange rate. */
  'underlying2',
  'strike',
  /** YYYY-MM-DD. */
  'expiry',
  /** european (when blank), american or bermudan. */
  'exercise',
  /** Negative for a short position. */
  'quantity',
] as const;

const LAST = [
  /** A quanto's, in place of the exchange rate's dividend yield. */
  'foreignRate',
  /** A Bermudan's, separated by semicolons: `2026-06-30; 2026-09-30`. */
  'exerciseDates',
  /** An American's first day. */
  'exerciseFrom',
  /** down-and-out, up-and-out, down-and-in, up-and-in, double-out or double-in. */
  'barrier',
  'level',
  'lower',
  'upper',
  'rebate',
  /** A barrier's: continuous (when blank), dates or a period. A note's: expiry (when blank), daily or continuous. */
  'monitoring',
  /** An Asian's dates, or a period. */
  'averaging',
  /** yes or no: whether the barrier was hit before today. When blank, the fixings decide. */
  'hit',
  /** The day it was struck, from which a period counts. */
  'start',
  /** The period of a note's or a swap's dates. */
  'frequency',
  'calendar',
  // The rest of a note's term sheet.
  'tenor',
  'paymentLag',
  'firstCall',
  'autocall',
  'stepDown',
  'coupon',
  'couponBarrier',
  'memory',
  'knockIn',
  'on',
  'issuerCall',
  /** What it pays in. */
  'currency',
  /** One for each underlying, separated by semicolons. */
  'initialLevels',
  /** Of one unit, in the currency that it pays in. */
  'dealtPrice',
  /** Free text. */
  'note',
] as const;

/** The columns that a program can name. A product may bring others. */
export type BookColumn =
  | (typeof FIRST | typeof LAST)[number]
  | ('weights' | 'strike2' | 'cash' | 'fixedRate' | 'notional' | 'dates')
  | `underlying${number}`;

const FIELDS = Object.values(PRODUCTS).flatMap(({ fields }) => fields);

export const columnsOf = (fields: Field[]): BookColumn[] => fields.flatMap(({ columns }) => columns as BookColumn[]);

const inUnits = (...units: Field['unit'][]): BookColumn[] => [
  ...new Set(columnsOf(FIELDS.filter(({ unit }) => units.includes(unit)))),
];

/** In the order that a grid shows them. `underlying3` to `underlying20` may follow too. */
export const BOOK_COLUMNS: readonly BookColumn[] = [...new Set([...FIRST, ...columnsOf(FIELDS), ...LAST])];

export const NUMBER_COLUMNS: BookColumn[] = [
  ...inUnits('strike', 'number', 'percent'),
  ...(['quantity', 'foreignRate', 'level', 'lower', 'upper', 'rebate', 'dealtPrice'] as const),
  ...(['paymentLag', 'autocall', 'stepDown', 'coupon', 'couponBarrier', 'knockIn'] as const),
];
export const NUMBER_LIST_COLUMNS: BookColumn[] = [...inUnits('weights'), 'initialLevels'];
export const DATE_COLUMNS: BookColumn[] = ['expiry', 'exerciseFrom', 'start'];
export const DATE_LIST_COLUMNS: BookColumn[] = [...inUnits('times'), 'exerciseDates', 'averaging', 'monitoring'];
export const WORD_COLUMNS: BookColumn[] = [
  ...inUnits('side'),
  'type',
  'exercise',
  'barrier',
  'hit',
  'memory',
  'on',
  'issuerCall',
];

/** A number may be given as text. Empty text and null are blank. */
export type BookCell = string | number | null;

/**
 * One position. Cells are checked only when it is valued, so that a bad row fails alone. `row` is where it stood in
 * its file, for messages; without it, rows count from 1.
 */
export type BookRow = { [Column in BookColumn]?: BookCell } & { row?: number };

/** The columns that say how much is held, and not what. */
export const HOLDER_COLUMNS = ['row', 'id', 'quantity', 'dealtPrice', 'note'] as const;

/** A position in any contract. */
export type ContractRow = Pick<BookRow, (typeof HOLDER_COLUMNS)[number]> & { contract: DatedContract };

/** `labels` are the user's own columns, such as a desk or a client, by name. They change no value. */
export type AnyRow = (BookRow | ContractRow) & { labels?: Record<string, string> };

export const isContractRow = (row: AnyRow): row is ContractRow => 'contract' in row && row.contract !== undefined;

/** Whatever a row holds there, as text. */
export function labelsOf({ labels }: AnyRow): Map<string, string> {
  const entries = typeof labels === 'object' && labels ? Object.entries(labels) : [];
  return new Map(entries.map(([name, text]) => [name, String(text ?? '')]));
}
