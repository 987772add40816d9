// Two bounds on the value of a choice, from paths that the policy was not fitted to. Following the policy gives one. The
// other is the dual of Rogers (2002) and of Haugh and Kogan (2004): the best that hindsight could do, less a martingale.
import { sizeOf, withDynamics, type Problem } from '../../domain/problem.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { correlationSteps, endWeight } from '../monte-carlo/correlation.ts';
import { isBridged } from '../monte-carlo/nodes.ts';
import { overReplicates, REPLICATES } from '../monte-carlo/simulation.ts';
import { fieldOf, poolsFor, walked } from './crowds.ts';
import { hasRidges } from './legs.ts';
import type { Policy } from './policy.ts';
import type { Crowd } from './walk.ts';

/** Of the trade's size: what single precision, and the kernels' quick exponential, can be off by. */
const ROUNDING = 2e-6;

/**
 * With dates h apart, exercise overshoots a smooth boundary, and loses a quarter of what waiting h more would (Siegmund,
 * 1985). After a jump across it, or on few dates, it loses about half.
 */
const WAITING_SHARE = 0.6;
/** The band at a ridge is right if the value falls alike on both sides. If not, it errs either way by up to about this share. */
const RIDGE_SHARE = 0.1;

const FIELDS = ['policy', 'dual', 'waiting'] as const;

/** The sums over the paths from one starting regime, for each replicate. */
export class Tally {
  paths = 0;
  private readonly sums = FIELDS.map(() => new Float64Array(REPLICATES));

  add(fields: Float64Array[], starts: number[], start: number): void {
    this.paths += starts.filter((own) => own === start).length;
    fields.forEach((values, k) =>
      values.forEach((value, path) => {
        if (starts[path % starts.length] === start) this.sums[k][Math.floor(path / starts.length)] += value;
      }),
    );
  }

  /** Over the trade's size. */
  meanOf(field: (typeof FIELDS)[number]): Estimate {
    return overReplicates([...this.sums[FIELDS.indexOf(field)]].map((sum) => sum / this.paths));
  }
}

export function crowdFor(policy: Policy, starts: number[], tries: number, seed: number, stream: number): Crowd {
  return { replicates: REPLICATES, starts, tries, blocks: poolsFor(policy, starts.length, tries).blocks, seed, stream };
}

/** Adds a crowd to the tallies of the regimes that it starts in. */
export function tallyCrowd(policy: Policy, crowd: Crowd, tallies: Tally[]): void {
  const walk = walked(policy.model, policy, crowd);
  const fields = FIELDS.map((field) => fieldOf(walk, field));
  for (const start of new Set(crowd.starts)) tallies[start].add(fields, crowd.starts, start);
}

/** What steps in time may leave, over the trade's size: the bridges of a continuous level, and a correlation's slices. */
export function stepBias(policy: Policy, crowd: Crowd): number {
  const { model, legs } = policy;
  const { dynamics, maturity } = model;
  if (dynamics.kind === 'chain' && !isBridged(model)) return ROUNDING;
  const base = fieldOf(walked(model, policy, crowd), 'policy');
  const changeOn = (problem: Problem, isCoarse: boolean): number => {
    const other = fieldOf(walked(problem, policy, { ...crowd, isCoarse }), 'policy');
    const size = crowd.starts.length;
    const { value, error } = overReplicates(
      vectorOf(REPLICATES, (replicate) =>
        crowd.starts.reduce((sum, _, k) => sum + (other[replicate * size + k] - base[replicate * size + k]) / size, 0),
      ),
    );
    // With one standard error of the change, which is a third of its 99% half-width.
    return Math.abs(value) + error / 3;
  };
  // A bridge's error falls in proportion to its length, so it is about what doubling the length changes.
  const ofBridges = isBridged(model) ? changeOn(model, true) : 0;
  if (dynamics.kind === 'chain') return ROUNDING + ofBridges;
  // Both the slices and the draw of a node keep the mean, so they only misjudge a share of what randomness adds: the variance
  // that a slice misses, and a first-order term each for the slices' and the legs' higher moments.
  const slices = 2 * correlationSteps(model);
  const share = 1 / endWeight(dynamics, maturity / slices) - 1 + 0.25 / slices + 0.2 / legs.length;
  const frozen = withDynamics(model, (own) => (own.kind === 'jacobi' ? { ...own, vol: 0 } : own));
  return ROUNDING + ofBridges + share * changeOn(frozen, false);
}

/** In money. */
export interface Bounded {
  /** On the value of holding on today. */
  bounds: [lower: number, upper: number];
  /** The parts of the width that more paths, a better martingale and more dates would each narrow. */
  sampling: number;
  gap: number;
  betweenDates: number;
}

export function boundsOf(problem: Problem, tally: Tally, bias: number): Bounded {
  const size = sizeOf(problem);
  const [policy, dual, waiting] = FIELDS.map((field) => tally.meanOf(field));
  const [low, high] = problem.note ? [dual, policy] : [policy, dual];
  // The replicates cannot show an event too rare for any of them to have met, in any of their blocks. Each path tries
  // over a hundred moves on each leg, so this is a twentieth of a plain path's allowance.
  const unseen = 0.01 / (tally.paths * REPLICATES);
  const lost = problem.exercise === 'american' ? Math.max(0, waiting.value) : 0;
  const [overpaid, betweenDates] = hasRidges(problem)
    ? [RIDGE_SHARE * lost, RIDGE_SHARE * lost]
    : [0, WAITING_SHARE * lost];
  const [lower, upper] = [
    low.value - low.error - unseen - bias - overpaid,
    high.value + high.error + unseen + bias + betweenDates,
  ].map((share) => share * size);
  return {
    bounds: [lower, upper],
    sampling: (low.error + high.error + 2 * unseen) * size,
    gap: (high.value - low.value) * size,
    betweenDates: (betweenDates + overpaid) * size,
  };
}
