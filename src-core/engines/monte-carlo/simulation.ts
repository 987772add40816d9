// Randomised quasi-Monte Carlo: independent scramblings of one Sobol sequence, whose means are independent estimates.
import { dot, meanOf, vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { GROUPS } from '../greek-errors.ts';
import { BATCH, pathKernels } from './kernels/instance.ts';
import { load, type Program } from './program.ts';

export const REPLICATES = 32;
/** Student's t at 99% with 29 degrees of freedom is 2.756; a tenth more allows for stopping when the interval is small. */
const CRITICAL_VALUE = 3.03;
/**
 * The replicates cannot show an event too rare for any of them to have met. At 99% its chance is below 4.6 over the paths,
 * and it is taken to pay a twentieth of the payoff's size: this is the product.
 */
export const UNSEEN = 0.2;
/** The discounted payoff, and the two controls. */
const PARTS = 3;

/** The mean of one estimate from each replicate, with its 99% half-width. */
export function overReplicates(means: number[]): Estimate {
  const value = means.reduce((sum, mean) => sum + mean) / REPLICATES;
  const squares = means.reduce((sum, mean) => sum + (mean - value) ** 2, 0);
  return { value, error: CRITICAL_VALUE * Math.sqrt(squares / (REPLICATES * (REPLICATES - 1))) };
}

/** One program, from one starting regime. */
export interface Run {
  program: Program;
  start: number;
  seed: number;
}

export class Simulation {
  private readonly run: Run;
  private readonly sums: Float64Array[];
  private points = 0;

  constructor(run: Run) {
    this.run = run;
    this.sums = vectorOf(REPLICATES, () => new Float64Array(run.program.totals));
  }

  /** Carries every replicate on to this many points, a whole number of batches. */
  extendTo(points: number): this {
    const { program, start, seed } = this.run;
    const { totals } = load(program, false);
    const hasControls = Number(program.payoff.controls.some(Boolean));
    this.sums.forEach((sums, replicate) => {
      totals.fill(0);
      pathKernels().simulate(seed, replicate, start, this.points / BATCH, points / BATCH, hasControls);
      sums.forEach((sum, part) => (sums[part] = sum + totals[2 * part] + totals[2 * part + 1]));
    });
    this.points = points;
    return this;
  }

  private centred(total: number): { mean: number; residuals: number[] } {
    const means = this.meansOf(total);
    const mean = meanOf(means);
    return { mean, residuals: means.map((value) => value - mean) };
  }

  /** Of one of the kernels' totals, with its 99% half-width. */
  meanOf(total: number): Estimate {
    return overReplicates(this.meansOf(total));
  }

  /** One for each replicate. */
  meansOf(total: number): number[] {
    return this.sums.map((sums) => sums[total] / this.points);
  }

  /** The mean payoff in each of `GROUPS` groups of the replicates. */
  groupMeans(): number[] {
    const [means, size] = [this.meansOf(0), REPLICATES / GROUPS];
    return vectorOf(GROUPS, (group) => meanOf(means.slice(group * size, (group + 1) * size)));
  }

  /** The price less another's that was drawn from the same points. */
  differenceFrom(other: Simulation): Estimate {
    const theirs = other.meansOf(0);
    return overReplicates(this.meansOf(0).map((mean, replicate) => mean - theirs[replicate]));
  }

  /** The price and its 99% half-width, after regressing the replicates on their controls. */
  estimate(): Estimate {
    const [target, ...controls] = vectorOf(PARTS, (part) => this.centred(part));
    const { geometric } = this.run.program.payoff;
    const exact = geometric?.prices();
    if (exact) controls[1].mean -= exact[this.run.start];
    else if (geometric) controls.pop();
    let leverage = 1 / REPLICATES;
    const spreads = controls.map(({ residuals }) => dot(residuals, residuals));
    const negligible = 1e-16 * (target.mean ** 2 + dot(target.residuals, target.residuals));
    controls.forEach((control, k) => {
      const spread = dot(control.residuals, control.residuals);
      if (spread <= negligible + 1e-10 * spreads[k]) return;
      leverage += control.mean ** 2 / spread;
      for (const other of [target, ...controls.slice(k + 1)]) {
        const slope = dot(other.residuals, control.residuals) / spread;
        other.mean -= slope * control.mean;
        other.residuals = other.residuals.map((value, i) => value - slope * control.residuals[i]);
      }
    });
    const variance = dot(target.residuals, target.residuals) / (REPLICATES - PARTS);
    return { value: target.mean, error: CRITICAL_VALUE * Math.sqrt(variance * leverage) };
  }
}

/** [spots][replicate]: the sum of the payoffs from each set of modelled spots, all on the same stretch of points. */
export function sumsFrom({ program, start, seed }: Run, from: number, to: number, allSpots: number[][]): number[][] {
  const { memory } = load(program, false);
  const count = allSpots.length;
  const [spots, target] = [memory.store(allSpots.flat().map(Math.log)), memory.allocate(2 * count)];
  const isScaled = Number(program.problem.drops.every(({ amount }) => amount === 0));
  const [lanes, sums] = [memory.view(target, 2 * count), allSpots.map((): number[] => [])];
  for (let replicate = 0; replicate < REPLICATES; replicate++) {
    lanes.fill(0);
    pathKernels().simulateFrom(seed, replicate, start, from / BATCH, to / BATCH, spots, count, isScaled, target);
    sums.forEach((own, k) => own.push(lanes[2 * k] + lanes[2 * k + 1]));
  }
  return sums;
}

/**
 * The price's slope in each of the program's parameters, from each of `GROUPS` stretches of one sequence of points. One
 * long sequence fills space better than many short ones, so the spread of the stretches overstates the error of their mean.
 */
export function adjointsOf({ program, start, seed }: Run, paths: number): Float64Array[] {
  const batches = Math.max(1, paths / (GROUPS * BATCH));
  return vectorOf(GROUPS, (group) => {
    const { adjoints } = load(program, true);
    pathKernels().simulate(seed, REPLICATES, start, group * batches, (group + 1) * batches, 0);
    pathKernels().passBackTable();
    return adjoints.map((sum) => sum / (batches * BATCH));
  });
}
