// A contract as the kernels read it. Levels are variables: for each asset, the log of the level less its escrow.
import { both } from './lanes';
import { chosenStates, states, terms } from './layout';
import { either } from './tape';

export const OPTION: usize = 0;
export const NOTE: usize = 1;
export const VARIANCE: usize = 2;

/** How the prices are made one. An average has one level: the log of the level less the mean escrow. */
export const WORST: usize = 0;
export const BEST: usize = 1;
export const AVERAGE: usize = 2;

export const KNOCK_OUT: usize = 1;
export const KNOCK_IN: usize = 2;

/** What happens at a step's end. `BRIDGE`: a continuous barrier is tested over all the time since the last such. */
export const WATCH: usize = 1;
export const BRIDGE: usize = 2;
export const FIX: usize = 4;
export const REVIEW: usize = 8;

/** A level that is not there has the address zero. */
@unmanaged
export class Visit {
  coupon!: f64;
  happenings!: usize;
  lower!: usize;
  upper!: usize;
  couponBarrier!: usize;
  autocall!: usize;
  /** Variables: for each state, the value of 1 that is decided now and paid later. */
  discounts!: usize;
  /** Variables, for a swap: each asset's escrow. */
  escrow!: usize;
  strike!: usize;
}

@unmanaged
export class Terms {
  notional!: f64;
  rebate!: f64;
  missed!: f64;
  /** Of a swap, and the count of all its returns. */
  strike!: f64;
  count!: f64;
  /** Bridges test a level that is further off by this many of a year's deviations. */
  overshoot!: f64;
  kind!: usize;
  /** A note that has knocked in already counts as `KNOCK_OUT`: its protection has gone. */
  knock!: usize;
  on!: usize;
  hasMemory!: usize;
  /** Set where `discounts` differ between the states. */
  isByState!: usize;
  /** Today's, and then one for each step. */
  visits!: usize;
  pieces!: usize;
  /** A variance's basket. For a bridge on an average: the mean correlation in each state. */
  weights!: usize;
  /** Of a swap: variables for its last log prices, or zero; and the sums of its past returns and of their products. */
  last!: usize;
  past!: usize;
}

export function contract(): Terms {
  return changetype<Terms>(terms);
}

export function today(): Visit {
  return changetype<Visit>(contract().visits);
}

export function visitAt(step: usize): Visit {
  return changetype<Visit>(contract().visits + (step + 1) * 40);
}

/** Marks the lanes whose path is in that state at the step's end. */
export function isInState(step: usize, state: usize): v128 {
  return f64x2.eq(v128.load(chosenStates + (step << 4)), both(<f64>state));
}

export function discountAt(step: usize): usize {
  const first = visitAt(step).discounts;
  let discount = first;
  for (let k: usize = 1; k < states && contract().isByState; k++)
    discount = either(isInState(step, k), first + (k << 4), discount);
  return discount;
}
