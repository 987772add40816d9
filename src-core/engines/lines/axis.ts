// The nodes of the method of lines.
import { logDrifts } from '../../domain/dynamics.ts';
import { clamp } from '../../numerics/matrix.ts';
import { reach } from '../tails.ts';
import type { Vanilla } from '../vanilla.ts';
import { newCurve, type Axis } from './riccati.ts';

/** The range of z, and the node spacing at level 1. */
export interface Extent {
  low: number;
  high: number;
  spacing: number;
}

/** The strike is taken in when it is near, to show the whole boundary. */
export function extent({ chain, direction, position }: Vanilla, maturity: number, tailProbability: number): Extent {
  const [down, up] = [-direction, direction].map((side) =>
    Math.max(
      ...[undefined, 0].map((numeraire) =>
        reach([{ end: maturity, dynamics: chain }], [side], [0], tailProbability, numeraire),
      ),
    ),
  );
  const other = Math.abs(position) < down + up ? 0 : position;
  const variances = chain.states.map(({ covariance }) => covariance[0][0]);
  const mean = variances.reduce((sum, variance) => sum + variance) / variances.length;
  const widths = variances.map((variance, i) => {
    // A regime that is soon left has a smoother boundary, and takes on much of the others' vol.
    const stay = Math.exp((chain.generator[i][i] * maturity) / 4);
    const felt = clamp(stay * variance + (1 - stay) * mean, variance, 4 * variance);
    // Where drift outweighs diffusion, the value turns within variance / drift of the boundary.
    return Math.min((1 - 0.4 * stay) * Math.sqrt(felt * maturity), (2 * variance) / Math.abs(logDrifts(chain, i)[0]));
  });
  const spacing = 1.2 * Math.min(1, ...widths);
  return { low: Math.min(position, other) - down, high: Math.max(position, other) + up, spacing };
}

/** Nodes that cover the extent, with the strike on one. */
export function axisOf({ direction }: Vanilla, { low, high, spacing: widest }: Extent, level: number): Axis {
  const [firstNode, lastNode, spacing] = [
    (Math.floor(low / widest) - 1) * level,
    (Math.ceil(high / widest) + 1) * level,
    widest / level,
  ];
  const exerciseAt = (z: number): [number, number] => [
    -direction * Math.expm1(direction * z),
    -Math.exp(direction * z),
  ];
  const exercise = newCurve(lastNode - firstNode + 1);
  for (let i = 0; i <= lastNode - firstNode; i++)
    [exercise.values[i], exercise.slopes[i]] = exerciseAt((firstNode + i) * spacing);
  return { first: firstNode * spacing, spacing, direction, exercise, exerciseAt };
}
