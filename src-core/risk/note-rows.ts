// A note's flat row holds its term sheet, each term in the column of its name.
import type { DatedContract } from '../contracts/schema.ts';
import { noteFromTermSheet, type TermSheet } from '../contracts/term-sheet.ts';
import type { OwnCalendar } from '../dates/calendars.ts';
import { invalid } from '../domain/failure.ts';
import { dateIn, flagIn, numberIn, numbersIn, periodIn, shareIn, textIn, wordIn } from './cells.ts';
import type { BookColumn, BookRow } from './columns.ts';

type Term = Exclude<keyof TermSheet, 'underlyings'>;

const READERS: Record<Term, (row: BookRow, column: BookColumn) => unknown> = {
  currency: textIn,
  initialLevels: numbersIn,
  notional: numberIn,
  start: dateIn,
  tenor: textIn,
  frequency: periodIn,
  calendar: textIn,
  paymentLag: numberIn,
  firstCall: textIn,
  autocall: shareIn,
  stepDown: shareIn,
  coupon: shareIn,
  couponBarrier: shareIn,
  memory: flagIn,
  knockIn: shareIn,
  monitoring: wordIn,
  hit: flagIn,
  on: wordIn,
  strike: shareIn,
  issuerCall: flagIn,
};

export const NOTE_COLUMNS = Object.keys(READERS) as Term[];

/** The terms decide the last date. An `expiry` beside them must agree. */
export function noteIn(row: BookRow, underlyings: string[], calendars: OwnCalendar[]): DatedContract {
  const terms = Object.fromEntries(NOTE_COLUMNS.map((column) => [column, READERS[column](row, column)]));
  const contract = noteFromTermSheet({ ...terms, underlyings } as TermSheet, calendars);
  if ((dateIn(row, 'expiry') ?? contract.maturity) !== contract.maturity)
    throw invalid('expiry', `must be blank, or ${contract.maturity}, the last date that the start and tenor give`);
  return contract;
}
