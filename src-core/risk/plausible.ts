// The joint moves of a market that lie within some standard deviations. A move is a point whose coordinates are
// independent and standard: one for each underlying that is held, then the vols', then the correlations'. A switch of regime
// uses up the deviations at which a normal tail is as likely as the switch.
import { TRADING_DAYS } from '../calibration/data.ts';
import { correlationMatrix, processOf, regimeNames, regimesOf, startWeights } from '../domain/model.ts';
import type { Market } from '../market/market.ts';
import { averageOf } from '../market/steps.ts';
import { transitionOver } from '../numerics/markov.ts';
import { matrixOf, type Matrix } from '../numerics/matrix.ts';
import { normalQuantile } from '../numerics/normal.ts';
import type { Plausibility, Scenario } from './inputs.ts';
import { factorOf } from './regime-filter.ts';
import { sumOf } from './totals.ts';

export interface Region {
  /** Of the regime that it ends in, or of staying. */
  name: string;
  /** The deviations that the switch takes, and those that it leaves. */
  cost: number;
  radius: number;
  dimensions: number;
  scenarioAt(point: number[]): Scenario;
}

/** One deviation over a year, of all vols together and of all correlations. They are judgements, which the user may change. */
const YEARLY = { vol: 0.15, correlation: 0.4 };

export function withDefaults(given: Partial<Plausibility>): Plausibility {
  const { deviations = 3, horizonDays = 10 } = given;
  const root = Math.sqrt(horizonDays / TRADING_DAYS);
  const [vol, correlation] = [YEARLY.vol, YEARLY.correlation].map((size) => Number((size * root).toPrecision(2)));
  return {
    deviations,
    horizonDays,
    volMove: given.volMove ?? vol,
    correlationMove: given.correlationMove ?? correlation,
  };
}

function covariancesOver(market: Market, places: number[], years: number): Matrix[] {
  const { model, underlyings } = market;
  return regimesOf(model).map((regime) => {
    const all = correlationMatrix(regime);
    return matrixOf(places.length, (a, b) => {
      const [i, j] = [places[a], places[b]];
      const isPaired = i !== j && model.type === 'stochastic-correlation';
      const correlation = isPaired
        ? (processOf(model, underlyings[i].name, underlyings[j].name)?.correlation ?? 0)
        : all[i][j];
      const scale = averageOf(0, years, underlyings[i].volScale, underlyings[j].volScale);
      return years * scale * correlation * regime.vols[i] * regime.vols[j];
    });
  });
}

/** Staying comes first. A switch is half-way through the horizon, and brings its jump from the likeliest regime. */
export function regionsOf(market: Market, places: number[], plausibility: Plausibility): Region[] {
  const { deviations, horizonDays, volMove, correlationMove } = plausibility;
  const { model, underlyings } = market;
  const [years, weights] = [horizonDays / TRADING_DAYS, startWeights(model)];
  const covariances = covariancesOver(market, places, years);
  const regionOf = (name: string, cost: number, to?: number, jumps?: number[]): Region => {
    const shares = weights.map((weight, k) => (to === undefined ? weight : (weight + Number(k === to)) / 2));
    const factor = factorOf(
      matrixOf(places.length, (a, b) => sumOf(shares, (share, k) => share * covariances[k][a][b])),
    );
    const moveOf = (point: number[], a: number): number =>
      Math.expm1(sumOf(point.slice(0, a + 1), (x, b) => factor[a * places.length + b] * x) + (jumps?.[places[a]] ?? 0));
    const rounded = (size: number): number => Number(size.toFixed(4));
    return {
      name,
      cost,
      radius: Math.sqrt(deviations ** 2 - cost ** 2),
      dimensions: places.length + 2,
      scenarioAt: (point) => ({
        name: 'Reverse stress',
        spot: Object.fromEntries(
          places.map((place, a) => [underlyings[place].name, Math.max(-0.9999, rounded(moveOf(point, a)))]),
        ),
        vol: rounded(volMove * point[places.length]),
        correlation: Math.max(-1.99, Math.min(1.99, rounded(correlationMove * point[places.length + 1]))),
        ...(to !== undefined && { regime: to + 1 }),
      }),
    };
  };
  if (model.type !== 'regime-switching') return [regionOf('No switch', 0)];
  const [transition, likeliest] = [transitionOver(model.generator, years), weights.indexOf(Math.max(...weights))];
  const switches = regimeNames(model).flatMap((name, to) => {
    const chance = sumOf(weights, (weight, from) => weight * transition[from][to]);
    const cost = chance >= 0.5 ? 0 : chance > 0 ? -normalQuantile(chance) : Infinity;
    return weights[to] < 1 && cost <= deviations ? [regionOf(name, cost, to, model.switchJumps?.[likeliest][to])] : [];
  });
  return [regionOf('No switch', 0), ...switches];
}
