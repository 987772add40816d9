import type { Chain } from '../../domain/dynamics.ts';
import type { PointValue } from './ladder.ts';

/** Theta from the pricing equation itself. `valueIn` gives another state's price at other spots. */
export function thetaFromEquation(
  { states, generator, jumps }: Chain,
  from: number,
  spots: number[],
  { price, delta, gamma }: Pick<PointValue, 'price' | 'delta' | 'gamma'>,
  valueIn: (state: number, spots: number[]) => number,
): number {
  const { rate, growth, covariance } = states[from];
  let change = -rate * price;
  spots.forEach((spot, i) => {
    change += growth[i] * spot * delta[i];
    spots.forEach((other, j) => (change += (covariance[i][j] * spot * other * gamma[i][j]) / 2));
  });
  generator[from].forEach((intensity, to) => {
    if (to === from || intensity === 0) return;
    const landing = spots.map((spot, i) => spot * Math.exp(jumps?.[from][to][i] ?? 0));
    const hedged = spots.reduce((sum, spot, i) => sum + (landing[i] - spot) * delta[i], 0);
    change += intensity * (valueIn(to, landing) - price - hedged);
  });
  return -change;
}
