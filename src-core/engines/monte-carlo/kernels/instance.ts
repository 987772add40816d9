// The compiled path simulator.
import { KERNEL_BYTES } from './bytes.generated.ts';

/** Each is documented in `assembly/layout.ts`. */
// prettier-ignore
export type Setting =
  | 'assets' | 'states' | 'stepCount' | 'mirror' | 'isRecording' | 'dimensionCount' | 'uniformCount' | 'dimensions'
  | 'rotationCount' | 'rotations' | 'shockRows' | 'stateRows' | 'steps' | 'switching' | 'jumps' | 'correlations'
  | 'contrasts' | 'logSpots' | 'tableRecords' | 'mixedRecords' | 'tableShares' | 'mixedShares' | 'chosenRecords'
  | 'scratch' | 'levels' | 'noises' | 'logDiscounts' | 'memos' | 'variables' | 'tape' | 'terms' | 'totals'
  | 'chosenStates' | 'lists' | 'spreads' | 'geometric';

export type PathKernels = Record<Setting, WebAssembly.Global> & {
  memory: WebAssembly.Memory;
  firstFree(): number;
  buildTable(): void;
  passBackTable(): void;
  drawPath(seed: number, stretch: number, path: number, start: number): void;
  drawLeg(
    pool: number,
    blocks: number,
    seed: number,
    stream: number,
    start: number,
    looks: number,
    delays: number,
    switchChance: number,
    switchShare: number,
  ): void;
  simulate(
    seed: number,
    replicate: number,
    start: number,
    firstBatch: number,
    endBatch: number,
    hasControls: number,
  ): void;
  simulateFrom(
    seed: number,
    replicate: number,
    start: number,
    firstBatch: number,
    endBatch: number,
    spots: number,
    count: number,
    isScaled: number,
    sums: number,
  ): void;
};

/** Paths drawn together. */
export const BATCH = 16;

let instance: PathKernels | undefined;

export function pathKernels(): PathKernels {
  return (instance ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports as PathKernels);
}
