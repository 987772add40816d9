// The value of a payment that is fixed, in each state that the market may then be in.
import { chainPeriods, lengthOf } from '../domain/dynamics.ts';
import { regimesOf } from '../domain/model.ts';
import { dynamicsUntil } from '../market/dynamics.ts';
import type { Exposure } from '../market/exposure.ts';
import type { Market } from '../market/market.ts';
import { exponentialRowSums, type Complex } from '../numerics/matrix-exponential.ts';

/** At `from`, of 1 paid at `to`: one for each regime. */
export function discountsBetween(market: Market, exposure: Exposure, from: number, to: number): number[] {
  const { currency } = exposure;
  const regimes = regimesOf(market.model);
  if (currency !== 0 || to <= from || regimes.every(({ rate }) => rate === undefined)) {
    const discount = market.discount(currency, to) / market.discount(currency, from);
    return regimes.map(() => discount);
  }
  const periods = chainPeriods(dynamicsUntil(market.advanced(from), { assets: [], currency }, to - from).periods());
  const values = periods.reduceRight((later: Complex | undefined, { dynamics: { generator, states } }, k) => {
    const exponent = generator.flatMap((row, i) =>
      row.map((rate, j) => (rate - (i === j ? states[i].rate : 0)) * lengthOf(periods, k)),
    );
    const real = Float64Array.from(exponent);
    return exponentialRowSums(states.length)({ real, imaginary: real.map(() => 0) }, later);
  }, undefined);
  return [...(values?.real ?? [])];
}
