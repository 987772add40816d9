// The coordinates of the PDE: linear combinations of the log prices, in a frame that moves with their typical drift.
// The combinations are chosen so that the assets' shocks are uncorrelated in every state, as far as that is possible.
// It is exactly possible for one or two states, and whenever only the correlation changes. The mixed derivative then
// vanishes, and a correlation of 1 is no harder than any other.
import { averageState, logDrifts, type Chain } from '../../domain/dynamics.ts';
import { dot, inverse, mapCovariance, times, transpose, type Matrix } from '../../numerics/matrix.ts';

export interface Frame {
  /** [asset][axis]: log price moves for a unit move along each axis. */
  basis: Matrix;
  /** [axis][asset] */
  inverseBasis: Matrix;
  /** Each asset's log drift that the mesh follows. */
  drift: number[];
}

function rotation(angle: number): Matrix {
  return [
    [Math.cos(angle), -Math.sin(angle)],
    [Math.sin(angle), Math.cos(angle)],
  ];
}

function meanCovariance({ states }: Chain): Matrix {
  return averageState(
    states,
    states.map(() => 1 / states.length),
  ).covariance;
}

/** Whitens the mean covariance, then turns by the angle that leaves the least correlation over all states. */
function decorrelatingBasis(chain: Chain): Matrix {
  const mean = meanCovariance(chain);
  const principal = rotation(Math.atan2(2 * mean[0][1], mean[0][0] - mean[1][1]) / 2);
  if (chain.states.length === 1) return principal;
  const variances = mapCovariance(transpose(principal), mean);
  const floor = 1e-6 * variances[0][0] + 1e-30;
  const colour = principal.map((row) =>
    row.map((entry, axis) => entry * Math.sqrt(Math.abs(variances[axis][axis]) + floor)),
  );
  const whiten = inverse(colour);
  let [real, imaginary] = [1e-20, 0];
  for (const { covariance } of chain.states) {
    const [[first, cross], [, second]] = mapCovariance(whiten, covariance);
    real += ((first - second) / 2) ** 2 - cross ** 2;
    imaginary += (first - second) * cross;
  }
  const columns = transpose(rotation(Math.atan2(imaginary, real) / 4)).map((turn) => times(colour, turn));
  return transpose(columns.map((column) => column.map((entry) => entry / Math.hypot(...column))));
}

/** The first axis measures `direction` . log prices; the second leaves that alone, and is uncorrelated with it on average. */
function basisAlong(chain: Chain, direction: number[]): Matrix {
  const mean = meanCovariance(chain);
  const loadings = times(mean, direction);
  const [variance, length] = [dot(direction, loadings), Math.hypot(...direction)];
  const isDegenerate = variance <= 1e-10 * length ** 2 * (mean[0][0] + mean[1][1]);
  const first = isDegenerate
    ? direction.map((entry) => entry / length ** 2)
    : loadings.map((entry) => entry / variance);
  return transpose([first, [-direction[1] / length, direction[0] / length]]);
}

/** The first axis is the one along which early exercise is solved exactly, so it should cross the exercise boundary. */
function twoAssetBasis(chain: Chain, isPinned: boolean, crossing?: number[]): Matrix {
  if (isPinned) return basisAlong(chain, [1, -1]);
  if (crossing && chain.states.length === 1) return basisAlong(chain, crossing);
  const basis = decorrelatingBasis(chain);
  if (!crossing) return basis;
  const variances = mapCovariance(inverse(basis), meanCovariance(chain));
  const [first, second] = times(transpose(basis), crossing).map(
    (loading, axis) => loading ** 2 * variances[axis][axis],
  );
  return first >= second ? basis : basis.map((row) => row.toReversed());
}

/** Along an axis, the mean of each state's moves in a year and their variance, jumps included. */
export function axisMoments(chain: Chain, direction: number[]): { mean: number; variance: number }[] {
  return chain.states.map(({ covariance }, from) => {
    let mean = dot(direction, logDrifts(chain, from));
    let variance = Math.max(0, dot(direction, times(covariance, direction)));
    chain.jumps?.[from].forEach((jump, to) => {
      mean += chain.generator[from][to] * dot(direction, jump);
      variance += chain.generator[from][to] * dot(direction, jump) ** 2;
    });
    return { mean, variance };
  });
}

/**
 * `isPinned` keeps the first axis still, and with two assets makes it their log ratio, so that a level stays on a node.
 * `crossing` is a direction in log prices that crosses the exercise boundary, if there is one.
 */
export function chooseFrame(chain: Chain, isPinned: boolean, crossing?: number[]): Frame {
  const basis = chain.states[0].growth.length === 1 ? [[1]] : twoAssetBasis(chain, isPinned, crossing);
  const inverseBasis = inverse(basis);
  // Drift left over hurts most where there is least diffusion, so the quietest states have the most say.
  const axisDrifts = inverseBasis.map((direction, axis) => {
    if (isPinned && axis === 0) return 0;
    const moments = axisMoments(chain, direction);
    const floor = 1e-4 * Math.max(...moments.map(({ variance }) => variance)) + 1e-30;
    const weights = moments.map(({ variance }) => 1 / (variance + floor));
    return (
      dot(
        weights,
        moments.map(({ mean }) => mean),
      ) / weights.reduce((sum, weight) => sum + weight, 0)
    );
  });
  return { basis, inverseBasis, drift: times(basis, axisDrifts) };
}
