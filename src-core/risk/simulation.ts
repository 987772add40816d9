// Draws paths of the market from its own model. Each path has its own random numbers, so any can be drawn alone.
import type { CorrelationProcess, PairModel } from '../domain/model-schema.ts';
import { correlationBounds, processOf, startWeights } from '../domain/model.ts';
import type { Shift } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
import { averageOf } from '../market/steps.ts';
import { clamp, matrixOf, pairsOf } from '../numerics/matrix.ts';
import { normalQuantile } from '../numerics/normal.ts';
import { chainSteps, factorOf } from './chain-steps.ts';
import { nearestCorrelation } from './nearest-correlation.ts';
import type { Drawn } from './paths.ts';

type Uniform = () => number;
type Draw = (uniform: Uniform) => Omit<Drawn, 'name'>;

const CORRELATION_STEPS_A_YEAR = 1000;
const MOST_CORRELATION_STEPS = 250;

/** The finaliser of MurmurHash3. */
function scramble(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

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

function addDiffusion(
  logMoves: number[],
  drifts: number[],
  factor: Float64Array,
  years: number,
  uniform: Uniform,
): void {
  const [size, root] = [logMoves.length, Math.sqrt(years)];
  for (let j = 0; j < size; j++) {
    const shock = root * normalQuantile(uniform());
    logMoves[j] += drifts[j] * years;
    for (let i = j; i < size; i++) logMoves[i] += factor[i * size + j] * shock;
  }
}

/** Exact: exponential times between switches, and Gaussian moves given the time spent in each regime. */
function chainDraw(market: Market, times: number[]): Draw {
  const { underlyings, model } = market;
  const steps = chainSteps(market, [...underlyings.keys()], times);
  const start = startWeights(model);
  const certainly = matrixOf(start.length, (i, j) => Number(i === j));
  return (uniform) => {
    const logMoves = underlyings.map(() => 0);
    let state = choose(start, uniform);
    const [growth, chances] = [[growthOf(logMoves)], [certainly[state]]];
    const spent = start.map(() => 0);
    for (const { years, generator, jumps, drifts, factors } of steps) {
      spent.fill(0);
      for (let left = years; ;) {
        const stay = generator[state][state] < 0 ? Math.log(uniform()) / generator[state][state] : Infinity;
        spent[state] += Math.min(stay, left);
        left -= stay;
        if (left <= 0) break;
        const next = choose(generator[state], uniform);
        jumps?.[state][next].forEach((jump, i) => (logMoves[i] += jump));
        state = next;
      }
      spent.forEach((time, k) => time > 0 && addDiffusion(logMoves, drifts[k], factors[k], time, uniform));
      growth.push(growthOf(logMoves));
      chances.push(certainly[state]);
    }
    return { growth, ...(model.type === 'regime-switching' && { chances, regime: state + 1 }) };
  };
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
function pairDraw(market: Market, model: PairModel, times: number[]): Draw {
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
      const [noise, none] = [vols.map(() => 0), vols.map(() => 0)];
      addDiffusion(noise, none, factor, years, uniform);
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

/** Under the measure of the market's currency. Gives the path of each number, from 0. */
export function simulated(market: Market, times: number[], seed: number): (path: number) => Drawn {
  const { model } = market;
  const draw = model.type === 'stochastic-correlation' ? pairDraw(market, model, times) : chainDraw(market, times);
  return (path) => ({ name: `Path ${path + 1}`, ...draw(uniformsOf(seed, path)) });
}
