// Which column of a table of option quotes holds what.
import { type Cell, isMissing } from './cells.ts';
import { isSpeltDate } from './dates.ts';
import type { Grid } from './grid.ts';
import {
  findColumns,
  headerCandidates,
  type HeaderReading,
  isSpelt,
  likeliestHeader,
  mappedFields,
  mappedName,
} from './mapping.ts';
import { readNamedGrid } from './named-grid.ts';
import { isNumber } from './numbers.ts';
import { findMatrix } from './quote-matrix.ts';
import type { Source } from './source.ts';
import { decodeSymbol } from './symbols.ts';
import { compactName, optionOf, settlementOf, SPELLINGS, styleOf } from './vocabulary.ts';

export type OptionType = 'call' | 'put';
export const PRICE_FIELDS = ['price', 'bid', 'ask', 'impliedVol'] as const;
export type PriceField = (typeof PRICE_FIELDS)[number];

const TERM_FIELDS = [
  ...(['symbol', 'description', 'underlying', 'root', 'option', 'strike', 'moneyness'] as const),
  ...(['expiry', 'maturity', 'days', 'exercise', 'settlement', 'multiplier', 'currency', 'payoff'] as const),
  ...(['spot', 'date', 'time', 'lastTrade'] as const),
];
type TermField = (typeof TERM_FIELDS)[number];

/** The columns of one quote in a row. A chain has two, with their types fixed. */
export type Side = Partial<Record<PriceField, number>> & { type?: OptionType };

export interface QuoteColumns extends Partial<Record<TermField, number>> {
  sides: Side[];
  /** Cboe heads its columns of symbols "Calls" and "Puts". */
  isCboe?: boolean;
  /** A chain that does not say which half holds the calls. */
  isUnlabelled?: boolean;
}

const OPTIONS = ['call', 'put'] as const;
const SAMPLE_ROWS = 50;

const sideField = (type: OptionType, field: PriceField): string => type + field[0].toUpperCase() + field.slice(1);

/** What a column can be mapped to. */
export const QUOTE_FIELDS: string[] = [
  ...TERM_FIELDS,
  ...PRICE_FIELDS,
  ...OPTIONS.flatMap((type) => PRICE_FIELDS.map((field) => sideField(type, field))),
];

function spellingsOf<Field extends keyof typeof SPELLINGS>(fields: readonly Field[]): Record<Field, string[]> {
  return Object.fromEntries(fields.map((field) => [field, SPELLINGS[field]])) as Record<Field, string[]>;
}

const PRICES = spellingsOf(PRICE_FIELDS);
/** Anything that may tell two underlyings apart will do. */
const TERMS = {
  ...spellingsOf(TERM_FIELDS),
  underlying: [...SPELLINGS.underlying, 'secid'],
  symbol: [...SPELLINGS.symbol, 'name|asset|company'],
};

function nameOfMapped(field: string): string {
  const [, type, first, rest] = /^(call|put)([A-Z])(.*)$/.exec(field) ?? [];
  return type ? type + mappedName(first.toLowerCase() + rest) : mappedName(field === 'type' ? 'option' : field);
}

function sideOf(names: string[], type?: OptionType): Side {
  const side = findColumns(names, PRICES);
  // Beside a price, a bare "Vol" is as likely to be the volume.
  if (names[side.impliedVol ?? -1] === 'vol' && (side.bid ?? side.price) !== undefined) delete side.impliedVol;
  // The last sale may be days old, so it is no price where there are a bid and an ask.
  if (side.bid !== undefined && side.ask !== undefined && /last|ltp|trdprc/.test(names[side.price ?? -1] ?? ''))
    delete side.price;
  return { ...side, type };
}

const hasPrices = (side: Side): boolean => PRICE_FIELDS.some((field) => side[field] !== undefined);

/** Columns named as in "Call bid", "P_ASK", "CE LTP" or just "Put". */
function prefixedSide(names: string[], type: OptionType): Side {
  const prefix = new RegExp(`^${type}s?|^${type[0]}e?(?=bid|ask|iv|last|ltp)|${type}s?$`);
  return sideOf(
    names.map((name) => (prefix.test(name) ? name.replace(prefix, '') || 'price' : '')),
    type,
  );
}

/** The place of the second column to bear the name of a price. */
function firstRepeat(names: string[]): number {
  const isPrice = (name: string): boolean =>
    PRICE_FIELDS.some((field) => name === mappedName(field) || PRICES[field].some((one) => isSpelt(name, one)));
  return names.findIndex((name, i) => name !== 'vol' && isPrice(name) && names.indexOf(name) < i);
}

/** A chain repeats its names: calls on the left and puts on the right, unless it labels them otherwise. */
function chainOf(names: string[], above: Cell[], strike: number): QuoteColumns {
  const [calls, puts, repeat] = [names.indexOf('calls'), names.indexOf('puts'), firstRepeat(names)];
  const isCboe = calls >= 0 && puts >= 0;
  const labels = (isCboe ? names : above).map(optionOf).filter(Boolean);
  const isStrikeBetween = strike > names.indexOf(names[repeat]) && strike < repeat;
  const middle = isCboe ? Math.max(calls, puts) : isStrikeBetween ? strike : repeat;
  const sides = (labels[0] === 'put' ? OPTIONS.toReversed() : OPTIONS).map((type, half): Side => {
    const side = sideOf(
      names.map((name, column) =>
        name.startsWith(`${type}=`) ? name.slice(type.length) : Number(column >= middle) === half ? name : '',
      ),
      type,
    );
    return side.bid === undefined ? side : { type, bid: side.bid, ask: side.ask };
  });
  return {
    sides: sides.filter(hasPrices),
    ...(isCboe ? { isCboe, symbol: calls } : { isUnlabelled: new Set(labels).size < 2 }),
  };
}

/** Some names mean several things, so what the column holds must agree. */
function fits(field: TermField, name: string, cells: Cell[]): boolean {
  if (cells.length === 0) return field === 'strike';
  if (field === 'option' || field === 'exercise') {
    const isVague = isSpelt(name, SPELLINGS[field][1]);
    return !isVague || cells.some(field === 'option' ? optionOf : styleOf);
  }
  if (field === 'settlement') return cells.every(settlementOf);
  if (field === 'underlying') return !['stock', 'underlying'].includes(name) || !cells.some(isNumber);
  if (field === 'spot') return cells.some(isNumber);
  if (field === 'time') return cells.some((cell) => /\d:\d\d/.test(String(cell)));
  if (field === 'date' && name.includes('time')) return cells.some((cell) => isSpeltDate(cell) || Number(cell) > 1e8);
  return true;
}

/** `below` are some rows of the body, and `above` is the row over the header. */
function findQuoteColumns(
  header: Cell[],
  below: Cell[][],
  above: Cell[],
  mapped: (string | undefined)[],
): QuoteColumns {
  const names = Array.from({ length: Math.max(header.length, mapped.length) }, (_, column) => {
    const field = mapped[column];
    return field ? nameOfMapped(field) : compactName(header[column]);
  });
  const filled = (column: number): Cell[] => below.map((cells) => cells[column]).filter((cell) => !isMissing(cell));
  const terms = findColumns(
    names,
    TERMS,
    (field, column) => below.length === 0 || fits(field, names[column], filled(column)),
  );
  const isMapped = (field: string): boolean => names.includes(mappedName(field));
  if (isMapped('moneyness')) delete terms.strike;
  if (isMapped('days')) delete terms.maturity;
  if ((isMapped('days') || isMapped('maturity')) && !isMapped('expiry')) delete terms.expiry;
  if (terms.strike !== undefined) delete terms.moneyness;
  if (firstRepeat(names) >= 0 && (terms.option === undefined || names.indexOf('bid') < names.lastIndexOf('bid')))
    return { ...terms, ...chainOf(names, above, terms.strike ?? 0) };
  const hasTwoSides =
    names.some((name) => /^(?:call|put)=/.test(name)) || (terms.option === undefined && !PRICE_FIELDS.some(isMapped));
  const prefixed = hasTwoSides ? OPTIONS.map((type) => prefixedSide(names, type)).filter(hasPrices) : [];
  return { ...terms, sides: prefixed.length > 0 ? prefixed : [sideOf(names)].filter(hasPrices) };
}

function sampleUnder({ rows }: Grid, header: number): Cell[][] {
  const step = Math.ceil(rows.length / SAMPLE_ROWS);
  return rows.filter((_, row) => row > header && (row <= header + SAMPLE_ROWS || row % step === 0));
}

export function quoteColumnsAt(grid: Grid, header: number): QuoteColumns {
  const { rows } = grid;
  return findQuoteColumns(
    rows[header] ?? [],
    sampleUnder(grid, header),
    rows[header - 1] ?? [],
    mappedFields(grid, header),
  );
}

function isListHeader(grid: Grid, row: number): boolean {
  const cells = grid.rows[row] ?? [];
  const mayName = (cell: Cell): boolean =>
    /strike|strk|exercise|basispreis|moneyness|symbol|ticker|instrument|contract|security|ric|occ|osi|^k\b/i.test(
      String(cell),
    );
  if (!grid.settings.mapping && !cells.some(mayName)) return false;
  const { strike, moneyness, sides, expiry, maturity, days, symbol, underlying, date } = quoteColumnsAt(grid, row);
  if (sides.length === 0) return false;
  const hasTerm = (expiry ?? maturity ?? days) !== undefined;
  // K is also a ticker.
  if (strike !== undefined) return hasTerm || compactName(cells[strike]) !== 'k';
  if (moneyness !== undefined) return hasTerm;
  // The prices of one option from day to day are a history.
  const symbols = grid.rows
    .slice(row + 1, row + 1 + SAMPLE_ROWS)
    .flatMap((below) => [below[symbol ?? -1], below[underlying ?? -1]].filter(decodeSymbol));
  return new Set(symbols).size > (date === undefined ? 0 : 1);
}

/** The index of the header of a list of quotes, a chain or a vol matrix; undefined if the table is none of these. */
export function findQuoteHeader(grid: Grid): number | undefined {
  return headerCandidates(grid).find((row) => isListHeader(grid, row)) ?? findMatrix(grid)?.header;
}

export function readQuoteGrid(source: Source): Grid {
  return readNamedGrid(source, (grid) => findQuoteHeader(grid) !== undefined);
}

export function fieldsOfQuotes(width: number, { sides, ...terms }: QuoteColumns): HeaderReading['fields'] {
  const placed = [
    ...TERM_FIELDS.map((field) => [field, terms[field]] as const),
    ...sides.flatMap((side) =>
      PRICE_FIELDS.map((field) => [side.type ? sideField(side.type, field) : field, side[field]] as const),
    ),
  ];
  return Array.from({ length: width }, (_, column) => placed.find(([, place]) => place === column)?.[0]);
}

export function readQuoteHeader(grid: Grid): HeaderReading {
  const row = findQuoteHeader(grid) ?? likeliestHeader(grid);
  const matrix = isListHeader(grid, row) ? undefined : findMatrix(grid);
  if (!matrix) return { row, fields: fieldsOfQuotes(grid.width, quoteColumnsAt(grid, row)) };
  const fieldAt = (column: number): string | undefined =>
    column === matrix.key
      ? matrix.hasStrikesDown
        ? 'strike'
        : 'expiry'
      : matrix.columns.includes(column)
        ? 'impliedVol'
        : undefined;
  return { row, fields: Array.from({ length: grid.width }, (_, column) => fieldAt(column)) };
}
