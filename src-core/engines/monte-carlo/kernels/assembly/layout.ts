// What the caller sets before a run. Everything but a count is a byte address; program.ts writes what is there.
/* eslint-disable prefer-const -- these are exported globals, which the caller writes */

/** Paths drawn together. A row holds one double for each. */
export const BATCH: usize = 16;
export const ROW: usize = BATCH * 8;

export let assets: usize = 0;
export let states: usize = 0;
export let stepCount: usize = 0;
/** From any number that the price depends on to the sum of its adjoints. */
export let mirror: usize = 0;
export let isRecording: bool = false;

export let dimensionCount: usize = 0;
/** The first few dimensions stay uniform, for the chain. */
export let uniformCount: usize = 0;
/** For each dimension: 32 direction numbers, the first batch of points, and then its row, two seeds and its offset. */
export let dimensions: usize = 0;
export let rotationCount: usize = 0;
/** Each is two rows, a cosine and a sine. */
export let rotations: usize = 0;
/** [step][coordinate] */
export let shockRows: usize = 0;
/** The chain's uniforms, or a normal for each slice of a stochastic correlation. */
export let stateRows: usize = 0;

export let steps: usize = 0;
/** [from]: the rate of leaving, and then the running sum of the chances of each destination. Zero under a Jacobi model. */
export let switching: usize = 0;
/** [from][to][asset], or zero. */
export let jumps: usize = 0;
/** Today's correlation and the long-run one, with the bounds mapped to -1 and 1. */
export let correlations: usize = 0;
/** [contrast][asset] */
export let contrasts: usize = 0;
export let logSpots: usize = 0;

/** [step][state] */
export let tableRecords: usize = 0;
export let mixedRecords: usize = 0;
export let tableShares: usize = 0;
export let mixedShares: usize = 0;
/** [step][lane]: the address of its record. */
export let chosenRecords: usize = 0;
/** [step][lane]: the regime at its end, as a double; or the correlation, with its bounds mapped to -1 and 1. */
export let chosenStates: usize = 0;
export let scratch: usize = 0;
/** Room for a payoff's lists of variables. */
export let lists: usize = 0;

/** [step][asset]: the mean of the log price at the step's end, given all but the noise. */
export let levels: usize = 0;
/** [step]: the deviation of the noise, which is common to all assets, and is left to the payoff to integrate out. */
export let noises: usize = 0;
export let logDiscounts: usize = 0;
/** [step][asset]: the variance of the log price over the step. Zero unless a bridge needs them. */
export let spreads: usize = 0;
/** [step]: what the reverse pass needs of the forward one. */
export let memos: usize = 0;
export let variables: usize = 0;
export let tape: usize = 0;

export let terms: usize = 0;
/** The slope, constant and powers of `geometric.ts`, whose option is then the second control; or zero. */
export let geometric: usize = 0;
/** The sums over paths: of the discounted payoff, of two controls whose means are zero, and of whatever else is counted. */
export let totals: usize = 0;

@unmanaged
export class Step {
  end!: f64;
  /** The share of the next step's common variance that is drawn with this one; at the last step, a multiple of its own. */
  borrowed!: f64;
  firstSlice!: usize;
  endSlice!: usize;
  /** For each asset, the log of what proportional dividends leave, and then for each, the cash dividend. Or zero. */
  drops!: usize;
  /** For each asset, its weights in the two controls. Or zero. */
  controls!: usize;
}

export const STEP: usize = 32;

export function stepAt(index: usize): Step {
  return changetype<Step>(steps + index * STEP);
}

/** A part of a step in which the coefficients are constant. The last five numbers are for a stochastic correlation. */
@unmanaged
export class Slice {
  end!: f64;
  length!: f64;
  memory!: f64;
  flat!: f64;
  linear!: f64;
  square!: f64;
  endWeight!: f64;
  /** [state]: a record of the coefficients for one year. */
  coefficients!: usize;
}

export const SLICE: usize = 64;

export function levelAt(step: usize, asset: usize): usize {
  return levels + ((step * assets + asset) << 4);
}
