// The parameters of a fit, and the coordinates that the search moves them in.
import { invalid } from '../../domain/failure.ts';
import { clamp } from '../../numerics/matrix.ts';

export interface Unknown {
  field: string;
  label: string;
  /** The range searched. */
  lower: number;
  upper: number;
  /** The range that a fixed value must be in. */
  allowed: [number, number];
  /** A change of `unit` is a large one; or, with `offset`, the coordinate is log(value + offset). */
  scale: { unit: number } | { offset: number };
  /** A starting value, from a number between 0 and 1. */
  guess(share: number): number;
}

export function coordinateOf({ scale }: Unknown, value: number): number {
  return 'unit' in scale ? value / scale.unit : Math.log(value + scale.offset);
}

export function valueAt(unknown: Unknown, coordinate: number): number {
  const { scale, lower, upper } = unknown;
  if (coordinate <= coordinateOf(unknown, lower)) return lower;
  if (coordinate >= coordinateOf(unknown, upper)) return upper;
  return clamp('unit' in scale ? coordinate * scale.unit : Math.exp(coordinate) - scale.offset, lower, upper);
}

/** The change in the value for a change of one in its coordinate. */
export function stretchAt({ scale }: Unknown, value: number): number {
  return 'unit' in scale ? scale.unit : value + scale.offset;
}

/** The first `ordered` unknowns must rise. */
export function checkFixed(fixed: Record<string, number>, unknowns: Unknown[], ordered: number): void {
  for (const [field, value] of Object.entries(fixed)) {
    const unknown = unknowns.find((candidate) => candidate.field === field);
    if (!unknown)
      throw invalid(
        `fixed.${field}`,
        `is not a parameter of this fit, which has ${unknowns.map((known) => known.field).join(', ')}`,
      );
    const [lower, upper] = unknown.allowed;
    if (value < lower || value > upper) throw invalid(`fixed.${field}`, `must be between ${lower} and ${upper}`);
  }
  const levels = unknowns.slice(0, ordered).filter(({ field }) => field in fixed);
  levels.slice(1).forEach(({ field }, i) => {
    if (fixed[field] < fixed[levels[i].field])
      throw invalid(`fixed.${field}`, `must be at least ${levels[i].field}: regimes are numbered from the lowest up`);
  });
}
