// A position as brokers write it, with symbols, sides and contract sizes, to a row of a book.
// A cell that cannot be honoured is given text that says why, so that its row fails and can be corrected.
import { isoDate } from '../dates/days.ts';
import { type Cell, isMissing } from '../tables/cells.ts';
import { isAdjusted, isSettledAtTheOpen } from '../tables/roots.ts';
import type { ReadSettings } from '../tables/source.ts';
import { type Contract, decodeSymbol } from '../tables/symbols.ts';
import { instrumentOf, optionOf, sideOf, styleOf } from '../tables/vocabulary.ts';
import { EXTRAS, type BookField } from './book-header.ts';
import { POSITION_TYPES, type PositionType } from './columns.ts';

export type FileRow = { [Field in BookField]?: Cell };

export interface BrokerFile {
  settings: ReadSettings;
  has: (field: BookField) => boolean;
  /** Whether the prices are under a broker's name, and so may carry the sign of the cash. */
  hasBrokersPrices: boolean;
  /** Whether some column that was left out may hold an option's terms. */
  hasUnreadTerms: boolean;
  /** Whether the quantities are said to be of contracts or lots. */
  countsContracts: boolean;
}

type Say = (remark: string) => void;

const SHARES_IN_A_CONTRACT = 100;
const OPTION_TERMS = ['option', 'strike', 'expiry'] as const;

const isOwnType = (type: Cell | undefined): boolean => POSITION_TYPES.includes(type as PositionType);
const isGiven = (cell: Cell | undefined): boolean => !isMissing(cell) && cell !== 0;

export function contractIn({ symbol, underlying1, description }: FileRow): Contract | undefined {
  return decodeSymbol(symbol) ?? decodeSymbol(underlying1) ?? decodeSymbol(description);
}

function typeOf(row: FileRow, contract: Contract | undefined, file: BrokerFile, say: Say): Cell | undefined {
  if (isOwnType(row.type)) return row.type;
  const kind = instrumentOf(row.type);
  if (contract?.venue === 'future') return 'futures-option';
  if (kind === 'option' || optionOf(row.type)) return 'vanilla';
  if (kind && kind !== 'unsaid') return kind;
  if (!kind && row.type !== undefined) return row.type;
  if (contract) return 'vanilla';
  if (!kind && file.has('type')) return undefined;
  if (OPTION_TERMS.some((term) => isGiven(row[term]))) {
    say('no type is given, so each is taken as a vanilla option');
    return 'vanilla';
  }
  const mayBeOption = /\b(?:calls?|puts?)\b|\d ?[cp]e?\b|\b[cp] ?\d|\d[cp]\d/i.test(`${row.symbol} ${row.description}`);
  if (file.hasUnreadTerms || mayBeOption) return undefined;
  say('no type, strike or expiry is given, so each is taken as a holding of the underlying');
  return 'holding';
}

function takeSymbol(row: FileRow, contract: Contract, say: Say): void {
  const { root, underlying, option, expiryDay, strike, venue, style } = contract;
  const isOwnName = row.underlying1 !== undefined && !decodeSymbol(row.underlying1);
  const isOther = venue === 'us' && isAdjusted(root);
  if (!isOwnName || isOther) row.underlying1 = underlying;
  if (isOther) say('an adjusted root may deliver more or less than the stock, so the market must name the root itself');
  if (typeof row.strike === 'number' && strike && Math.abs(row.strike / strike - 1000) < 1e-6) {
    say('the strike is in thousandths, as the symbol shows');
    row.strike = strike;
  }
  const spelt = { option, strike, expiry: isoDate(expiryDay) };
  for (const term of OPTION_TERMS) {
    if (spelt[term] === undefined) continue;
    row[term] =
      !isGiven(row[term]) || row[term] === spelt[term] ? spelt[term] : `${row[term]}, but ${spelt[term]} in the symbol`;
  }
  if (row.type !== 'vanilla') return;
  if (style && isMissing(row.exercise)) {
    row.exercise = style;
    say(`the exercise is taken as ${style === 'american' ? 'American' : 'European'}, from the symbol's root`);
  }
  if (isSettledAtTheOpen(root)) say('the root is settled at the opening (AM), but is valued to the close of that day');
}

/** Undefined where the units in a contract are not known. */
function multiplierOf(row: FileRow, contract: Contract | undefined, file: BrokerFile, say: Say): Cell | undefined {
  if (!isMissing(row.multiplier)) {
    if (row.type === 'holding' && row.multiplier === 0) return 1;
    if (row.multiplier !== 1) say('the quantity is multiplied by the contract size, to give units of the underlying');
    return row.multiplier;
  }
  if (row.type === 'holding' || !isOwnType(row.type)) return 1;
  if (file.settings.multiplier) return file.settings.multiplier;
  if (contract?.venue === 'coin' || contract?.venue === 'crypto') say('the quantity is taken to be in coins');
  else if (contract?.venue === 'us')
    say(`a listed contract is taken as ${SHARES_IN_A_CONTRACT} shares, or ${SHARES_IN_A_CONTRACT} times its index`);
  else return undefined;
  return contract.venue === 'us' ? SHARES_IN_A_CONTRACT : 1;
}

function heldIn({ quantity, long, short }: FileRow): Cell | undefined {
  const parts = [long, short].map((cell) => (isMissing(cell) ? 0 : cell));
  if (quantity !== undefined || (long ?? short) === undefined) return quantity;
  return parts.find((part) => typeof part === 'string') ?? Number(parts[0]) - Math.abs(Number(parts[1]));
}

function quantityOf(row: FileRow, multiplier: Cell, file: BrokerFile, say: Say): Cell | undefined {
  const held = heldIn(row);
  if (typeof held !== 'number') return held;
  if (typeof multiplier !== 'number' || multiplier <= 0) return `${held} with a multiplier of ${multiplier}`;
  const side = sideOf(row.side);
  if (side ? side === 'long' && held < 0 : !isMissing(row.side)) return `${held} with a side of ${row.side}`;
  if (!side && file.has('side')) say('no side is given, so the sign of the quantity decides');
  const units = side === 'short' ? -Math.abs(held) : held;
  return multiplier === 1 ? units + 0 : Number((units * multiplier).toPrecision(15));
}

export function bookRowOf(given: FileRow, file: BrokerFile, say: Say): FileRow {
  const row = { ...given };
  const { settings } = file;
  // A row that is whole in a book's own terms counts units, whatever symbol stands beside it.
  const isWhole =
    isOwnType(row.type) &&
    row.underlying1 !== undefined &&
    !decodeSymbol(row.underlying1) &&
    (row.type !== 'vanilla' || row.strike !== undefined);
  const contract = isWhole ? undefined : contractIn(row);
  const isBrokers = !isOwnType(row.type) || contract !== undefined;
  row.type = typeOf(row, contract, file, say);
  const [named, typed] = [optionOf(row.option), optionOf(given.type)];
  row.option =
    named && typed && named !== typed ? `${named}, but ${typed} in the type` : (named ?? typed ?? row.option);
  row.exercise = styleOf(row.exercise) ?? row.exercise;
  if (contract) takeSymbol(row, contract, say);
  row.underlying1 ??= row.symbol ?? settings.ticker;
  if (row.type !== 'holding' && row.type !== 'note') row.expiry ??= settings.expiry;
  if (row.type === 'vanilla') row.option ??= settings.option;

  const multiplier = multiplierOf(row, contract, file, say);
  if (multiplier === undefined && (isBrokers || file.countsContracts || file.has('multiplier') || contractIn(row)))
    say('no contract size is given, so each option is taken to be on one unit of its underlying');
  if (isBrokers && row.type === 'vanilla' && isMissing(row.exercise)) {
    say('no style is given, so the exercise is taken as European');
    delete row.exercise;
  }
  row.quantity = quantityOf(row, multiplier ?? 1, file, say);
  if (file.hasBrokersPrices) {
    const isUnsigned = typeof row.dealtPrice === 'number' && (row.type === 'vanilla' || row.type === 'holding');
    if (isUnsigned) row.dealtPrice = Math.abs(Number(row.dealtPrice));
    if (isMissing(row.dealtPrice) || contract?.venue === 'coin') delete row.dealtPrice;
  }
  if (isBrokers && row.type === 'holding') {
    for (const term of [...OPTION_TERMS, 'exercise'] as const) if (!isGiven(row[term])) row[term] = undefined;
    delete row.currency;
  }
  if (isBrokers) row.id ??= row.symbol;
  for (const extra of EXTRAS) row[extra] = undefined;
  return Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== undefined));
}
