// The compiled kernels and their memory. One solve owns the memory at a time, and starts with it zeroed.
import { Memory } from '../../memory.ts';
import { KERNEL_BYTES } from './bytes.generated.ts';

type KernelName =
  | 'addCross'
  | 'addScaled'
  | 'addShifted'
  | 'applyAxes'
  | 'factorBand'
  | 'factorBothWays'
  | 'fillExerciseValue'
  | 'mixPlanes'
  | 'solveLineAbove'
  | 'sweepAcrossRows'
  | 'sweepAlongRows';

/** Each is documented in `assembly/`. */
export type Kernels = Record<KernelName, (...args: number[]) => void> & {
  dotProduct(a: number, b: number, count: number): number;
  memory: WebAssembly.Memory;
};

let instance: Kernels | undefined;

export class Workspace extends Memory {
  readonly kernels: Kernels;

  constructor() {
    instance ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports as Kernels;
    super(instance.memory);
    this.kernels = instance;
  }
}
