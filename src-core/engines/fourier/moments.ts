// E[discount exp(z . X)] for the two log returns X, at many complex z. `transform.ts` has the formula.
import { lengthOf, logDrifts, type Chain, type Period } from '../../domain/dynamics.ts';
import { Memory, type Pointer } from '../memory.ts';
import { KERNEL_BYTES } from './kernels/bytes.generated.ts';

interface Kernels {
  memory: WebAssembly.Memory;
  firstFree(): Pointer;
  evaluate(
    regimes: number,
    switches: Pointer,
    periods: Pointer,
    periodCount: number,
    points: Pointer,
    pairs: number,
    results: Pointer,
    work: Pointer,
  ): void;
}

let instance: Kernels | undefined;

/** Where a point's first number is, among points of `width` numbers each. Its others follow, two apart. */
export const placeOf = (point: number, width: number): number => (point >> 1) * 2 * width + (point & 1);

/**
 * `fill` writes each point's z, as the real and imaginary parts of each asset's. The answer has those of each starting
 * regime's moment, and holds until the next call.
 */
export type Moments = (count: number, fill: (points: Float64Array) => void) => Float64Array;

export function momentsOf(periods: Period<Chain>[]): Moments {
  const { generator, jumps } = periods[0].dynamics;
  const size = generator.length;
  const table: number[] = [];
  generator.forEach((row, i) =>
    row.forEach((rate, j) => table.push(rate, ...(jumps && i !== j ? jumps[i][j] : [0, 0]))),
  );
  periods.forEach(({ dynamics }, k) => {
    const years = lengthOf(periods, k);
    table.push(years);
    dynamics.states.forEach(({ rate, covariance: c }, i) => {
      for (const term of [generator[i][i] - rate, ...logDrifts(dynamics, i), c[0][0] / 2, c[0][1], c[1][1] / 2])
        table.push(years * term);
    });
  });
  return (count, fill) => {
    const kernels = (instance ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES))
      .exports as unknown as Kernels);
    const memory = new Memory(kernels.memory, kernels.firstFree());
    const pairs = Math.ceil(count / 2);
    const switches = memory.store(table);
    const [points, results, work] = [8 * pairs, 4 * size * pairs, 4 * (6 * size * size + 2 * size + 1)].map((room) =>
      memory.allocate(room),
    );
    fill(memory.view(points, 8 * pairs));
    kernels.evaluate(size, switches, switches + 24 * size * size, periods.length, points, pairs, results, work);
    return memory.view(results, 4 * size * pairs);
  };
}
