// How far a combination of log prices can travel before maturity.
import { logDrifts, type Chain } from '../domain/dynamics.ts';
import { dot, times } from '../numerics/matrix.ts';

/**
 * A distance that direction . (log prices - frame drift t) passes, at any time up to `horizon`, with at most the given
 * probability. Doob's inequality with the fastest-growing state's cumulant makes this a true bound. `numeraire` picks
 * the measure of an asset instead of the risk-neutral one, which is what counts for a payoff that grows with it.
 */
export function reach(
  chain: Chain,
  direction: number[],
  frameDrift: number[],
  horizon: number,
  probability: number,
  numeraire?: number,
): number {
  const laws = chain.states.map(({ covariance }, from) => {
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
  });
  const budget = -Math.log(probability);
  const distanceAt = (z: number): number => {
    let cumulant = 0;
    for (const { variance, drift, jumps } of laws) {
      const fromJumps = jumps.reduce((sum, { size, rate }) => sum + rate * Math.expm1(z * size), 0);
      cumulant = Math.max(cumulant, (variance * z * z) / 2 + drift * z + fromJumps);
    }
    return (cumulant * horizon + budget) / z;
  };
  // The exponent that is best without jumps is an upper limit; jumps only lower it.
  let z = Math.sqrt((2 * budget) / Math.max(1e-18, horizon * Math.max(...laws.map(({ variance }) => variance))));
  let best = distanceAt(z);
  while (chain.jumps && z > 1e-3) {
    z /= 1.3;
    const distance = distanceAt(z);
    if (distance > best) break;
    best = distance;
  }
  return best;
}
