// What the caller sets before a call. Every number is a single, prices are over today's, and amounts are over the trade's
// size. An address is in bytes.
/* eslint-disable prefer-const -- these are exported globals, which the caller writes */

/** A row holds one number for each of 32 samples. */
export const ROW: usize = 128;

/** The rows of a block of moves. Then come, for each asset, rows of growth, then of taken, of below and of above. */
export const WEIGHT: usize = 0;
export const DISCOUNT: usize = ROW;
export const END_STATE: usize = 2 * ROW;
export const DELAY: usize = 3 * ROW;
export const GROWTH: usize = 4 * ROW;

export let assets: usize = 0;
export let pieceCount: usize = 0;
/** How many of the largest pieces the network reads, in order. */
export let leaders: usize = 0;
/** The number of regimes, or 0 under a stochastic correlation. */
export let regimes: usize = 0;
export let inputs: usize = 0;
export let firstUnits: usize = 0;
export let secondUnits: usize = 0;

/** Rows: the inputs, ones, and the two layers of units. */
export let units: usize = 0;
/** Rows: the prices, the pieces, and then those of `dates.ts`. */
export let sheet: usize = 0;

/** One date of the contract, and the leg that leads to it. */
@unmanaged
export class Terms {
  /** 1 where the holder chooses, and -1 where the issuer of a note does. */
  side!: f32;
  /** What the contract reads is the largest piece, times this. */
  sign!: f32;
  /** A piece that is this far behind the largest is out of the running. */
  reach!: f32;
  canStop!: f32;
  isLast!: f32;
  /** Whether the block's `below` and `above` count, and whether a hit ends the contract. */
  isWatched!: f32;
  knocksOut!: f32;
  rebate!: f32;
  /** The rest of these are a note's. It knocks in if it reads less than this on the date itself. */
  knockIn!: f32;
  coupon!: f32;
  couponBarrier!: f32;
  autocall!: f32;
  strike!: f32;
  memory!: f32;
  /** The states from which pools are drawn, and how much of a path's distance from one is left at the end. */
  firstNode!: f32;
  nodeSpacing!: f32;
  nodeCount!: f32;
  persistence!: f32;
}

export let terms: usize = 0;
/** For each piece: its constant, its number of terms, and an asset and a weight for each. */
export let pieces: usize = 0;
/** [state][asset][asset]: see `ridges.ts`. Or zero. */
export let ridges: usize = 0;
/** The weights that give the value of holding on past this date, or zero. */
export let network: usize = 0;

@unmanaged
export class Path {
  key!: f32;
  legsDone!: f32;
  state!: f32;
  isIn!: f32;
  missed!: f32;
  isAlive!: f32;
  /** Whether the fitted policy has stopped. The path goes on, for the dual. */
  hasStopped!: f32;
  discount!: f32;
  /** The payments so far, less the martingale. */
  gain!: f32;
  /** What the policy got, and the best that hindsight could get, each less the martingale. */
  policy!: f32;
  dual!: f32;
  /** What exercise paid, until the next leg; and from then on, what waiting for that leg would have lost. */
  exercised!: f32;
  waiting!: f32;
  /** Of the last leg: the mean worth at its end, and the coupon and the loss there. */
  expected!: f32;
  coupon!: f32;
  loss!: f32;
}

/** Where its prices start. */
export const PATH: usize = 64;
