// A note from the few terms of its term sheet, and back. A fault has the term as its field.
import { z } from 'zod';
import { addBusinessDays, CALENDAR_NAMES, modifiedFollowing, type OwnCalendar } from '../dates/calendars.ts';
import { addTenor, DAYS_A_YEAR, fromIsoDate, isoDate, parseTenor, yearsUntil, type Tenor } from '../dates/days.ts';
import { attempt, invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { date, name, perAsset, positiveAmount } from '../domain/schemas.ts';
import { requireLength, validate } from '../domain/validate.ts';
import { findName, type Market } from '../market/market.ts';
import type { NoteTerms } from '../products/note.ts';
import { isSame } from '../domain/same.ts';
import type { DatedContract } from './schema.ts';
import { calendarIn } from './times.ts';

const MOST_LAG = 60;

const level = z
  .number()
  .min(0)
  .max(LIMITS.level, `must be at most ${LIMITS.level}: it is a share of the initial level (65% is written 0.65)`);
const period = z.string().max(8);

export const termSheetSchema = z.strictObject({
  underlyings: perAsset(name),
  currency: name.optional(),
  /** Without them, `withInitialLevels` takes them from a market. */
  initialLevels: perAsset(positiveAmount).optional(),
  notional: positiveAmount,
  start: date,
  /** Such as `18M`: a whole number of periods of the `frequency`. */
  tenor: period,
  frequency: period,
  calendar: name.optional(),
  /** In business days. */
  paymentLag: z.int().min(0).max(MOST_LAG).optional(),
  /** How long after the start it can first be called, such as `6M`. The last date is a repayment, and never a call. */
  firstCall: period.optional(),
  autocall: level.positive().optional(),
  /** Taken off the autocall level at each call date after the first. */
  stepDown: z.number().min(0).lt(1, 'must be below 1 (2% is written 0.02)').optional(),
  /** A year. */
  coupon: z.number().min(0).max(1, 'must be at most 1 (9% a year is written 0.09)').optional(),
  couponBarrier: level.optional(),
  memory: z.boolean().optional(),
  knockIn: level.positive().optional(),
  monitoring: z.enum(['expiry', 'daily', 'continuous']).optional(),
  hit: z.boolean().optional(),
  on: z.enum(['worst', 'best', 'average']).optional(),
  strike: level.positive().optional(),
  issuerCall: z.boolean().optional(),
});

export type TermSheet = z.infer<typeof termSheetSchema>;

/** Without the last digits that arithmetic on decimals leaves. */
const tidy = (value: number): number => Number(value.toFixed(14));

const given = <T extends object>(terms: T): T =>
  Object.fromEntries(Object.entries(terms).filter(([, term]) => term !== undefined)) as T;

/** In weeks or months. */
function periodIn(field: string, text: string): Tenor {
  const tenor = parseTenor(text);
  if (!tenor?.count || tenor.unit === 'D')
    throw invalid(field, `must be a number of weeks, months or years, such as 13W, 3M or 2Y, not "${text}"`);
  return tenor.unit === 'Y' ? { count: 12 * tenor.count, unit: 'M' } : tenor;
}

const yearsIn = ({ count, unit }: Tenor): number => count / (unit === 'W' ? 52 : 12);

/** The share of a year's coupon that each date pays. */
export const accrualOf = ({ frequency }: TermSheet): number => yearsIn(periodIn('frequency', frequency));

function periodsIn(field: string, text: string, terms: TermSheet): number {
  const count = tidy(yearsIn(periodIn(field, text)) / accrualOf(terms));
  if (Math.abs(count - Math.round(count)) > 1e-9)
    throw invalid(field, `must be a whole number of periods of ${terms.frequency}, not ${text}`);
  return Math.round(count);
}

/** A term that would have no effect is more likely a mistake than a comment. */
function checkNeeds(terms: TermSheet): void {
  const { autocall, issuerCall, knockIn, monitoring = 'expiry', strike = 1 } = terms;
  const needs: [keyof TermSheet, unknown, unknown, string][] = [
    ['stepDown', terms.stepDown, autocall, 'an autocall level'],
    ['firstCall', terms.firstCall, autocall ?? issuerCall, "an autocall level or an issuer's call"],
    ['monitoring', monitoring !== 'expiry', knockIn, 'a knock-in level'],
    ['hit', terms.hit, knockIn, 'a knock-in level'],
    ['strike', strike !== 1, knockIn, 'a knock-in level'],
  ];
  for (const [field, isGiven, isMet, what] of needs) if (isGiven && !isMet) throw invalid(field, `needs ${what}`);
  requireLength('initialLevels', terms.initialLevels, terms.underlyings.length, 'one for each underlying');
}

function scheduleFrom(terms: TermSheet, calendars: OwnCalendar[]): NoteTerms['schedule'] {
  const { start, tenor, firstCall, paymentLag, autocall, stepDown = 0, coupon, couponBarrier, issuerCall } = terms;
  const [every, count] = [periodIn('frequency', terms.frequency), periodsIn('tenor', tenor, terms)];
  if (count > LIMITS.noteDates || count * yearsIn(every) > LIMITS.maturity)
    throw invalid('tenor', `must be at most ${LIMITS.maturity} years and ${LIMITS.noteDates} dates`);
  const first = firstCall === undefined ? 0 : periodsIn('firstCall', firstCall, terms) - 1;
  if ((autocall || issuerCall) && first >= count - 1) {
    if (firstCall) throw invalid('firstCall', `must be less than the tenor, ${tenor}`);
    throw invalid(autocall ? 'autocall' : 'issuerCall', 'needs a date before the last');
  }
  if (autocall && tidy(autocall - stepDown * (count - 2 - first)) <= 0)
    throw invalid('stepDown', 'takes the autocall level to zero (2% is written 0.02)');
  if (coupon && coupon * yearsIn(every) > 1) throw invalid('coupon', 'makes one payment more than the notional');
  const isOpen = calendarIn('calendar', terms.calendar, { calendars });
  return Array.from({ length: count }, (_, k) => {
    const day = modifiedFollowing(addTenor(fromIsoDate(start), { ...every, count: every.count * (k + 1) }), isOpen);
    const isCallable = k >= first && k < count - 1;
    return given({
      date: isoDate(day),
      paid: paymentLag ? isoDate(addBusinessDays(day, paymentLag, isOpen)) : undefined,
      coupon: coupon && tidy(coupon * yearsIn(every)),
      couponBarrier,
      autocall: isCallable && autocall ? tidy(autocall - stepDown * (k - first)) : undefined,
      issuerCall: (isCallable && first > 0 && issuerCall) || undefined,
    });
  });
}

/** `calendars` are the market's own. Throws a `RhoscopeError` for a bad term. */
export function noteFromTermSheet(unchecked: TermSheet, calendars: OwnCalendar[] = []): DatedContract {
  const terms = validate(termSheetSchema, unchecked);
  checkNeeds(terms);
  const { underlyings, currency, initialLevels, start, calendar, notional, on, memory, strike, knockIn, hit } = terms;
  const schedule = scheduleFrom(terms, calendars);
  const maturity = schedule[schedule.length - 1].date;
  const monitoring =
    terms.monitoring === 'daily'
      ? given({ from: isoDate(fromIsoDate(start) + 1), to: maturity, every: '1D', calendar })
      : terms.monitoring;
  const payoff: NoteTerms = given({
    type: 'note',
    notional,
    on,
    memory,
    strike,
    knockIn: knockIn === undefined ? undefined : given({ level: knockIn, monitoring, hit }),
    issuerCall: schedule.some((one) => one.issuerCall) ? undefined : terms.issuerCall,
    schedule,
  });
  return given({ underlyings, currency, initialLevels, payoff, start, maturity });
}

/** A note that gives no initial levels takes the market's prices on its start date. `remark` says so, where it did. */
export function withInitialLevels(
  contract: DatedContract,
  market: Market,
): { contract: DatedContract; remark?: string } {
  const { underlyings, initialLevels, start } = contract;
  if (initialLevels || start === undefined) return { contract };
  const time = yearsUntil(start, market.valuationDay);
  const day = market.dateAt(time);
  if (time > 0) throw invalid('contract.start', 'is after the valuation date, so its initial levels are not known');
  const places = underlyings.map((one, i) => {
    const place = findName(market.underlyings, one);
    if (place < 0) throw invalid(`contract.underlyings[${i}]`, `is "${one}", which is not in the market`);
    return place;
  });
  const levels = places.map((place, i) => {
    const fixing = market.fixing(place, time);
    if (fixing !== undefined) return fixing;
    throw invalid('contract.initialLevels', `is required, as the market has no fixing of ${underlyings[i]} on ${day}`);
  });
  const areFixed = places.every((place) => day in market.underlyings[place].fixings);
  return {
    contract: { ...contract, initialLevels: levels },
    remark: areFixed
      ? "The initial levels are the market's fixings on the start date."
      : "The initial levels are today's spots, where the market has no fixing yet.",
  };
}

/** Weekends alone first, then each calendar, then each two together. */
function calendarsToTry(own: OwnCalendar[]): (string | undefined)[] {
  const names = [...CALENDAR_NAMES.filter((one) => one.toLowerCase() !== 'weekends'), ...own.map((one) => one.name)];
  return [undefined, ...names, ...names.flatMap((first, i) => names.slice(i + 1).map((other) => `${first}+${other}`))];
}

const textOf = (count: number, unit: string): string =>
  unit === 'M' && count % 12 === 0 ? `${count / 12}Y` : `${count}${unit}`;

/** The terms that make exactly this contract, if any do. Of calendars that give the same dates, it names the simplest. */
export function termSheetOf(contract: DatedContract, calendars: OwnCalendar[] = []): TermSheet | undefined {
  const { underlyings, currency, initialLevels, payoff, start, maturity } = contract;
  if (payoff.type !== 'note' || typeof start !== 'string' || typeof maturity !== 'string') return undefined;
  const { notional, on, memory, strike, knockIn, schedule } = payoff;
  const [{ date: firstDate, paid = firstDate, coupon, couponBarrier }] = schedule;
  if (typeof firstDate !== 'string' || typeof paid !== 'string') return undefined;
  const first = schedule.findIndex((one) => one.autocall !== undefined || one.issuerCall);
  const [autocall, second] = [schedule[first]?.autocall, schedule[first + 1]?.autocall];
  const watched = knockIn?.monitoring;
  const rule = typeof watched === 'object' && !Array.isArray(watched) ? watched : undefined;
  const days = (fromIsoDate(maturity) - fromIsoDate(start)) / schedule.length;

  const termsWith = (every: Tenor, calendar?: string): TermSheet => {
    const isOpen = calendarIn('calendar', calendar, { calendars });
    let lag = 0;
    for (let day = fromIsoDate(paid); day > fromIsoDate(firstDate) && lag <= MOST_LAG; day--)
      lag += Number(isOpen(day));
    return given({
      underlyings,
      currency,
      initialLevels,
      notional,
      start,
      tenor: textOf(every.count * schedule.length, every.unit),
      frequency: textOf(every.count, every.unit),
      calendar,
      paymentLag: lag || undefined,
      firstCall: first > 0 ? textOf(every.count * (first + 1), every.unit) : undefined,
      autocall,
      stepDown: (autocall && second && tidy(autocall - second)) || undefined,
      coupon: coupon && Number((coupon / yearsIn(every)).toFixed(12)),
      couponBarrier,
      memory,
      knockIn: knockIn?.level,
      monitoring: typeof watched === 'object' ? 'daily' : watched,
      hit: knockIn?.hit,
      on,
      strike,
      issuerCall: payoff.issuerCall ?? schedule[first]?.issuerCall,
    });
  };
  const frequencies: Tenor[] = [
    { count: Math.round((12 * days) / DAYS_A_YEAR), unit: 'M' },
    { count: Math.round(days / 7), unit: 'W' },
  ];
  for (const calendar of typeof rule?.calendar === 'string' ? [rule.calendar] : calendarsToTry(calendars))
    for (const every of frequencies) {
      const made = attempt(() => noteFromTermSheet(termsWith(every, calendar), calendars));
      if (isSame(made, contract)) return termsWith(every, calendar);
    }
  return undefined;
}
