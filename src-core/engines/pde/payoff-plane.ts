// The payoff on the nodes of a mesh.
import type { Note } from '../../domain/path-terms.ts';
import type { Payoff, Piece } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { dot } from '../../numerics/matrix.ts';
import { assetFactors, assetLevel, planeSize, rowWidth, type Mesh } from './mesh.ts';
import type { Smoother } from './smoothing.ts';

function piecePlane(mesh: Mesh, { weights, constant }: Piece, timeLeft: number): Float64Array {
  const width = rowWidth(mesh);
  const plane = new Float64Array(planeSize(mesh)).fill(constant);
  weights.forEach((weight, asset) => {
    const along = assetFactors(mesh, asset, 0);
    assetFactors(mesh, asset, 1).forEach((across, row) => {
      const scale = weight * assetLevel(mesh, asset, timeLeft) * across;
      for (let column = 0; column < along.length; column++) plane[row * width + column] += scale * along[column];
    });
  });
  return plane;
}

/** The better of holding and exercising, at each node. */
export function holdOrExercise(
  mesh: Mesh,
  held: Float64Array,
  payoff: Payoff,
  timeLeft: number,
  smoother: Smoother,
): Float64Array {
  if (payoff.kind === 'digital') {
    const { sign, strikes, cash } = payoff;
    const shares = strikes.map((strike, asset) => {
      const weights = strikes.map((_, i) => (i === asset ? sign : 0));
      // Unsmoothed, a node on the strike counts as above it, as in the thesis.
      return smoother.indicator(piecePlane(mesh, { weights, constant: -sign * strike * (1 - 1e-13) }, timeLeft));
    });
    const gain = smoother.largest([held, held.map(() => cash)]);
    return held.map((value, i) => value + shares[0][i] * (shares[1]?.[i] ?? 1) * (gain[i] - value));
  }
  const pieces = payoff.pieces.map((piece) => piecePlane(mesh, piece, timeLeft));
  const best = smoother.largest([held, ...pieces]);
  if (payoff.combine === 'max' || pieces.length === 1) return best;
  // max(h, min(f, g)) = max(h, f) + max(h, g) - max(h, f, g)
  const [first, second] = pieces.map((piece) => smoother.largest([held, piece]));
  for (let i = 0; i < best.length; i++) best[i] = first[i] + second[i] - best[i];
  return best;
}

/** How much of each node has the worst, the best or the average of the prices above a level. `escrow` is added to each. */
export function shareAbove(
  mesh: Mesh,
  on: Note['on'],
  level: number,
  timeLeft: number,
  smoother: Smoother,
  escrow?: number[],
): Float64Array {
  const count = mesh.origin.length;
  const above = (weights: number[]): Float64Array =>
    smoother.indicator(piecePlane(mesh, { weights, constant: (escrow ? dot(weights, escrow) : 0) - level }, timeLeft));
  if (count === 1 || on === 'average') return above(mesh.origin.map(() => 1 / count));
  const [first, second] = [above([1, 0]), above([0, 1])];
  return first.map((share, at) => (on === 'worst' ? share * second[at] : share + second[at] - share * second[at]));
}

export function payoffPlane(mesh: Mesh, payoff: Payoff, smoother: Smoother): Float64Array {
  return holdOrExercise(mesh, new Float64Array(planeSize(mesh)), payoff, 0, smoother);
}

/** The share of each node's cell that a discrete barrier, watched at that time, leaves alone. */
export function shareUntouched(mesh: Mesh, problem: Problem, time: number, smoother: Smoother): Float64Array {
  const { discreteBarrier, maturity, escrow } = problem;
  const above = (on: 'worst' | 'best', level?: number): Float64Array | undefined =>
    level === undefined ? undefined : shareAbove(mesh, on, level, maturity - time, smoother, escrow?.(time));
  const [aboveLower, aboveUpper] = [above('worst', discreteBarrier?.lower), above('best', discreteBarrier?.upper)];
  const shares = aboveLower ?? new Float64Array(planeSize(mesh)).fill(1);
  return aboveUpper ? shares.map((share, at) => share * (1 - aboveUpper[at])) : shares;
}
