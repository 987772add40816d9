// The compiled regression.
import { KERNEL_BYTES } from './bytes.generated.ts';

/** Each is documented in `assembly/layout.ts`, as are the fields of a path. */
// prettier-ignore
export type Setting =
  | 'assets' | 'pieceCount' | 'leaders' | 'regimes' | 'inputs' | 'firstUnits' | 'secondUnits' | 'units' | 'sheet'
  | 'terms' | 'pieces' | 'ridges' | 'network';

// prettier-ignore
export const PATH = {
  key: 0, legsDone: 1, state: 2, isIn: 3, missed: 4, isAlive: 5, hasStopped: 6, discount: 7, gain: 8, policy: 9,
  dual: 10, exercised: 11, waiting: 12, expected: 13, coupon: 14, loss: 15, prices: 16,
} as const;

export type RegressionKernels = Record<Setting, WebAssembly.Global> & {
  memory: WebAssembly.Memory;
  firstFree(): number;
  advance(
    paths: number,
    count: number,
    leg: number,
    node: number,
    pool: number,
    blocks: number,
    tries: number,
    seed: number,
  ): void;
  writeLessons(lessons: number, paths: number, count: number): void;
  learn(weights: number, size: number, lessons: number, count: number, steps: number, rate: number, work: number): void;
  sumProducts(sums: number, weights: number, lessons: number, count: number): void;
};

/** The samples in a row: of a block of moves, or of a lesson. */
export const SAMPLES = 32;

let instance: RegressionKernels | undefined;

export function regressionKernels(): RegressionKernels {
  return (instance ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports as RegressionKernels);
}
