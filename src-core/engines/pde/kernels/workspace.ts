// The compiled kernels and their memory. One solve owns the memory at a time, and starts with it zeroed.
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

/** A byte offset into the kernels' memory. */
export type Pointer = number;

export const DOUBLE = 8;
const PAGE = 65536;
let instance: Kernels | undefined;

export class Workspace {
  readonly kernels: Kernels;
  private doubles: Float64Array;
  private top = 0;

  constructor() {
    instance ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports as Kernels;
    this.kernels = instance;
    this.doubles = new Float64Array(instance.memory.buffer);
  }

  /** Zeroed room for `count` doubles, with `margin` more on each side for stencils to overhang. */
  allocate(count: number, margin = 0): Pointer {
    const start = Math.ceil((this.top + margin) / 8) * 8;
    const end = start + count + margin;
    if (end > this.doubles.length) {
      this.kernels.memory.grow(Math.ceil(((end - this.doubles.length) * DOUBLE) / PAGE) + 16);
      this.doubles = new Float64Array(this.kernels.memory.buffer);
    }
    this.doubles.fill(0, this.top, end);
    this.top = end;
    return start * DOUBLE;
  }

  store(values: ArrayLike<number>): Pointer {
    const pointer = this.allocate(values.length);
    this.write(pointer, values);
    return pointer;
  }

  write(pointer: Pointer, values: ArrayLike<number>): void {
    this.doubles.set(values, pointer / DOUBLE);
  }

  copy(target: Pointer, source: Pointer, count: number): void {
    this.doubles.copyWithin(target / DOUBLE, source / DOUBLE, source / DOUBLE + count);
  }

  /** Valid until the next allocation. */
  view(pointer: Pointer, count: number): Float64Array {
    return this.doubles.subarray(pointer / DOUBLE, pointer / DOUBLE + count);
  }
}
