// Rates of each kind to the market's zero rates, which compound continuously by Actual/365.
import { DAYS_A_YEAR, isoDate, type Time, yearsUntil } from '../../dates/days.ts';
import { RhoscopeError } from '../../domain/failure.ts';
import { LIMITS } from '../../domain/limits.ts';
import {
  bootstrap,
  maturityOf,
  OVERNIGHT_SWAPS,
  overnightSwap,
  parBond,
  type ParLoan,
  type Term,
} from '../../market/bootstrap.ts';
import { listOf } from '../faults.ts';
import { firstSaid, says } from './names.ts';
import { COMPOUNDINGS, type Job } from './request.ts';
import { wholeTenor, yearsIn } from './tenors.ts';
import { faultAt } from './values.ts';

export interface Quoted {
  place: string;
  term: Term;
  /** A decimal rate, or a discount factor. */
  value: number;
}

export interface CurveNode {
  place: string;
  time: Time;
  zeroRate: number;
}

const PERIODS = { annual: 1, semiannual: 2, quarterly: 4 };

const timeOf = (term: Term): Time => (typeof term === 'number' ? isoDate(term) : yearsIn(term));

/** In order, and without repeats. Two values for one maturity are refused. */
function inOrder<Item extends Quoted>(items: Item[], endOf: (item: Item) => number): Item[] {
  return items
    .toSorted((a, b) => endOf(a) - endOf(b))
    .filter((item, k, all) => {
      if (k === 0 || endOf(item) !== endOf(all[k - 1])) return true;
      if (item.value === all[k - 1].value) return false;
      throw faultAt(item.place, `this maturity already has another value, at ${all[k - 1].place}`);
    });
}

/** Without those that have matured. */
export function ahead(job: Job, quotes: Quoted[], areFactors: boolean): Quoted[] {
  const years = ({ term }: Quoted): number => yearsUntil(timeOf(term), job.today);
  const far = quotes.find((quote) => Math.abs(years(quote)) > LIMITS.maturity);
  if (far) throw faultAt(far.place, `its maturity is over ${LIMITS.maturity} years away`);
  const past = quotes.filter((quote) => years(quote) <= 0);
  const stale = past.find((quote) => areFactors && (years(quote) < 0 || quote.value !== 1));
  if (stale) throw faultAt(stale.place, `these factors do not discount to the valuation date, ${isoDate(job.today)}`);
  if (past.length > 0 && !areFactors)
    job.warnings.push(`Not after the valuation date, so left out: ${listOf(past.map(({ place }) => place))}.`);
  return quotes.filter((quote) => years(quote) > 0);
}

function nodesOf(job: Job, quotes: Quoted[], zeroRate: (value: number, years: number) => number): CurveNode[] {
  const years = ({ term }: Quoted): number => yearsUntil(timeOf(term), job.today);
  return inOrder(quotes, years).map((quote) => ({
    place: quote.place,
    time: timeOf(quote.term),
    zeroRate: zeroRate(quote.value, years(quote)),
  }));
}

export function fromDiscountFactors(job: Job, quotes: Quoted[]): CurveNode[] {
  const odd = quotes.find(({ value }) => value <= 0 || value > 1.5);
  if (odd) throw faultAt(odd.place, `${odd.value} is not a discount factor, which is the value today of 1`);
  const nodes = nodesOf(job, quotes, (factor, years) => Math.log(1 / factor) / years);
  if (nodes[0]?.zeroRate === 0 && nodes.some(({ zeroRate }) => zeroRate !== 0))
    job.warnings.push(`${nodes[0].place} is 1, so the factors may discount to that day and not to the valuation date.`);
  if (quotes.some(({ term }) => typeof term !== 'number' && term.unit === 'M'))
    job.warnings.push(`${job.file}: a month was taken as a twelfth of a year. Dates would be exact.`);
  return nodes;
}

/** `words` are those that head the rates. */
export function fromZeroRates(job: Job, quotes: Quoted[], words: string): CurveNode[] {
  const stated = job.compounding ?? firstSaid(words, COMPOUNDINGS);
  const compounding = stated ?? 'continuous';
  const dayCount = job.dayCount ?? (says(words, 'act360') ? 'act/360' : 'act/365');
  if (!job.compounding && (stated !== 'continuous' || dayCount !== 'act/365'))
    job.warnings.push(
      `${job.file}: the zero rates were taken to have ${compounding} compounding, by ${dayCount.replace('act', 'Actual')}.`,
    );
  const stretch = dayCount === 'act/360' ? DAYS_A_YEAR / 360 : 1;
  return nodesOf(job, quotes, (rate, years) => {
    if (compounding === 'continuous') return rate * stretch;
    if (compounding === 'simple') return Math.log1p(rate * stretch * years) / years;
    return stretch * PERIODS[compounding] * Math.log1p(rate / PERIODS[compounding]);
  });
}

function bootstrapped(job: Job, quotes: Quoted[], loanOf: (term: Term, rate: number) => ParLoan): CurveNode[] {
  const withLoans = quotes.map((quote) => ({
    ...quote,
    loan: loanOf(typeof quote.term === 'number' ? quote.term : wholeTenor(quote.term), quote.value),
  }));
  const sorted = inOrder(withLoans, ({ loan }) => maturityOf(loan));
  const zeroRates = bootstrap(
    job.today,
    sorted.map(({ loan }) => loan),
  );
  if (zeroRates.length < sorted.length)
    throw faultAt(sorted[zeroRates.length].place, 'no curve meets this rate and those before it');
  return sorted.map(({ place, loan }, k) => ({ place, time: isoDate(maturityOf(loan)), zeroRate: zeroRates[k] }));
}

export function fromParYields(job: Job, quotes: Quoted[]): CurveNode[] {
  job.warnings.push(
    `${job.file} was bootstrapped as Treasury par yields: semiannual bonds from the valuation date, and simple Actual/365 under six months.`,
  );
  return bootstrapped(job, quotes, (term, rate) => parBond(job.today, term, rate));
}

export function fromSwapRates(job: Job, quotes: Quoted[], currency: string): CurveNode[] {
  const convention = OVERNIGHT_SWAPS.get(currency.toUpperCase());
  if (!convention) {
    const known = [...OVERNIGHT_SWAPS.keys()].join(', ');
    throw new RhoscopeError(
      'unsupported',
      'rates',
      `Swap rates are bootstrapped in ${known}, and not in ${currency}. Give zero rates or discount factors.`,
    );
  }
  const { index, lag, daysAYear, calendar } = convention;
  job.warnings.push(
    `${job.file} was bootstrapped as ${index} overnight swaps: starting at T+${lag}, annual, Actual/${daysAYear}, on the ${calendar} calendar.`,
  );
  return bootstrapped(job, quotes, (term, rate) => overnightSwap(job.today, term, rate, convention));
}
