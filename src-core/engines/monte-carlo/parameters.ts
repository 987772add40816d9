// Every number of a problem that a simulated price depends on smoothly, in one list. The simulator gives the adjoint of
// each, so the slope along any move is the product of those with the change in this list.
import { SAME_MOMENT } from '../../dates/days.ts';
import { extremeStates, logDrifts, type Dynamics } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { mapCovariance, type Matrix } from '../../numerics/matrix.ts';
import type { Design } from './design.ts';
import { periodsOf, type Node } from './nodes.ts';

/** Each method gives the place in `values` of the first number that it adds. */
export class Parameters {
  readonly values: number[] = [];

  numbers(values: number[]): number {
    const place = this.values.length;
    for (const value of values) this.values.push(value);
    return place;
  }

  /** Each number twice, as the payoffs work on two paths. */
  variables(values: number[]): number {
    if (this.values.length % 2) this.values.push(0);
    const place = this.values.length;
    for (const value of values) this.values.push(value, value);
    return place;
  }
}

export interface ModelPlaces {
  logSpots: number;
  /** For each period: its states' records. */
  coefficients: number[];
  /** The same again for the periods of the quiet steps, which so have adjoints of their own. */
  firstCoefficients: number[];
  /** For each node that has any. */
  drops: (number | undefined)[];
}

/** Doubles in a record, and where its covariance starts. `assembly/records.ts` has the layout. */
export const covarianceAt = (assets: number): number => 1 + 3 * assets;
export const recordSize = (assets: number): number => covarianceAt(assets) + (assets * (assets + 1)) / 2;

function recordsOf(dynamics: Dynamics, coordinates: Matrix): number[] {
  const states = extremeStates(dynamics);
  const chain = dynamics.kind === 'chain' ? dynamics : { kind: 'chain' as const, states, generator: [] };
  return states.flatMap(({ rate, growth, covariance }, k) => [
    -rate,
    ...logDrifts(chain, k),
    ...growth,
    ...covariance.map((row, i) => row[i]),
    ...mapCovariance(coordinates, covariance).flatMap((row, i) => row.slice(0, i + 1)),
  ]);
}

export function addModel(
  parameters: Parameters,
  problem: Problem,
  nodes: Node[],
  { coordinates, quietSteps }: Design,
): ModelPlaces {
  const { spots, drops } = problem;
  let next = 0;
  const dropsUntil = ({ time, isBeforeDrops }: Node): number | undefined => {
    if (isBeforeDrops || !(drops[next]?.time <= time + SAME_MOMENT)) return undefined;
    const [logsKept, cash] = [spots.map(() => 0), spots.map(() => 0)];
    for (; drops[next]?.time <= time + SAME_MOMENT; next++) {
      const { asset, proportion, amount } = drops[next];
      logsKept[asset] += Math.log1p(-proportion);
      cash[asset] = cash[asset] * (1 - proportion) + amount;
    }
    return parameters.variables([...logsKept, ...cash]);
  };
  const periods = periodsOf(problem, nodes);
  const records = periods.map(({ dynamics }) => recordsOf(dynamics, coordinates));
  const quietUntil = nodes[Math.max(0, quietSteps - 1)].time;
  const whileQuiet = records.filter((_, k) => k === 0 || periods[k - 1].end < quietUntil - SAME_MOMENT);
  return {
    logSpots: parameters.variables(spots.map(Math.log)),
    coefficients: nodes.length > 1 ? records.map((record) => parameters.numbers(record)) : [],
    firstCoefficients: whileQuiet.map((record) => parameters.numbers(record)),
    drops: nodes.map(dropsUntil),
  };
}
