// The value of a book as the market stands.
import { hasEnded, maturityOf } from '../contracts/timeline.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import { regimeNames, regimesOf } from '../domain/model.ts';
import { combineGreeks, type FactorGreek, type Greeks } from '../domain/result.ts';
import { wordsFor, type Warning } from '../domain/warnings.ts';
import { someOf } from '../domain/words.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { factorsOf } from '../market/exposure.ts';
import { shift } from '../market/factors.ts';
import { marketOf, type Market } from '../market/market.ts';
import type { DatedMarket } from '../market/schema.ts';
import { dot, pairsOf } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { resultOf, warningsOf } from '../pricing/price.ts';
import { valueTrade } from '../pricing/value.ts';
import type { Pricing } from '../requests/request.ts';
import type { BookValue, PositionValue, Risk, ValuedPosition } from './answers.ts';
import { isFlatMarket } from './book-greeks.ts';
import type { AnyBook } from './inputs.ts';
import { idOf, readPosition, rowFailure, type Position } from './position.ts';
import { effortFor, type Effort } from './sharing.ts';
import { groupedWarnings, sumOf } from './totals.ts';

const RATE_BUMP = 2e-3;

export interface TodayPart {
  kind: 'today';
  rows: AnyBook;
  /** The place in the book of the first row. */
  firstRow: number;
  market: DatedMarket;
  tolerance?: number;
  greeks?: boolean;
  sharing?: number;
}

export interface TodayValue {
  position: PositionValue;
  /** Empty for a position that has failed or expired. */
  byRegime: Estimate[];
  /** The part of the position's bar, and then of each regime's, that trades with other seeds can cancel. */
  noise?: { seed: number; amounts: number[] };
  warnings: Warning[];
  remark?: string;
}

type Barred = Required<Pick<ValuedPosition, 'greeks' | 'greekErrors'>>;

/** A result's rho is to the rate of the currency that it pays in, which need not be the market's. */
function marketRho({ market, timeline, method }: Pricing, { greeks, greekErrors }: Barred): Estimate {
  if (timeline.exposure.currency === 0) return { value: greeks.rho, error: greekErrors.rho };
  const [{ name, rate }] = market.currencies;
  const [nodes, bars] = [greeks, greekErrors].map(({ byFactor = [] }) =>
    byFactor.filter((one) => one.kind === 'rate' && one.name === name),
  );
  const ofNodes = { value: sumOf(nodes, ({ value }) => value), error: sumOf(bars, ({ value }) => value) };
  if (nodes.length === 0 || !rate.labels || regimesOf(market.model).every(({ rate }) => rate === undefined))
    return ofNodes;
  // The nodes leave out the regimes' own rates.
  const [up, down] = [RATE_BUMP, -RATE_BUMP].map((size) =>
    valueTrade({ market: shift(market, [[{ kind: 'rate', currency: 0 }, size]]), timeline, method }),
  );
  return { value: (up.price - down.price) / (2 * RATE_BUMP), error: (up.error + down.error) / (2 * RATE_BUMP) };
}

/** Under one stochastic correlation there is one cega. A correlation swap's pairs all count alike in it. */
function withSwapPairs({ market, timeline: { swap, exposure } }: Pricing, greeks: Greeks): Greeks {
  const pairs = swap?.kind === 'correlation' ? pairsOf(factorsOf(market, exposure)) : [];
  if (pairs.length < 2 || market.model.type !== 'stochastic-correlation') return greeks;
  const share = (greeks.cega ?? 0) / pairsOf(exposure.assets).length;
  const ofPairs = pairs.map(([i, j]): FactorGreek => ({
    kind: 'correlation',
    name: market.underlyings[i].name,
    other: market.underlyings[j].name,
    value: exposure.assets.includes(j) ? share : 0,
  }));
  return { ...greeks, byFactor: [...(greeks.byFactor ?? []), ...ofPairs] };
}

function positionGreeks(pricing: Pricing, barred: Barred, units: number): Barred {
  const rho = marketRho(pricing, barred);
  return {
    greeks: combineGreeks([{ ...withSwapPairs(pricing, barred.greeks), rho: rho.value }], [units]),
    greekErrors: combineGreeks([{ ...withSwapPairs(pricing, barred.greekErrors), rho: rho.error }], [Math.abs(units)]),
  };
}

function valuePosition(
  { quantity, dealtPrice, isHolding, timeline, remark }: Position,
  id: string,
  { market, greeks: wanted, ...effort }: Pick<Pricing, 'market' | 'greeks'> & Effort,
): TodayValue {
  if (!timeline || hasEnded(timeline)) {
    const warnings = timeline?.warnings ?? [];
    const ended = { id, value: 0, errorEstimate: 0, quantity, underlyings: [], isExpired: true };
    return {
      position: { ...ended, ...(warnings.length > 0 && { warnings: warnings.map(wordsFor) }) },
      byRegime: [],
      warnings,
    };
  }
  const factors = factorsOf(market, timeline.exposure);
  // Cross gammas share out the cega of a payoff at one date, but not that of a path.
  const needsPairs = factors.length > 2 && (timeline.note ?? timeline.swap ?? timeline.averaging ?? timeline.barrier);
  const pricing: Pricing = {
    market,
    timeline,
    ...effortFor({ market, timeline }, effort),
    greeks: wanted && (isHolding ? 'main' : needsPairs ? 'by-factor' : wanted),
  };
  const valued = valueTrade(pricing);
  const { price, errorEstimate, engine, greeks, greekErrors, warnings: own, byRegime } = resultOf(pricing, valued);
  const warnings = remark ? [...own, remark] : own;
  const { currency } = timeline.exposure;
  const units = quantity * market.exchangeRate(currency);
  const noises = valued.regimes.map(({ noise = 0 }) => Math.abs(units) * noise);
  const { seed } = pricing.method;
  return {
    position: {
      id,
      value: units * price + 0,
      errorEstimate: Math.abs(units) * errorEstimate,
      quantity,
      ...(currency > 0 && { local: { currency: market.currencies[currency].name, value: quantity * price + 0 } }),
      ...(dealtPrice !== undefined && { profit: units * (price - dealtPrice) + 0 }),
      underlyings: factors.map((place) => market.underlyings[place].name),
      ...(!isHolding && { engine, maturity: maturityOf(timeline) }),
      ...(greeks && greekErrors && positionGreeks(pricing, { greeks, greekErrors }, units)),
      ...(warnings.length > 0 && { warnings }),
    },
    byRegime: byRegime.map((regime) => ({
      value: units * regime.price,
      error: Math.abs(units) * regime.errorEstimate,
    })),
    noise: seed === undefined ? undefined : { seed, amounts: [dot(valued.job.weights, noises), ...noises] },
    warnings: warningsOf(pricing, valued),
    remark,
  };
}

export function valueToday(part: TodayPart, report: ReportProgress): TodayValue[] {
  const market = marketOf(part.market);
  const greeks = part.greeks ? (isFlatMarket(market) ? 'main' : 'by-factor') : undefined;
  const asked = { market, tolerance: part.tolerance, greeks, sharing: part.sharing } as const;
  return part.rows.map((row, i) => {
    if (i % 50 === 0) report({ fraction: i / part.rows.length, message: 'Valuing the book' });
    const index = part.firstRow + i;
    const id = idOf(row, index);
    const value = attempt(() => valuePosition(readPosition(row, market), id, asked));
    return isFailure(value)
      ? { position: { id, ...rowFailure(value, row, index) }, byRegime: [], warnings: [] }
      : value;
  });
}

export const isValued = (position: PositionValue): position is ValuedPosition => !isFailure(position);

/** What the sum of the bars overstates: noise adds within a seed, and in squares across seeds. */
function cancelled(values: TodayValue[], which: number): number {
  const bySeed = new Map<number, number>();
  for (const { noise } of values)
    if (noise) bySeed.set(noise.seed, (bySeed.get(noise.seed) ?? 0) + noise.amounts[which]);
  const sums = [...bySeed.values()];
  return sumOf(sums, (sum) => sum) - Math.hypot(...sums);
}

export function bookValue(values: TodayValue[], { currencies: [{ name }] }: Market): BookValue & { currency?: string } {
  const valued = values.map(({ position }) => position).filter(isValued);
  return {
    value: sumOf(valued, ({ value }) => value),
    errorEstimate: sumOf(valued, ({ errorEstimate }) => errorEstimate) - cancelled(values, 0),
    isComplete: valued.length === values.length,
    ...(name && { currency: name }),
  };
}

export function valueByRegime(values: TodayValue[], { model }: Market): Risk['byRegime'] {
  const isComplete = values.every(({ position }) => isValued(position));
  return regimeNames(model).map((name, k) => ({
    name,
    value: sumOf(values, ({ byRegime }) => byRegime[k]?.value ?? 0),
    errorEstimate: sumOf(values, ({ byRegime }) => byRegime[k]?.error ?? 0) - cancelled(values, k + 1),
    isComplete,
  }));
}

/** Without the figures that would set each position's warning apart. */
function bookWordsFor(warning: Warning): string {
  return warning.code === 'tolerance-missed' ? 'The tolerance was not reached' : wordsFor(warning);
}

export function bookWarnings(values: TodayValue[]): string[] {
  const seen = new Set<string>();
  const repeated = new Set(values.map(({ position }) => position.id).filter((id) => seen.has(id) || !seen.add(id)));
  const notes = values.flatMap(({ position, warnings, remark }): [string, string][] => {
    if (!isValued(position)) return [[position.id, 'The totals are incomplete: they leave out positions that failed']];
    const texts = [...(position.isExpired ? ['Expired trades are worth 0'] : []), ...warnings.map(bookWordsFor)];
    return texts.concat(remark ?? []).map((text) => [position.id, text]);
  });
  return [
    ...groupedWarnings(notes),
    ...(repeated.size > 0 ? [`Some ids are used more than once (${someOf([...repeated])}).`] : []),
  ];
}
