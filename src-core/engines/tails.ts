// How far a combination of log prices can travel before maturity.
import { lengthOf, logDrifts, type Chain, type Period } from '../domain/dynamics.ts';
import { dot, times } from '../numerics/matrix.ts';

/**
 * A distance that direction . (log prices - frame drift t) passes, at any time in the periods, with at most the given
 * probability. Doob's inequality with the fastest-growing state's cumulant makes this a true bound. `numeraire` picks
 * the measure of an asset instead of the risk-neutral one, which is what counts for a payoff that grows with it.
 */
export function reach(
  periods: Period<Chain>[],
  direction: number[],
  frameDrift: number[],
  probability: number,
  numeraire?: number,
): number {
  const laws = periods.map(({ dynamics: chain }) =>
    chain.states.map(({ covariance }, from) => {
      const loadings = times(covariance, direction);
      const jumps = (chain.jumps?.[from] ?? []).map((jump, to) => ({
        size: dot(direction, jump),
        rate: to === from ? 0 : chain.generator[from][to] * Math.exp(numeraire === undefined ? 0 : jump[numeraire]),
      }));
      return {
        variance: Math.max(0, dot(direction, loadings)),
        drift:
          dot(direction, logDrifts(chain, from)) -
          dot(direction, frameDrift) +
          (numeraire === undefined ? 0 : loadings[numeraire]),
        jumps: jumps.filter(({ rate }) => rate > 0),
      };
    }),
  );
  const budget = -Math.log(probability);
  const distanceAt = (z: number): number => {
    let sum = budget;
    for (let k = 0; k < laws.length; k++) {
      let cumulant = 0;
      for (const { variance, drift, jumps } of laws[k]) {
        const fromJumps = jumps.reduce((total, { size, rate }) => total + rate * Math.expm1(z * size), 0);
        cumulant = Math.max(cumulant, (variance * z * z) / 2 + drift * z + fromJumps);
      }
      sum += cumulant * lengthOf(periods, k);
    }
    return sum / z;
  };
  const mostVariance = laws.reduce(
    (sum, states, k) => sum + lengthOf(periods, k) * Math.max(...states.map(({ variance }) => variance)),
    0,
  );
  // The exponent that is best without jumps is an upper limit; jumps only lower it.
  let z = Math.sqrt((2 * budget) / Math.max(1e-18, mostVariance));
  let best = distanceAt(z);
  while (periods[0].dynamics.jumps && z > 1e-3) {
    z /= 1.3;
    const distance = distanceAt(z);
    if (distance > best) break;
    best = distance;
  }
  return best;
}
