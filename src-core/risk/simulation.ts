// Draws paths of the market from its own model. A path depends only on the seed and its number.
// The path simulator draws them, but for correlations that each move on their own, which it cannot.
import type { CorrelationProcess, PairModel } from '../domain/model-schema.ts';
import { correlationBounds, processOf, startWeights } from '../domain/model.ts';
import { simulatePaths, type Law } from '../engines/monte-carlo/paths.ts';
import { dynamicsUntil } from '../market/dynamics.ts';
import type { Shift } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
import { averageOf } from '../market/steps.ts';
import { clamp, matrixOf, pairsOf } from '../numerics/matrix.ts';
import { normalQuantile } from '../numerics/normal.ts';
import { nearestCorrelation } from '../numerics/nearest-correlation.ts';
import type { Drawn } from './outcome.ts';
import { factorOf } from './regime-filter.ts';

type Uniform = () => number;
type Draw = Omit<Drawn, 'name'>;

const CORRELATION_STEPS_A_YEAR = 1000;
const MOST_CORRELATION_STEPS = 250;

/** The finaliser of MurmurHash3. */
function scramble(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** Hashed from a counter, as in the path simulator: a generator's stream cannot start at any path without those before it. */
function uniformsOf(seed: number, path: number): Uniform {
  const key = scramble(scramble(seed + 0x9e3779b9) + path);
  let counter = scramble(key ^ seed);
  return () => ((scramble(scramble((counter = (counter + 0x9e3779b9) | 0)) ^ key) >>> 0) + 0.5) / 2 ** 32;
}

/** An index, with chances in proportion to the positive weights. */
function choose(weights: number[], uniform: Uniform): number {
  let left = uniform() * weights.reduce((sum, weight) => sum + Math.max(0, weight), 0);
  const chosen = weights.findIndex((weight) => weight > 0 && (left -= weight) <= 0);
  return chosen >= 0 ? chosen : weights.findLastIndex((weight) => weight > 0);
}

/** Never quite zero, so that every return is finite. */
const growthOf = (logMoves: number[]): number[] => logMoves.map((move) => Math.exp(Math.max(-600, move)));

function noiseOver(years: number, factor: Float64Array, size: number, uniform: Uniform): number[] {
  const noise = new Array<number>(size).fill(0);
  for (let j = 0; j < size; j++) {
    const shock = Math.sqrt(years) * normalQuantile(uniform());
    for (let i = j; i < size; i++) noise[i] += factor[i * size + j] * shock;
  }
  return noise;
}

function chainDraws(market: Market, times: number[], seed: number, paths: number[]): Draw[] {
  const { underlyings, model } = market;
  const exposure = { assets: [...underlyings.keys()], currency: 0 };
  const law: Law = (from, to) => dynamicsUntil(market.advanced(from), exposure, to - from);
  const weights = startWeights(model);
  const certainly = matrixOf(weights.length, (i, j) => Number(i === j));
  const wanted = paths.map((path) => ({ path, start: choose(weights, uniformsOf(seed, path)) }));
  return simulatePaths(law, times, seed, wanted).map(({ logPrices, regimes }) => ({
    growth: logPrices.map(growthOf),
    ...(model.type === 'regime-switching' && {
      chances: regimes.map((regime) => certainly[regime]),
      regime: regimes[regimes.length - 1] + 1,
    }),
  }));
}

function correlationPath(
  process: CorrelationProcess,
  years: number,
  uniform: Uniform,
): { last: number; average: number } {
  const { meanReversion, longRunCorrelation, correlationVol } = process;
  const [lower, upper] = correlationBounds(process);
  const steps = Math.min(MOST_CORRELATION_STEPS, Math.ceil(years * CORRELATION_STEPS_A_YEAR));
  const pull = (meanReversion * years) / steps;
  const noise = correlationVol * Math.sqrt((years / steps) * (pull > 0 ? -Math.expm1(-2 * pull) / (2 * pull) : 1));
  let [last, average] = [process.correlation, 0];
  for (let step = 0; step < steps; step++) {
    const mean = longRunCorrelation + (last - longRunCorrelation) * Math.exp(-pull);
    const next = clamp(
      mean + noise * Math.sqrt((last - lower) * (upper - last)) * normalQuantile(uniform()),
      lower,
      upper,
    );
    average += (last + next) / (2 * steps);
    last = next;
  }
  return { last, average };
}

/** Each pair's correlation moves on its own. The spots are Gaussian given the nearest valid matrix to their averages. */
function pairDraw(market: Market, model: PairModel, times: number[]): (uniform: Uniform) => Draw {
  const { underlyings, currencies } = market;
  const pairs = pairsOf([...underlyings.keys()]).flatMap(([i, j]) => {
    const process = processOf(model, underlyings[i].name, underlyings[j].name);
    return process ? [{ i, j, process }] : [];
  });
  const steps = times.slice(1).map((to, k) => ({
    years: to - times[k],
    carries: underlyings.map((_, i) => market.carry(i, times[k], to)),
    vols: underlyings.map(({ volScale }, i) => model.vols[i] * Math.sqrt(averageOf(times[k], to, volScale, volScale))),
  }));
  return (uniform) => {
    const averages = matrixOf(underlyings.length, (i, j) => Number(i === j));
    const shifts = pairs.map(({ i, j, process }): Shift => {
      const { last, average } = correlationPath(process, times[times.length - 1], uniform);
      averages[i][j] = averages[j][i] = average;
      return [{ kind: 'correlation', pair: [i, j] }, last - process.correlation];
    });
    const valid = nearestCorrelation(averages);
    const factor = factorOf(valid);
    const logMoves = underlyings.map(() => 0);
    const growth = [growthOf(logMoves)];
    for (const { years, carries, vols } of steps) {
      const noise = noiseOver(years, factor, vols.length, uniform);
      underlyings.forEach(({ currency }, i) => {
        const { fx } = currencies[currency];
        const quanto = fx === undefined ? 0 : valid[i][fx] * vols[i] * vols[fx];
        logMoves[i] += (carries[i] - quanto - vols[i] ** 2 / 2) * years + vols[i] * noise[i];
      });
      growth.push(growthOf(logMoves));
    }
    return { growth, shifts };
  };
}

/** Under the measure of the market's currency. `paths` are their numbers, from 0. */
export function simulated(market: Market, times: number[], seed: number, paths: number[]): Drawn[] {
  const { model } = market;
  const draws =
    model.type === 'stochastic-correlation'
      ? paths.map((path) => uniformsOf(seed, path)).map(pairDraw(market, model, times))
      : chainDraws(market, times, seed, paths);
  return draws.map((draw, k) => ({ name: `Path ${paths[k] + 1}`, ...draw }));
}
