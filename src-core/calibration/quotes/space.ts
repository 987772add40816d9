// The unknowns that are not held fixed, as the variables of a least-squares problem.
import { differenceJacobian, type LeastSquares } from '../../numerics/least-squares.ts';
import { clamp } from '../../numerics/matrix.ts';
import { inRisingOrder, type Candidate, type ModelForm } from './families.ts';
import type { Misfit } from './target.ts';
import { coordinateOf, stretchAt, valueAt } from './unknowns.ts';

export class FreeUnknowns {
  readonly family: ModelForm;
  /** The places of the free unknowns among them all. */
  readonly free: number[];
  /** A fixed field names its regime by rank, so the regimes then keep their order throughout. */
  readonly keepsOrder: boolean;
  private readonly held: (number | undefined)[];

  constructor(family: ModelForm, fixed: Record<string, number>) {
    this.family = family;
    this.held = family.unknowns.map(({ field }) => fixed[field]);
    this.free = [...this.held.keys()].filter((at) => this.held[at] === undefined);
    this.keepsOrder = family.regimes > 1 && this.free.length < this.held.length;
  }

  pointOf({ values }: Candidate): number[] {
    return this.free.map((at) => coordinateOf(this.family.unknowns[at], values[at]));
  }

  /** The candidate as it is reported. */
  settled(point: number[], today: number): Candidate {
    const candidate = { values: this.valuesAt(point), today };
    if (!this.keepsOrder) return inRisingOrder(this.family, candidate);
    const { values } = candidate;
    for (const at of this.free.filter((place) => place < this.family.regimes)) {
      const ceiling = this.held.slice(at, this.family.regimes).find((value) => value !== undefined);
      values[at] = clamp(values[at], values[at - 1] ?? -Infinity, ceiling ?? Infinity);
    }
    return candidate;
  }

  /** The quotes' residuals alone. */
  problem({ residuals: residualsOf, slopes }: Misfit, today: number, resolution: number): LeastSquares {
    const { unknowns, modelOf } = this.family;
    const [lower, upper] = (['lower', 'upper'] as const).map((side) =>
      this.free.map((at) => coordinateOf(unknowns[at], unknowns[at][side])),
    );
    const residuals = (point: number[]): Float64Array => residualsOf(modelOf({ values: this.valuesAt(point), today }));
    if (!slopes) return { lower, upper, resolution, residuals, jacobian: differenceJacobian(residuals, upper) };
    const jacobian = (point: number[]): Float64Array[] => {
      const values = this.valuesAt(point);
      const columns = slopes(modelOf({ values, today }));
      return this.free.map((at) => {
        const stretch = stretchAt(unknowns[at], values[at]);
        return columns[at].map((slope) => slope * stretch);
      });
    };
    return { lower, upper, resolution, residuals, jacobian };
  }

  /** Where the order must be kept, adds a steep residual for each pair of regimes that is out of it. */
  ordered(problem: LeastSquares): LeastSquares {
    if (!this.keepsOrder) return problem;
    const pairs = this.family.regimes - 1;
    const steepness = 1e9 * problem.resolution;
    const disorder = (point: number[]): Float64Array => {
      const values = this.valuesAt(point);
      return new Float64Array(pairs).map((_, i) => steepness * Math.max(0, values[i] - values[i + 1]));
    };
    const joined = (first: Float64Array, second: Float64Array): Float64Array => {
      const both = new Float64Array(first.length + second.length);
      both.set(first);
      both.set(second, first.length);
      return both;
    };
    return {
      ...problem,
      residuals: (point) => joined(problem.residuals(point), disorder(point)),
      jacobian: (point, residuals) => {
        const extra = differenceJacobian(disorder, problem.upper)(point, residuals.subarray(-pairs));
        return problem.jacobian(point, residuals.subarray(0, -pairs)).map((column, i) => joined(column, extra[i]));
      },
    };
  }

  private valuesAt(point: number[]): number[] {
    let next = 0;
    return this.held.map((value, at) => value ?? valueAt(this.family.unknowns[at], point[next++]));
  }
}
