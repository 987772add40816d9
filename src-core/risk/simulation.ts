// Draws the market at a horizon from its own model. Each path has its own random numbers, so any can be drawn alone.
import { logDrifts, type Chain } from '../domain/dynamics.ts';
import type { CorrelationProcess, Model, PairModel } from '../domain/model-schema.ts';
import { correlationBounds, processOf, startWeights } from '../domain/model.ts';
import { dynamicsOver } from '../market/dynamics.ts';
import { marketOf } from '../market/market.ts';
import { choleskyInPlace, clamp, matrixOf, pairsOf, type Matrix } from '../numerics/matrix.ts';
import { normalQuantile } from '../numerics/normal.ts';
import type { BookMarket, Scenario } from './inputs.ts';
import { namesOf } from './market.ts';
import { nearestCorrelation } from './nearest-correlation.ts';

export interface Simulation {
  years: number;
  seed: number;
  /** The numbers of the paths wanted, from 0. */
  paths: number[];
}

type Uniform = () => number;
type Draw = (uniform: Uniform) => { logMoves: number[] } & Pick<Scenario, 'regime' | 'correlation'>;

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

function factorOf(covariance: Matrix): Float64Array {
  const factor = Float64Array.from(covariance.flat());
  choleskyInPlace(factor, covariance.length);
  return factor;
}

function addDiffusion(
  logMoves: number[],
  drifts: number[],
  factor: Float64Array,
  years: number,
  uniform: Uniform,
): void {
  const shocks = logMoves.map(() => Math.sqrt(years) * normalQuantile(uniform()));
  drifts.forEach((drift, i) => {
    logMoves[i] += drift * years;
    for (let j = 0; j <= i; j++) logMoves[i] += factor[i * shocks.length + j] * shocks[j];
  });
}

/** Exact: exponential times between switches, and Gaussian moves given the time spent in each regime. */
function chainDraw(market: BookMarket, model: Model, years: number): Draw {
  const { underlyings } = market;
  const chain = dynamicsOver(marketOf(market), { assets: [...underlyings.keys()], currency: 0 }, 0, years) as Chain;
  const { states, generator, jumps } = chain;
  const drifts = states.map((_, k) => logDrifts(chain, k));
  const factors = states.map(({ covariance }) => factorOf(covariance));
  const start = startWeights(model);
  return (uniform) => {
    const logMoves = underlyings.map(() => 0);
    const spent = states.map(() => 0);
    let state = choose(start, uniform);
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
    return { logMoves, ...(model.type === 'regime-switching' && { regime: state + 1 }) };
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
function pairDraw(market: BookMarket, model: PairModel, years: number): Draw {
  const { vols } = model;
  const names = namesOf(market);
  const pairs = pairsOf([...names.keys()]).flatMap(([i, j]) => {
    const process = processOf(model, names[i], names[j]);
    return process ? [{ i, j, process }] : [];
  });
  const drifts = market.underlyings.map(({ dividendYield = 0 }, i) => market.rate - dividendYield - vols[i] ** 2 / 2);
  return (uniform) => {
    const averages = matrixOf(names.length, (i, j) => Number(i === j));
    const changes = pairs.map(({ i, j, process }) => {
      const { last, average } = correlationPath(process, years, uniform);
      averages[i][j] = averages[j][i] = average;
      return [`${names[i]}/${names[j]}`, last - process.correlation];
    });
    const valid = nearestCorrelation(averages);
    const logMoves = names.map(() => 0);
    addDiffusion(
      logMoves,
      drifts,
      factorOf(matrixOf(names.length, (i, j) => valid[i][j] * vols[i] * vols[j])),
      years,
      uniform,
    );
    return { logMoves, correlation: Object.fromEntries(changes) };
  };
}

export function simulatedScenarios(market: BookMarket, { years, seed, paths }: Simulation): Scenario[] {
  const { model, underlyings } = market;
  const draw =
    model.type === 'stochastic-correlation' ? pairDraw(market, model, years) : chainDraw(market, model, years);
  return paths.map((path) => {
    const { logMoves, ...state } = draw(uniformsOf(seed, path));
    // A spot that has all but vanished must still be above zero.
    const moves = logMoves.map((move, i) => [underlyings[i].name, Math.max(1e-12 - 1, Math.expm1(move))]);
    return { name: `Path ${path + 1}`, spot: Object.fromEntries(moves), days: 365 * years, ...state };
  });
}
