// A note as it is typed: the terms of its term sheet, and its rows once they are edited. Levels are in percent.
import type { DatedContract } from '../../src-core/contracts/schema.ts';
import { termSheetOf, type TermSheet } from '../../src-core/contracts/term-sheet.ts';
import type { OwnCalendar } from '../../src-core/dates/calendars.ts';
import type { NoteTerms } from '../../src-core/products/note.ts';
import { ruleDraft, timesDraft, type TimesDraft } from '../forms/times-draft.ts';
import { shareText, timeText } from './typed-values.ts';

export type Sheet = Record<
  | 'tenor'
  | 'frequency'
  | 'calendar'
  | 'paymentLag'
  | 'firstCall'
  | 'autocall'
  | 'stepDown'
  | 'coupon'
  | 'couponBarrier',
  string
>;
export type ScheduleRow = Record<'date' | 'paid' | 'coupon' | 'couponBarrier' | 'autocall', string> & {
  issuerCall?: boolean;
};

export interface NoteDraft extends Pick<NoteTerms, 'on' | 'memory' | 'issuerCall'> {
  /** The terms that make the schedule. */
  sheet: Sheet;
  /** Once edited, in place of those that the terms make. */
  rows?: ScheduleRow[];
  notional: string;
  strike: string;
  knockIn: string;
  monitoring?: TermSheet['monitoring'] | 'dates';
  watched: TimesDraft;
}

const sheetOf = (terms: Partial<TermSheet>): Sheet => ({
  tenor: terms.tenor ?? '',
  frequency: terms.frequency ?? '',
  calendar: terms.calendar ?? '',
  paymentLag: String(terms.paymentLag ?? ''),
  firstCall: terms.firstCall ?? '',
  autocall: shareText(terms.autocall),
  stepDown: shareText(terms.stepDown),
  coupon: shareText(terms.coupon),
  couponBarrier: shareText(terms.couponBarrier),
});

export const rowsOf = (schedule: NoteTerms['schedule']): ScheduleRow[] =>
  schedule.map(({ date, paid, coupon, couponBarrier, autocall, issuerCall }) => ({
    date: timeText(date),
    paid: paid === undefined ? '' : timeText(paid),
    coupon: shareText(coupon),
    couponBarrier: shareText(couponBarrier),
    autocall: shareText(autocall),
    issuerCall,
  }));

export const newNote = (): NoteDraft => ({
  sheet: sheetOf({ tenor: '1Y', frequency: '3M', autocall: 1, coupon: 0.08, couponBarrier: 0.7 }),
  notional: '100',
  strike: '',
  knockIn: '65%',
  watched: ruleDraft('1W'),
});

export function noteDraft(contract: DatedContract, calendars?: OwnCalendar[]): NoteDraft {
  const { payoff } = contract;
  if (payoff.type !== 'note') return newNote();
  const { notional, strike, on, memory, knockIn, schedule } = payoff;
  const terms = termSheetOf(contract, calendars);
  const watched = knockIn?.monitoring;
  const hasOwnDays = typeof watched === 'object' && !terms;
  return {
    sheet: sheetOf(terms ?? {}),
    rows: terms ? undefined : rowsOf(schedule),
    notional: String(notional),
    strike: shareText(strike),
    on,
    memory,
    issuerCall: (terms ?? payoff).issuerCall,
    knockIn: shareText(knockIn?.level),
    monitoring: hasOwnDays ? 'dates' : typeof watched === 'object' ? 'daily' : watched,
    watched: hasOwnDays ? timesDraft(watched) : ruleDraft('1W'),
  };
}
