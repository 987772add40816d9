// Between the market's risk factors and an engine's moves: which are bumped, and what their slopes are called.
import { age } from '../contracts/age.ts';
import { pathOfFixings } from '../contracts/past.ts';
import { problemOf } from '../contracts/problem.ts';
import { maturityOf, type ResolvedTrade } from '../contracts/timeline.ts';
import { SAME_MOMENT } from '../dates/days.ts';
import { correlationBounds, hasValidCorrelation, regimesOf } from '../domain/model.ts';
import type { FactorGreek, Greeks } from '../domain/result.ts';
import { WIDEST_BUMP, type Bumps, type Move, type Sensitivities } from '../engines/sensitivities.ts';
import { curvesOf } from '../market/dynamics.ts';
import { narrowed } from '../market/exposure.ts';
import { shift, type RiskFactor } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
import { breaksOf, nodeAfter, type Steps } from '../market/steps.ts';
import { pairsOf, vectorOf } from '../numerics/matrix.ts';

export interface GreekPlan extends Bumps {
  /** `units` are the problem's. */
  named(sensitivities: Sensitivities, units: number[]): Greeks;
}

/** A factor, and the side that is open to it. */
type Bump = [factor: RiskFactor, side: number];

/** Regimes that cannot move the same way are bumped apart, and their slopes added. */
function correlationBumps(market: Market, pair?: [number, number]): Bump[] {
  const [up, down] = [1, -1].map((side) => {
    const { model } = shift(market, [[{ kind: 'correlation', pair }, 2 * side * WIDEST_BUMP]]);
    if (model.type !== 'stochastic-correlation') return regimesOf(model).map(hasValidCorrelation);
    const [[lower, upper], today = 0] = [correlationBounds(model), model.correlation];
    return [lower <= today && today <= upper];
  });
  const sides = up.map((isOpen, k) => Number(isOpen) - Number(down[k]));
  return [...new Set(sides)].map((side) => [
    { kind: 'correlation', pair, regimes: [...sides.keys()].filter((k) => sides[k] === side) },
    side,
  ]);
}

/** The nodes that matter up to the horizon. One flat number has none, and is bumped whole. */
function nodesOf(steps: Steps, horizon: number): (number | undefined)[] {
  if (!steps.labels) return [undefined];
  const first = nodeAfter(steps, 0);
  return vectorOf(nodeAfter(steps, horizon - 2 * SAME_MOMENT) - first + 1, (k) => first + k);
}

type Named = [label: Omit<FactorGreek, 'value'>, bumps: Bump[]];

/** For a market that holds the trade's factors alone. */
function bumpsByFactor({ market, timeline }: ResolvedTrade): Named[] {
  const { underlyings, currencies, model } = market;
  const { exposure } = timeline;
  // Escrowed dividends are discounted from their own dates, whatever the maturity.
  const lastPaid = underlyings.map(({ dividends }) => (market.isEscrowed && dividends.at(-1)?.time) || 0);
  const [maturity, curves] = [maturityOf(timeline), curvesOf(market, exposure)];
  const horizon = Math.max(maturity, ...lastPaid);
  const byNode = (label: Named[0], steps: Steps, until: number, bump: (node?: number) => Bump): Named[] =>
    nodesOf(steps, until).map((node) => [
      { ...label, ...(node !== undefined && { time: steps.labels?.[node] }) },
      [bump(node)],
    ]);
  const rates = currencies.flatMap(({ name, rate }, currency) =>
    curves.includes(rate)
      ? byNode({ kind: 'rate', name }, rate, horizon, (node) => [{ kind: 'rate', currency, node }, 0])
      : [],
  );
  const own = underlyings.flatMap(({ name, priceOf, dividendYield, dividends, volScale }, underlying): Named[] => {
    const isAsset = exposure.assets.includes(underlying);
    const isUsed = isAsset || (exposure.foreign?.fx === underlying && exposure.foreign.rate === undefined);
    const scaleBump = (node = 0): Bump => [
      { kind: 'volScale', underlying, node },
      Number(volScale.values[node] < WIDEST_BUMP),
    ];
    return [
      ...(isUsed && priceOf === undefined
        ? byNode({ kind: 'yield', name }, dividendYield, horizon, (node) => [{ kind: 'yield', underlying, node }, 0])
        : []),
      ...(isAsset && dividends.length > 0
        ? [[{ kind: 'dividends', name }, [[{ kind: 'dividends', underlying }, 0]]] satisfies Named]
        : []),
      ...(volScale.labels ? byNode({ kind: 'volScale', name }, volScale, maturity, scaleBump) : []),
    ];
  });
  const pairs =
    underlyings.length > 2 && model.type !== 'stochastic-correlation' ? pairsOf([...underlyings.keys()]) : [];
  const ofPairs = pairs.map((pair): Named => [
    { kind: 'correlation', name: underlyings[pair[0]].name, other: underlyings[pair[1]].name },
    correlationBumps(market, pair),
  ]);
  return [...rates, ...own, ...ofPairs];
}

function calmOf({ market, timeline }: ResolvedTrade): number {
  const maturity = maturityOf(timeline);
  const steps = [...curvesOf(market, timeline.exposure), ...market.underlyings.map(({ volScale }) => volScale)];
  const times = [
    ...timeline.events.map(({ time }) => time),
    timeline.americanFrom ?? 0,
    ...market.underlyings.map(({ dividends }) => dividends.at(0)?.time ?? 0),
    ...steps.flatMap((one) => breaksOf(one, maturity, true)),
  ];
  return times.reduce((first, time) => (time > 0 ? Math.min(first, time) : first), Infinity);
}

export function planGreeks(whole: ResolvedTrade, isByFactor: boolean): GreekPlan {
  const { market, exposure } = narrowed(whole.market, whole.timeline.exposure);
  const timeline = { ...whole.timeline, exposure };
  const { unfixed } = timeline;
  const { model, underlyings } = market;
  const vegas = underlyings.map((_, underlying): Bump[] => [
    [{ kind: 'vol', underlying }, Number(regimesOf(model).some(({ vols }) => vols[underlying] < WIDEST_BUMP))],
  ]);
  const rho: Bump[] = [[{ kind: 'rate', currency: exposure.currency }, 0]];
  const cega = underlyings.length > 1 ? correlationBumps(market) : undefined;
  const byFactor = isByFactor ? bumpsByFactor({ market, timeline }) : undefined;
  const bumps = [...vegas.flat(), ...rho, ...(cega ?? []), ...(byFactor?.flatMap(([, own]) => own) ?? [])];
  const kindOf = ({ kind }: RiskFactor): Move['kind'] => {
    if (kind === 'rate' || kind === 'yield') return 'rate';
    return kind === 'correlation' && model.type === 'stochastic-correlation' ? 'correlation-today' : 'other';
  };
  return {
    moves: bumps.map(([factor, side]) => ({
      kind: kindOf(factor),
      side,
      shifted: (by) => problemOf({ market: shift(market, [[factor, by]]), timeline }, isByFactor),
    })),
    later: (years) =>
      problemOf(
        { market: market.advanced(years), timeline: age(timeline, pathOfFixings(market), years).timeline },
        isByFactor,
      ),
    calm: calmOf({ market, timeline }),
    unfixed:
      unfixed?.events[0].kind === 'fix'
        ? problemOf({ market, timeline: { ...unfixed, exposure } }, isByFactor)
        : undefined,
    named({ delta, gamma, theta, slopes }, units) {
      const along = (own: Bump[]): number => own.reduce((sum, bump) => sum + slopes[bumps.indexOf(bump)], 0);
      return {
        delta: delta.map((slope, i) => slope * units[i]),
        gamma: gamma.map((row, i) => row.map((bend, j) => bend * units[i] * units[j])),
        vega: vegas.map(along),
        theta,
        rho: along(rho),
        ...(cega && { cega: along(cega) }),
        ...(byFactor && { byFactor: byFactor.map(([label, own]) => ({ ...label, value: along(own) })) }),
      };
    },
  };
}
