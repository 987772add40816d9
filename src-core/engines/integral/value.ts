// A put's value, given its boundary (Kim, 1990): the European value, plus the interest on the strike less the yield on the
// spot for as long as the spot is below the boundary. `position` is the log of the spot over the strike. With no boundary
// the put is never exercised early.
import { normalCdf, normalDensity } from '../../numerics/normal.ts';
import { integrate, type Estimate } from '../../numerics/quadrature.ts';
import { expectedPositivePart } from '../gaussian/lognormal.ts';
import { depthAt, type Boundary } from './boundary.ts';
import type { Put } from './put.ts';

/** The rate of gain after a wait, from the standardised distance to the boundary then, and the boundary's log. */
type Integrand = (wait: number, d: number, spread: number, edge: number) => number;

/**
 * Near the boundary an integrand turns within a short wait, which the breaks make sure is seen. They move with the number
 * of nodes, so that a panel that passes its own check by chance shows up as a change between levels.
 */
function overWaits(put: Put, boundary: Boundary, position: number, tolerance: number, integrand: Integrand): Estimate {
  const { deviation, limit } = put;
  const drift = put.rate - put.yield - (deviation * deviation) / 2;
  const distance = Math.max(1e-9, (position - limit + depthAt(boundary, 1)) / deviation);
  const breaks = [0.6 + 0.3 * Math.sin(boundary.nodes.size)];
  for (let angle = breaks[0] / 4; angle > distance / 4; angle /= 4) breaks.push(angle);
  const atAngle = (angle: number): number => {
    const rootWait = Math.sin(angle);
    const wait = rootWait * rootWait;
    const rootLeft = Math.sqrt(1 - wait);
    const edge = limit - depthAt(boundary, rootLeft);
    const spread = deviation * rootWait;
    return 2 * rootWait * rootLeft * integrand(wait, (position - edge + drift * wait) / spread, spread, edge);
  };
  return integrate(atAngle, 0, Math.PI / 2, tolerance, breaks);
}

export function isExercised({ limit }: Put, boundary: Boundary | undefined, position: number): boolean {
  return boundary !== undefined && position <= limit - depthAt(boundary, 1);
}

export function putValue(put: Put, boundary: Boundary | undefined, position: number, tolerance: number): Estimate {
  if (isExercised(put, boundary, position)) return { value: -Math.expm1(position), error: 0 };
  const { rate, yield: paid, deviation } = put;
  const european = expectedPositivePart(-Math.exp(position - paid), Math.exp(-rate), deviation);
  if (!boundary) return { value: european, error: 0 };
  const gain: Integrand = (wait, d, spread) =>
    rate * Math.exp(-rate * wait) * normalCdf(-d) -
    (paid && paid * Math.exp(position - paid * wait) * normalCdf(-d - spread));
  const { value, error } = overWaits(put, boundary, position, tolerance, gain);
  return { value: european + value, error };
}

/** The first two derivatives in the spot, each times that power of the spot. */
export function putSlopes(put: Put, boundary: Boundary | undefined, position: number): [slope: number, bend: number] {
  if (isExercised(put, boundary, position)) return [-Math.exp(position), 0];
  const { rate, yield: paid, deviation } = put;
  const density = (wait: number, d: number, spread: number): number =>
    (Math.exp(-rate * wait) * normalDensity(d)) / spread;
  const slope: Integrand = (wait, d, spread, edge) =>
    (paid * Math.exp(edge) - rate) * density(wait, d, spread) -
    paid * Math.exp(position - paid * wait) * normalCdf(-d - spread);
  const bend: Integrand = (wait, d, spread, edge) =>
    (rate + ((rate - paid * Math.exp(edge)) * d) / spread) * density(wait, d, spread);
  const early = (integrand: Integrand, tolerance: number): number =>
    boundary ? overWaits(put, boundary, position, tolerance, integrand).value : 0;
  const toStrike = (position + rate - paid) / deviation - deviation / 2;
  return [
    early(slope, 1e-7) - Math.exp(position - paid) * normalCdf(-toStrike - deviation),
    early(bend, 1e-6 / deviation) + density(1, toStrike, deviation),
  ];
}
