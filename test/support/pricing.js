import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { price } from '../../src-core/index.ts';
import { tradeScale } from '../../src-core/requests/request.ts';

export const referenceCases = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'));

/** A result that must not be a failure. `method` may be just an engine's name. */
export function priced(trade, method = 'auto', greeks = false) {
  const result = price({ ...trade, method: typeof method === 'string' ? { engine: method } : method, greeks });
  expect(result.error, JSON.stringify(trade)).toBeUndefined();
  return result;
}

export function expectWithin(value, expected, margin, label = '') {
  expect(Math.abs(value - expected), `${label} ${value} against ${expected}`).toBeLessThanOrEqual(margin);
}

/** In every starting regime, the two error bars overlap. */
export function expectAgreement(first, second, label = '') {
  first.byRegime.forEach((regime, k) => {
    const other = second.byRegime[k] ?? second.byRegime[0];
    expectWithin(
      regime.price,
      other.price,
      regime.errorEstimate + other.errorEstimate,
      `${label} ${first.engine}, ${second.engine}:`,
    );
  });
}

/** Greeks as amounts of money, to 0.2% or 2e-4 of the trade's scale; `slack` widens both. */
export function expectGreeks(got, wanted, trade, slack = 1) {
  const { spots } = trade.market;
  const inMoney = ({ delta, gamma, vega, theta, rho, cega }) => ({
    ...Object.fromEntries(delta.map((value, i) => [`delta ${i}`, value * spots[i]])),
    ...Object.fromEntries(
      gamma.flatMap((row, i) => row.map((value, j) => [`gamma ${i} ${j}`, (value * spots[i] * spots[j]) / 10])),
    ),
    ...Object.fromEntries(vega.map((value, i) => [`vega ${i}`, value])),
    theta,
    rho,
    ...(cega !== undefined && { cega }),
  });
  const [actual, expected] = [inMoney(got), inMoney(wanted)];
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [name, value] of Object.entries(expected)) {
    expectWithin(actual[name], value, slack * (2e-3 * Math.abs(value) + 2e-4 * tradeScale(trade)), name);
  }
}

/** Greeks by moving the request's own numbers, with nothing shared with the product's bumping. */
export function repricedGreeks(trade, value, step = 2e-3) {
  const at = (change, by) => {
    const copy = JSON.parse(JSON.stringify(trade));
    change(copy, by);
    return value(copy);
  };
  const slope = (change, by = step) => (at(change, by) - at(change, -by)) / (2 * by);
  const regimes = (copy) => copy.model.regimes ?? [copy.model];
  const { spots } = trade.market;
  const moves = spots.map((spot) => spot * step);
  const moveBoth = (i, j, a, b) =>
    at(({ market }) => {
      market.spots[i] += a * moves[i];
      market.spots[j] += b * moves[j];
    });
  const [{ vols }] = regimes(trade);
  return {
    delta: spots.map((_, i) => slope(({ market }, by) => (market.spots[i] += by), moves[i])),
    gamma: spots.map((_, i) =>
      spots.map(
        (_, j) =>
          (moveBoth(i, j, 1, 1) - moveBoth(i, j, 1, -1) - moveBoth(i, j, -1, 1) + moveBoth(i, j, -1, -1)) /
          (4 * moves[i] * moves[j]),
      ),
    ),
    vega: vols.map((_, i) => slope((copy, by) => regimes(copy).forEach((regime) => (regime.vols[i] += by)))),
    theta: slope(
      ({ contract }, by) => {
        contract.maturity -= by;
        if (contract.exercise?.dates) contract.exercise.dates = contract.exercise.dates.map((date) => date - by);
      },
      5 * step * trade.contract.maturity,
    ),
    rho: slope(
      (copy, by) => [copy.market, ...regimes(copy)].forEach((holder) => 'rate' in holder && (holder.rate += by)),
      step / 4,
    ),
    ...(vols.length > 1 && {
      cega: slope((copy, by) => regimes(copy).forEach((regime) => (regime.correlation += by))),
    }),
  };
}
