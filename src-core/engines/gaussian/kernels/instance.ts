// The compiled lognormal prices. Their memory is laid out once, so its views last.
import { gaussLegendre, gaussRule, type Rule } from '../../../numerics/gauss-rule.ts';
import { vectorOf } from '../../../numerics/matrix.ts';
import { TOP_LEVEL } from '../../../numerics/sparse-grid.ts';
import { Memory, type Pointer } from '../../memory.ts';
import { KERNEL_BYTES } from './bytes.generated.ts';

interface Kernels extends Record<'BASKET_TERMS' | 'BASKET_INDEX' | 'BASKET_SLOPES', WebAssembly.Global> {
  memory: WebAssembly.Memory;
  firstFree(): Pointer;
  setRules(legendre: Pointer, hermite: Pointer): void;
  priceLaws(
    kind: number,
    one: number,
    two: number,
    constant: number,
    lead: number,
    maturity: number,
    tolerance: number,
    laws: Pointer,
    pairs: number,
  ): void;
  startBasket(assets: number, constant: number, rules: Pointer, room: Pointer): number;
  sumBasket(weight: number, withSlopes: number): number;
}

export const MOST_LAWS = 64;
/** Doubles for a pair of laws, and in a row of a basket's terms. */
export const [PAIR, ROW] = [16, 20];

export interface Loaded {
  kernels: Kernels;
  laws: Float64Array;
  /** Where those are, for the kernels. */
  lawsAt: Pointer;
  basket: { terms: Float64Array; index: Int32Array; slopes: Float64Array; room: Pointer; rules(): Pointer };
}

const hermite = (size: number): Rule =>
  gaussRule({ alpha: vectorOf(size, () => 0), beta: vectorOf(size, (k) => Math.max(1, k)) }, size);

const laidOut = (rules: Rule[]): number[] =>
  rules.flatMap(({ nodes, weights }) => [nodes.length, ...nodes.flatMap((node, i) => [node, weights[i]])]);

function load(): Loaded {
  const kernels = new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports as unknown as Kernels;
  const memory = new Memory(kernels.memory, kernels.firstFree());
  kernels.setRules(
    memory.store(laidOut([5, 7, 11].map(gaussLegendre))),
    memory.store(laidOut([3, 5, 8, 12, 16, 22].map(hermite))),
  );
  const nodes = (TOP_LEVEL + 1) ** 2;
  const [lawsAt, rules, room] = [(MOST_LAWS * PAIR) / 2, 3 * nodes, ROW * ROW * nodes].map((size) =>
    memory.allocate(size),
  );
  let hasRules = false;
  return {
    kernels,
    laws: memory.view(lawsAt, (MOST_LAWS * PAIR) / 2),
    lawsAt,
    basket: {
      terms: memory.view(kernels.BASKET_TERMS.value, (ROW + 1) * ROW),
      index: new Int32Array(kernels.memory.buffer, kernels.BASKET_INDEX.value, ROW),
      slopes: memory.view(kernels.BASKET_SLOPES.value, (ROW + 1) * (ROW + 2)),
      room,
      rules(): Pointer {
        if (!hasRules) memory.write(rules, laidOut(vectorOf(TOP_LEVEL + 1, (level) => hermite(2 * level + 1))));
        hasRules = true;
        return rules;
      },
    },
  };
}

let loaded: Loaded | undefined;

export const lognormalKernels = (): Loaded => (loaded ??= load());
