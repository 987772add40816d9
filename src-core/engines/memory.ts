// Room in the memory of a compiled kernel. One user owns it at a time, and starts with it zeroed.

/** A byte offset into the memory. */
export type Pointer = number;

export const DOUBLE = 8;
const PAGE = 65536;

export class Memory {
  private readonly memory: WebAssembly.Memory;
  private doubles: Float64Array;
  private top: number;

  constructor(memory: WebAssembly.Memory, firstFree: Pointer = 0) {
    this.memory = memory;
    this.doubles = new Float64Array(memory.buffer);
    this.top = Math.ceil(firstFree / DOUBLE);
  }

  /** Zeroed room for `count` doubles, with `margin` more on each side for stencils to overhang. */
  allocate(count: number, margin = 0): Pointer {
    const start = Math.ceil((this.top + margin) / 8) * 8;
    const end = start + count + margin;
    if (end > this.doubles.length) {
      this.memory.grow(Math.ceil(((end - this.doubles.length) * DOUBLE) / PAGE) + 16);
      this.doubles = new Float64Array(this.memory.buffer);
    }
    this.doubles.fill(0, this.top, end);
    this.top = end;
    return start * DOUBLE;
  }

  allocateSingles(count: number): Pointer {
    return this.allocate(Math.ceil(count / 2));
  }

  /** Valid until the next allocation. */
  singles(pointer: Pointer, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, pointer, count);
  }

  store(values: ArrayLike<number>): Pointer {
    const pointer = this.allocate(values.length);
    this.write(pointer, values);
    return pointer;
  }

  write(pointer: Pointer, values: ArrayLike<number>): void {
    this.doubles.set(values, pointer / DOUBLE);
  }

  writeIntegers(pointer: Pointer, values: ArrayLike<number>): void {
    new Int32Array(this.memory.buffer, pointer, values.length).set(values);
  }

  copy(target: Pointer, source: Pointer, count: number): void {
    this.doubles.copyWithin(target / DOUBLE, source / DOUBLE, source / DOUBLE + count);
  }

  /** Valid until the next allocation. */
  view(pointer: Pointer, count: number): Float64Array {
    return this.doubles.subarray(pointer / DOUBLE, pointer / DOUBLE + count);
  }
}
