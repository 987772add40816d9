// A row of a book, resolved once in a market.
import { resolveContract } from '../contracts/resolve.ts';
import type { DatedContract } from '../contracts/schema.ts';
import { withInitialLevels } from '../contracts/term-sheet.ts';
import type { Timeline } from '../contracts/timeline.ts';
import { yearsUntil } from '../dates/days.ts';
import { failure, invalid, type Failure } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { findName, type Market } from '../market/market.ts';
import { numberIn, required } from './cells.ts';
import { isContractRow, type AnyRow, type BookColumn } from './columns.ts';
import { columnBehind, contractOf, heldIn } from './rows.ts';

export interface Position {
  quantity: number;
  dealtPrice?: number;
  /** A holding never ages: its timeline pays the underlying's price now, whenever that is. */
  isHolding: boolean;
  /** Undefined for an expired trade whose underlyings have left the market. */
  timeline?: Timeline;
  /** What was taken from the market, as the row left it out. */
  remark?: string;
}

/** A call struck at zero and expiring now is the underlying itself. */
function holdingOf(name: string): DatedContract {
  return { underlyings: [name], payoff: { type: 'vanilla', option: 'call', strike: 0 }, maturity: 0 };
}

function amountIn(row: AnyRow, column: BookColumn): number | undefined {
  const amount = numberIn(row, column);
  if (Math.abs(amount ?? 0) > LIMITS.amount) throw invalid(column, `must be at most ${LIMITS.amount} either way`);
  return amount;
}

function isForgotten(contract: DatedContract, market: Market): boolean {
  const { maturity, payoff, underlyings, exchangeRate, currency } = contract;
  const payments = payoff.type === 'note' ? payoff.schedule.flatMap(({ paid }) => paid ?? []) : [];
  if ([maturity, ...payments].some((time) => yearsUntil(time, market.valuationDay) >= 0)) return false;
  const isGone = (name?: string): boolean => name !== undefined && findName(market.underlyings, name) < 0;
  return (
    [...underlyings, exchangeRate].some(isGone) ||
    findName(market.currencies, currency ?? market.currencies[0].name) < 0
  );
}

const isTermSheet = (row: AnyRow, { payoff }: DatedContract): boolean => payoff.type === 'note' && !isContractRow(row);

export function readPosition(row: AnyRow, market: Market): Position {
  const contract = contractOf(row, market.calendars);
  const quantity = required(amountIn(row, 'quantity'), 'quantity');
  const terms = contract ?? holdingOf(heldIn(row));
  const held = { quantity, dealtPrice: amountIn(row, 'dealtPrice'), isHolding: !contract };
  if (isForgotten(terms, market)) return held;
  const { contract: whole, remark } = isTermSheet(row, terms) ? withInitialLevels(terms, market) : { contract: terms };
  return { ...held, timeline: resolveContract(whole, market), remark };
}

export function idOf(row: AnyRow, index: number): string {
  return String(row.id ?? '').trim() || `Row ${row.row ?? index + 1}`;
}

/** A position's failure, worded by its row, and its column or the field of its contract. */
export function rowFailure({ error: { code, field, message } }: Failure, row: AnyRow, index: number): Failure {
  const column = isContractRow(row) && /^contract\b/.test(field) ? field : columnBehind(field, row);
  const reason = column ? message.replace(field, column) : message;
  return failure(code, `book[${index}]${column ? `.${column}` : ''}`, `Row ${row.row ?? index + 1}: ${reason}`);
}
