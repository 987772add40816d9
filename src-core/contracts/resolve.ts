// From a contract's terms to its timeline in a market. Faults are named from `contract`.
import { SAME_MOMENT } from '../dates/days.ts';
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Barrier } from '../domain/problem.ts';
import { requireLength, within } from '../domain/validate.ts';
import type { Exposure } from '../market/exposure.ts';
import { findName, type Market } from '../market/market.ts';
import { PRODUCTS } from '../products/table.ts';
import { withPast } from './past.ts';
import type { DatedContract } from './schema.ts';
import type { Event, Timeline } from './timeline.ts';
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

function exerciseEvents({ exercise, maturity: written }: DatedContract, maturity: number, market: Market): Event[] {
  if (exercise?.style !== 'bermudan') return [];
  const field = 'contract.exercise.dates';
  const times = timesIn(field, exercise.dates, market, LIMITS.exerciseDates);
  const late = times.findIndex((time) => time > maturity + SAME_MOMENT);
  if (late >= 0)
    throw invalid(
      Array.isArray(exercise.dates) ? `${field}[${late}]` : `${field}.to`,
      `is after the maturity, ${written}`,
    );
  return times
    .sort((a, b) => a - b)
    .filter((time, k) => time < (times[k + 1] ?? maturity) - SAME_MOMENT)
    .map((time) => ({ kind: 'exercise', time }));
}

function barrierOf({ barrier, underlyings }: DatedContract): Barrier | undefined {
  if (!barrier) return undefined;
  if (underlyings.length > 1)
    throw new RhoscopeError('unsupported', 'contract.barrier', 'A barrier can be priced on one asset only.');
  const { type, level, rebate = 0 } = barrier;
  return { side: type.startsWith('up') ? 1 : -1, knock: type.endsWith('in') ? 'in' : 'out', level, rebate };
}

/** For terms that have the shape of `contractSchema`. Throws where they break a rule, or do not fit the market. */
export function resolveContract(contract: DatedContract, market: Market): Timeline {
  const { underlyings, initialLevels, payoff: terms, exercise } = contract;
  const product = PRODUCTS[terms.type];
  const count = underlyings.length;
  requireLength('contract.underlyings', underlyings, product.assets ?? count, `the payoff is ${terms.type}`);
  requireLength('contract.initialLevels', initialLevels, count, 'one for each underlying');
  if (product.check) within('contract.payoff', () => product.check?.(terms, count));
  const maturity = timeIn('contract.maturity', contract.maturity, market);
  const notAfterMaturity = (field: string, time?: string | number): number | undefined => {
    const years = time === undefined ? undefined : timeIn(field, time, market);
    if (years !== undefined && years > maturity + SAME_MOMENT)
      throw invalid(field, `is after the maturity, ${contract.maturity}`);
    return years;
  };
  const start = notAfterMaturity('contract.start', contract.start);
  if (start !== undefined && start > SAME_MOMENT)
    throw new RhoscopeError('unsupported', 'contract.start', 'contract.start is after the valuation date.');

  const { payoff, multiplier = 1 } = product.resolve(terms, count);
  const whole: Timeline = {
    exposure: exposureOf(contract, market),
    levels: initialLevels ?? underlyings.map(() => 1),
    payoff,
    multiplier,
    events: [...exerciseEvents(contract, maturity, market), { kind: 'expire', time: maturity }],
    americanFrom:
      exercise?.style === 'american' ? (notAfterMaturity('contract.exercise.from', exercise.from) ?? 0) : undefined,
    barrier: barrierOf(contract),
    warnings: [],
  };
  return withPast(whole, market, contract.barrier?.hit, start);
}
