// Each expiry's forward and discount, and one market that goes with them all.
import { invalid } from '../../domain/failure.ts';
import { LIMITS } from '../../domain/limits.ts';
import { UNUSUAL_RATE, wordsFor } from '../../domain/warnings.ts';
import { counted } from '../../domain/words.ts';
import { clamp } from '../../numerics/matrix.ts';
import type { FlatMarket } from '../../requests/flat.ts';
import type { Quote } from '../data.ts';
import type { QuotesFit } from '../fit.ts';
import { pairsOf, parityForward, parityRate, type RateEstimate } from './parity.ts';

export type Expiry = QuotesFit['expiries'][number];

/** How far one expiry's true rate may be from the others', and all of them from the given rate or zero. */
const CURVE_DEVIATION = 0.01;
const LEVEL_DEVIATION = 0.1;
/** In years: forwards closer together than this say little about the carry. */
const SHORTEST_CARRY_SPAN = 0.05;
const STALE_SPOT = 0.005;

const rounded = (value: number): number => Number(value.toPrecision(8));
export const rateOf = ({ discount, maturity }: Expiry): number => -Math.log(discount) / maturity;
export const nameOf = ({ expiry, maturity }: Expiry): string =>
  expiry ?? counted(Number(maturity.toPrecision(4)), 'year');

export function expiryIn(
  { spots, rate, dividendYields }: FlatMarket,
  { expiry, maturity }: Quote,
  carry = rate,
): Expiry {
  return {
    ...(expiry && { expiry }),
    maturity,
    forward: spots[0] * Math.exp((carry - (dividendYields?.[0] ?? 0)) * maturity),
    discount: Math.exp(-rate * maturity),
    from: 'market',
  };
}

/** A short expiry's slope says little about its rate, so each rate leans on the others as far as it is uncertain. */
function pooledRates(estimates: (RateEstimate | undefined)[], givenRate: number): number[] {
  let [sum, weight] = [givenRate / LEVEL_DEVIATION ** 2, 1 / LEVEL_DEVIATION ** 2];
  for (const { rate, variance } of estimates.filter((estimate) => estimate !== undefined)) {
    sum += rate / (variance + CURVE_DEVIATION ** 2);
    weight += 1 / (variance + CURVE_DEVIATION ** 2);
  }
  const level = sum / weight;
  return estimates.map((own) => (own ? level + (own.rate - level) / (1 + own.variance / CURVE_DEVIATION ** 2) : level));
}

/** Meets the first and the last forward, and the last discount. */
function marketThrough(expiries: Expiry[], statedSpot: number | undefined): FlatMarket {
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  const rate = clamp(rateOf(last), -LIMITS.rate, LIMITS.rate);
  const span = last.maturity - first.maturity;
  const fromSpot = statedSpot ? Math.log(first.forward / statedSpot) / first.maturity : Infinity;
  const fallback = Math.abs(rate - fromSpot) < UNUSUAL_RATE / 2 ? fromSpot : rate;
  const carry = span >= SHORTEST_CARRY_SPAN ? Math.log(last.forward / first.forward) / span : fallback;
  const dividendYield = clamp(rate - carry, -LIMITS.rate, LIMITS.rate);
  return {
    spots: [rounded(first.forward * Math.exp((dividendYield - rate) * first.maturity))],
    rate: rounded(rate),
    dividendYields: [rounded(dividendYield)],
  };
}

function withoutParity(given: FlatMarket | undefined, spot: number | undefined, warnings: string[]): FlatMarket {
  if (given) return given;
  if (spot === undefined)
    throw invalid('market', 'is required: the table has no spot, and no call and put of one strike to imply a forward');
  warnings.push(
    `No call and put share a strike, so the forwards assume the table's spot of ${spot}, with no interest or dividends. Give a market to change that.`,
  );
  return { spots: [spot], rate: 0 };
}

export function unusualRates(rates: number[]): string[] {
  const unusual = rates.find((one) => Math.abs(one) > UNUSUAL_RATE);
  return unusual === undefined ? [] : [wordsFor({ code: 'unusual-rate', rate: unusual })];
}

/** `groups` holds each expiry's quotes, shortest first. */
export function forwardsOf(
  groups: Quote[][],
  given: FlatMarket | undefined,
  tableSpot: number | undefined,
): { expiries: Expiry[]; market: FlatMarket; warnings: string[] } {
  const pairs = groups.map(pairsOf);
  const estimates = pairs.map((own, i) => parityRate(own, groups[i][0].maturity));
  const rates = pooledRates(estimates, given?.rate ?? 0);
  const implied = groups.map(([{ expiry, maturity }], i): Expiry | undefined => {
    const discount = Math.exp(-rates[i] * maturity);
    const forward = parityForward(pairs[i], discount);
    return forward > 0 ? { ...(expiry && { expiry }), maturity, forward, discount, from: 'parity' } : undefined;
  });
  const known = implied.filter((expiry) => expiry !== undefined);
  const warnings: string[] = [];
  const statedSpot = given?.spots[0] ?? tableSpot;
  const market = known.length > 0 ? marketThrough(known, statedSpot) : withoutParity(given, tableSpot, warnings);
  const expiries = groups.map(([quote], i) => implied[i] ?? expiryIn(given ?? market, quote));
  const { rate, dividendYields = [] } = given ?? market;
  warnings.push(...unusualRates([rate, ...dividendYields]));
  if (known.length === 0) return { expiries, market, warnings };

  if (!given && !estimates.some(Boolean))
    warnings.push(
      'Too few calls and puts share a strike to imply a rate, so it is taken as zero. Give a market to change that.',
    );
  const borrowed = expiries.filter(({ from }) => from === 'market');
  if (!given && borrowed.length > 0)
    warnings.push(
      `No call and put share a strike at ${borrowed.map(nameOf).join(', ')}: the forward there follows from the other expiries.`,
    );
  if (statedSpot && Math.abs(market.spots[0] / statedSpot - 1) > STALE_SPOT)
    warnings.push(
      `The stated spot of ${statedSpot} looks stale. Put-call parity implies ${Number(market.spots[0].toPrecision(6))}, which is used.`,
    );
  return { expiries, market, warnings };
}
