// Par yields and overnight swap rates to a curve whose log discount factors are linear between their maturities.
import { addBusinessDays, calendarByRule, modifiedFollowing, type Calendar } from '../dates/calendars.ts';
import { addTenor, dayOf, DAYS_A_YEAR, partsOf, type Tenor } from '../dates/days.ts';
import { HOLIDAYS, sofrHolidays } from '../dates/holidays.ts';
import { LIMITS } from '../domain/limits.ts';
import { findRoot } from '../numerics/roots.ts';

/** A tenor, or the day of maturity. */
export type Term = Tenor | number;

/** One unit, lent on `start`, is worth the coupons and its repayment with the last of them. */
export interface ParLoan {
  start: number;
  coupons: { day: number; amount: number }[];
}

export interface SwapConvention {
  index: string;
  /** Business days from the trade to its start. */
  lag: number;
  daysAYear: number;
  calendar: string;
  isOpen: Calendar;
}

/** By currency. */
export const OVERNIGHT_SWAPS = new Map<string, SwapConvention>([
  ['USD', { index: 'SOFR', lag: 2, daysAYear: 360, calendar: 'US bond market', isOpen: calendarByRule(sofrHolidays) }],
  ['EUR', { index: '€STR', lag: 2, daysAYear: 360, calendar: 'TARGET', isOpen: calendarByRule(HOLIDAYS.TARGET) }],
  ['GBP', { index: 'SONIA', lag: 0, daysAYear: 365, calendar: 'London', isOpen: calendarByRule(HOLIDAYS.London) }],
  ['JPY', { index: 'TONA', lag: 2, daysAYear: 365, calendar: 'Tokyo', isOpen: calendarByRule(HOLIDAYS.Tokyo) }],
]);

/** A maturity given as a date may have been rolled by this many days, which are no period of their own. */
const LONGEST_ROLL = 5;

function endOfMonth(day: number): number {
  const [year, month] = partsOf(day);
  return dayOf(year, month + 1, 0);
}

/** Unadjusted, and counted back from maturity. The first is where a whole first period would start. */
function periodBounds(start: number, term: Term, months: number, keepsToMonthEnd: boolean): number[] {
  const isInMonths = typeof term !== 'number' && (term.unit === 'M' || term.unit === 'Y');
  const [anchor, length] = isInMonths
    ? [start, term.count * (term.unit === 'Y' ? 12 : 1)]
    : [typeof term === 'number' ? term : addTenor(start, term), 0];
  const bounds: number[] = [];
  for (let count = length; bounds.length < 2 || bounds[0] > start + LONGEST_ROLL; count -= months) {
    const day = addTenor(anchor, { count, unit: 'M' });
    bounds.unshift(isInMonths && keepsToMonthEnd ? endOfMonth(day) : day);
  }
  return bounds;
}

/** A semiannual bond issued today at par. One of under six months is a bill, with simple interest by Actual/365. */
export function parBond(today: number, term: Term, rate: number): ParLoan {
  const [whole, ...days] = periodBounds(today, term, 6, today === endOfMonth(today));
  const isBill = days.length === 1 && whole < today;
  const first = (days[0] - today) / (isBill ? DAYS_A_YEAR : 2 * (days[0] - whole));
  return { start: today, coupons: days.map((day, k) => ({ day, amount: rate * (k === 0 ? first : 0.5) })) };
}

/** The floating leg, compounded on the curve that discounts it, is worth one unit at the start less one at the end. */
export function overnightSwap(today: number, term: Term, rate: number, convention: SwapConvention): ParLoan {
  const { lag, daysAYear, isOpen } = convention;
  const traded = addBusinessDays(today - 1, 1, isOpen);
  // An overnight rate runs from today.
  const isOvernight = typeof term !== 'number' && term.unit === 'D' && term.count === 1;
  const start = isOvernight ? traded : addBusinessDays(traded, lag, isOpen);
  const next = addBusinessDays(start, 1, isOpen);
  const bounds = periodBounds(start, term, 12, next > endOfMonth(start));
  const days = isOvernight ? [next] : bounds.slice(1).map((day) => modifiedFollowing(day, isOpen));
  return {
    start,
    coupons: days.map((day, k) => ({ day, amount: (rate * (day - (days[k - 1] ?? start))) / daysAYear })),
  };
}

export const maturityOf = ({ coupons }: ParLoan): number => coupons[coupons.length - 1].day;

/** The zero rate to each maturity, for loans in their order. The list stops short at one that no forward rate meets. */
export function bootstrap(today: number, loans: ParLoan[]): number[] {
  const [days, logs] = [[today], [0]];
  const discount = (day: number): number => {
    const k = days.findIndex((node, i) => i > 0 && node >= day);
    return Math.exp(logs[k] + ((logs[k - 1] - logs[k]) * (days[k] - day)) / (days[k] - days[k - 1]));
  };
  const zeroRates: number[] = [];
  for (const [k, loan] of loans.entries()) {
    const end = maturityOf(loan);
    if (end <= Math.max(loan.start, days[k])) break;
    days.push(end);
    const logAt = (forward: number): number => logs[k] - (forward * (end - days[k])) / DAYS_A_YEAR;
    const gain = (forward: number): number => {
      logs[k + 1] = logAt(forward);
      const coupons = loan.coupons.reduce((sum, { day, amount }) => sum + amount * discount(day), 0);
      return coupons + discount(end) - discount(loan.start);
    };
    const forward = findRoot(gain, -LIMITS.rate, LIMITS.rate, 1e-15);
    if (forward === undefined) break;
    logs[k + 1] = logAt(forward);
    zeroRates.push((-logs[k + 1] * DAYS_A_YEAR) / (end - today));
  }
  return zeroRates;
}
