// Samples the path of the regime or the correlation. All that a European payoff needs of it is the share of time in
// each state and the sum of the jumps.
import { extremeStates, type Chain, type Dynamics, type JacobiProcess } from '../../domain/dynamics.ts';
import { clamp } from '../../numerics/matrix.ts';
import { normalQuantile } from '../../numerics/normal.ts';

export interface PathSummary {
  /** Over the model's `extremeStates`. */
  shares: Float64Array;
  jumps: Float64Array;
}

export type PathSampler = (uniform: () => number, into: PathSummary) => void;

/** Exact: exponential holding times, then a destination in proportion to the rates. */
function chainSampler({ generator, jumps }: Chain, maturity: number, start: number): PathSampler {
  const destinations = generator.map((row) => [...row.keys()].filter((to) => row[to] > 0));
  return (uniform, into) => {
    into.shares.fill(0);
    if (jumps) into.jumps.fill(0);
    for (let state = start, left = 1; ;) {
      const rates = generator[state];
      const stay = rates[state] < 0 ? Math.log(uniform()) / (rates[state] * maturity) : Infinity;
      into.shares[state] += Math.min(stay, left);
      left -= stay;
      if (left <= 0) return;
      const choices = destinations[state];
      let choice = 0;
      if (choices.length > 1) {
        let draw = -rates[state] * uniform();
        while (choice < choices.length - 1 && (draw -= rates[choices[choice]]) > 0) choice++;
      }
      if (jumps) for (let i = 0; i < into.jumps.length; i++) into.jumps[i] += jumps[state][choices[choice]][i];
      state = choices[choice];
    }
  };
}

/** (exp(-a t) - exp(-b t)) / (b - a), also where the two rates meet. */
function lagged(a: number, b: number, time: number): number {
  const gap = (b - a) * time;
  return Math.exp(-a * time) * time * (Math.abs(gap) < 1e-12 ? 1 : -Math.expm1(-gap) / gap);
}

/** The share of a step's integral that its two ends explain; the rest is taken at the long-run level. */
export function endWeight({ meanReversion }: JacobiProcess, stepLength: number): number {
  const half = (meanReversion * stepLength) / 2;
  return half > 0 ? Math.tanh(half) / half : 1;
}

/**
 * With the bounds mapped to -1 and 1, each step is sin(a + b Z) with a and b set to match the exact conditional mean and
 * variance, so it never leaves the range. Very near a bound, where no such a and b exist, it is a two-point law with
 * the same moments. The integral's rule is exact in the mean.
 */
function jacobiSampler(process: JacobiProcess, maturity: number, steps: number): PathSampler {
  const { meanReversion, vol, lower, upper } = process;
  const [today, longRun] = [process.today, process.longRun].map((rho) => (2 * rho - lower - upper) / (upper - lower));
  const length = maturity / steps;
  const squareDecay = 2 * meanReversion + vol * vol;
  const memory = Math.exp(-meanReversion * length);
  const [flat, linear, square] = [0, 1, 2].map((k) => vol * vol * lagged(k * meanReversion, squareDecay, length));
  const weight = endWeight(process, length) / (2 * steps);
  return (uniform, into) => {
    let [rho, average] = [today, longRun];
    for (let step = 0; step < steps; step++) {
      const gap = rho - longRun;
      const mean = longRun + gap * memory;
      const variance = Math.max(0, (1 - longRun * longRun) * flat - 2 * longRun * gap * linear - gap * gap * square);
      const room = (1 - mean * mean) ** 2 - 2 * variance;
      const draw = uniform();
      if (room > 0) {
        const damping = Math.min(1, mean * mean + Math.sqrt(room));
        rho = Math.sin(Math.asin(mean / Math.sqrt(damping)) + Math.sqrt(-Math.log(damping)) * normalQuantile(draw));
      } else {
        const bound = mean > 0 ? 1 : -1;
        const distance = bound - mean;
        const isOnBound = distance === 0 || (mean > 0 ? 1 - draw : draw) * (variance + distance * distance) < variance;
        rho = isOnBound ? bound : clamp(mean - variance / distance, -1, 1);
      }
      average += weight * (gap + rho - longRun);
    }
    into.shares[0] = (1 - average) / 2;
    into.shares[1] = (1 + average) / 2;
  };
}

export function pathSampler(dynamics: Dynamics, maturity: number, start: number, steps: number): PathSampler {
  return dynamics.kind === 'chain' ? chainSampler(dynamics, maturity, start) : jacobiSampler(dynamics, maturity, steps);
}

export function emptyPath(dynamics: Dynamics): PathSummary {
  const states = extremeStates(dynamics);
  return { shares: new Float64Array(states.length), jumps: new Float64Array(states[0].growth.length) };
}
