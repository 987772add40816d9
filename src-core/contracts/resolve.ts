// From a contract's terms to its timeline in a market. Faults are named from `contract`.
import { SAME_MOMENT } from '../dates/days.ts';
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Barrier, Event } from '../domain/path-terms.ts';
import type { Payoff } from '../domain/payoff.ts';
import type { Times } from '../domain/schemas.ts';
import { requireLength, within } from '../domain/validate.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Exposure } from '../market/exposure.ts';
import { findName, type Market } from '../market/market.ts';
import type { Context, Product, Resolved } from '../products/product.ts';
import { PRODUCTS } from '../products/table.ts';
import { withPast } from './past.ts';
import type { DatedContract } from './schema.ts';
import { inOrder, type Timeline } from './timeline.ts';
import { timeIn, timesIn } from './times.ts';

function placeOf(field: string, name: string, market: Market): number {
  const place = findName(market.underlyings, name);
  if (place < 0) throw invalid(field, `is "${name}", which is not in the market`);
  return place;
}

function payingCurrency({ currency, payoff }: DatedContract, homes: number[], market: Market): number {
  if (currency !== undefined) {
    const place = findName(market.currencies, currency);
    if (place < 0) throw invalid('contract.currency', `is "${currency}", which is not a currency of the market`);
    return place;
  }
  if (PRODUCTS[payoff.type].isQuanto) return 0;
  if (homes.some((home) => home !== homes[0]))
    throw invalid('contract.currency', 'is required, as the underlyings are in different currencies');
  return homes[0];
}

function exposureOf(contract: DatedContract, market: Market): Exposure {
  const { underlyings, exchangeRate, foreignRate, payoff } = contract;
  const assets = underlyings.map((name, i) => placeOf(`contract.underlyings[${i}]`, name, market));
  const repeated = assets.findIndex((place, i) => assets.indexOf(place) < i);
  if (repeated >= 0) throw invalid(`contract.underlyings[${repeated}]`, `repeats ${underlyings[repeated]}`);
  const homes = assets.map((place) => market.underlyings[place].currency);
  const currency = payingCurrency(contract, homes, market);
  const { isQuanto } = PRODUCTS[payoff.type];
  if (exchangeRate === undefined) {
    if (foreignRate !== undefined) throw invalid('contract.foreignRate', 'needs an exchangeRate beside it');
    if (isQuanto && homes[0] === currency)
      throw invalid(
        'contract.exchangeRate',
        `is required for a quanto, as ${underlyings[0]} is in the paying currency`,
      );
    return { assets, currency };
  }
  if (!isQuanto) throw invalid('contract.exchangeRate', 'is for the quanto payoff alone');
  if (currency !== 0) throw invalid('contract.currency', "must be the market's when an exchangeRate is given");
  const fx = placeOf('contract.exchangeRate', exchangeRate, market);
  if (fx === assets[0]) throw invalid('contract.exchangeRate', `repeats ${exchangeRate}`);
  if (homes[0] === 0) return { assets, currency, foreign: { fx, rate: foreignRate } };
  const home = market.currencies[homes[0]];
  if (fx !== home.fx) throw invalid('contract.exchangeRate', `is not that of ${home.name}, the underlying's currency`);
  if (foreignRate !== undefined) throw invalid('contract.foreignRate', `is already given, as the rate of ${home.name}`);
  return { assets, currency };
}

/** Rising, and each once. A list that is not in order is refused, unless `isAnyOrder`. */
function datesOf(field: string, given: Times, contract: DatedContract, market: Market, isAnyOrder = false): number[] {
  const maturity = timeIn('contract.maturity', contract.maturity, market);
  const times = timesIn(field, given, market, isAnyOrder ? LIMITS.exerciseDates : LIMITS.times);
  const late = times.findIndex((time) => time > maturity + SAME_MOMENT);
  if (late >= 0)
    throw invalid(
      Array.isArray(given) ? `${field}[${late}]` : `${field}.to`,
      `is after the maturity, ${contract.maturity}`,
    );
  if (isAnyOrder) times.sort((a, b) => a - b);
  const early = times.findIndex((time, k) => time <= times[k - 1] + SAME_MOMENT);
  if (early > 0 && !isAnyOrder) throw invalid(`${field}[${early}]`, 'must be after the time before it');
  return times.filter((time, k) => !(time <= times[k - 1] + SAME_MOMENT)).map((time) => Math.min(time, maturity));
}

function barrierOf({ type, level, lower, upper, rebate = 0 }: NonNullable<DatedContract['barrier']>): Barrier {
  const [knock, isDouble] = [type.endsWith('in') ? ('in' as const) : ('out' as const), type.startsWith('double')];
  for (const [key, value] of Object.entries({ level, lower, upper })) {
    if ((value !== undefined) === (isDouble !== (key === 'level'))) continue;
    throw invalid(
      `contract.barrier.${key}`,
      `${value === undefined ? 'is required' : 'must be left out'} for the type ${type}`,
    );
  }
  if (!isDouble) return { knock, rebate, [type.startsWith('up') ? 'upper' : 'lower']: level };
  if (Number(lower) >= Number(upper))
    throw invalid('contract.barrier.upper', `must be above the lower level, ${lower}`);
  return { knock, rebate, lower, upper };
}

type Dated = Pick<Timeline, 'events' | 'americanFrom' | 'barrier' | 'isWatchedAlways' | 'averaging'>;

/** When things happen to a product that has no dates of its own. */
function optionDates(contract: DatedContract, market: Market, maturity: number): Dated {
  const { exercise, barrier, averaging, underlyings } = contract;
  const events: Event[] = [];
  const addEvents = (kind: 'watch' | 'fix' | 'exercise', times: number[]): void =>
    times.forEach((time) => events.push({ kind, time }));
  const [isEarly, monitoring] = [
    exercise !== undefined && exercise.style !== 'european',
    barrier?.monitoring ?? 'continuous',
  ];
  if (averaging && (isEarly || barrier)) {
    const message = `contract.averaging cannot be priced together with ${barrier ? 'a barrier' : 'early exercise'}.`;
    throw new RhoscopeError('unsupported', 'contract.averaging', message);
  }
  if (exercise?.style === 'bermudan') {
    const dates = datesOf('contract.exercise.dates', exercise.dates, contract, market, true);
    addEvents(
      'exercise',
      dates.filter((date) => date < maturity - SAME_MOMENT),
    );
  }
  if (monitoring !== 'continuous')
    addEvents('watch', datesOf('contract.barrier.monitoring', monitoring, contract, market));
  if (averaging) addEvents('fix', datesOf('contract.averaging', averaging, contract, market));
  const from =
    exercise?.style === 'american'
      ? timeIn('contract.exercise.from', exercise.from ?? Math.min(0, maturity), market)
      : undefined;
  if (from !== undefined && from > maturity + SAME_MOMENT)
    throw invalid('contract.exercise.from', `is after the maturity, ${contract.maturity}`);
  return {
    averaging: averaging && { count: events.length, sums: underlyings.map(() => 0) },
    events: [...events, { kind: 'expire', time: maturity }],
    americanFrom: from,
    barrier: barrier && barrierOf(barrier),
    isWatchedAlways: barrier && monitoring === 'continuous',
  };
}

function checkFit(
  contract: DatedContract,
  { assets, fewestAssets = 1, hasOwnDates, needsInitialLevels }: Product,
): void {
  const { underlyings, initialLevels, payoff, exercise, barrier, averaging } = contract;
  const [count, why] = [underlyings.length, `the payoff is ${payoff.type}`];
  requireLength('contract.underlyings', underlyings, assets ?? count, why);
  if (count < fewestAssets)
    throw invalid('contract.underlyings', `must have at least ${fewestAssets} entries (${why})`);
  if (needsInitialLevels && !initialLevels) throw invalid('contract.initialLevels', `is required (${why})`);
  requireLength('contract.initialLevels', initialLevels, count, 'one for each underlying');
  const own = barrier
    ? 'barrier'
    : averaging
      ? 'averaging'
      : exercise && exercise.style !== 'european'
        ? 'exercise'
        : undefined;
  if (hasOwnDates && own) throw invalid(`contract.${own}`, `must be left out (${why})`);
}

/** With initial levels, a strike or barrier this far from 1 was more likely meant as a percentage or a price. */
function levelWarnings(payoff: Payoff, barrier?: Barrier): Warning[] {
  const strikes =
    payoff.kind === 'digital'
      ? payoff.strikes
      : payoff.pieces.map(
          ({ weights, constant }) => Math.abs(constant) / weights.reduce((sum, weight) => sum + Math.abs(weight), 0),
        );
  const level = [...strikes, barrier?.lower ?? 0, barrier?.upper ?? 0].find((one) => one > LIMITS.level);
  return level === undefined ? [] : [{ code: 'unusual-level', level }];
}

/** With its past still in it, and what its terms say of that. */
export function writtenTimeline(
  contract: DatedContract,
  market: Market,
): { written: Timeline; hit?: boolean; start?: number } {
  const { underlyings, initialLevels, payoff: terms } = contract;
  const product = PRODUCTS[terms.type];
  checkFit(contract, product);
  const maturity = timeIn('contract.maturity', contract.maturity, market);
  const start = contract.start === undefined ? undefined : timeIn('contract.start', contract.start, market);
  if (start !== undefined && start > maturity + SAME_MOMENT)
    throw invalid('contract.start', `is after the maturity, ${contract.maturity}`);
  if (start !== undefined && start > SAME_MOMENT)
    throw new RhoscopeError('unsupported', 'contract.start', 'contract.start is after the valuation date.');

  const context: Context = {
    assets: underlyings.length,
    maturity,
    timeOf: (field, time) => timeIn(field, time, market),
    timesOf: (field, times) => datesOf(field, times, contract, market),
  };
  const resolved: Resolved = within('contract.payoff', () => product.resolve(terms, context));
  const { payoff, multiplier = 1, note, swap, hit = contract.barrier?.hit } = resolved;
  const dated: Dated = resolved.events
    ? { events: resolved.events, isWatchedAlways: resolved.isWatchedAlways }
    : optionDates(contract, market, maturity);
  const written: Timeline = {
    exposure: exposureOf(contract, market),
    levels: initialLevels ?? underlyings.map(() => 1),
    payoff,
    multiplier,
    events: dated.events.length > 1 ? inOrder(dated.events) : dated.events,
    americanFrom: dated.americanFrom,
    barrier: dated.barrier,
    isWatchedAlways: dated.isWatchedAlways,
    averaging: dated.averaging,
    note,
    swap,
    warnings: initialLevels ? levelWarnings(payoff, dated.barrier) : [],
  };
  return { written, hit, start };
}

/** For terms that have the shape of `contractSchema`. Throws where they break a rule, or do not fit the market. */
export function resolveContract(contract: DatedContract, market: Market): Timeline {
  const { written, hit, start } = writtenTimeline(contract, market);
  return withPast(written, market, hit, start);
}
