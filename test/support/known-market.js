// Chains and histories that are simulated from a known market.
import { price } from '../../src-core/index.ts';
import { TODAY } from './dated.js';
import { randomSource } from './simulate.js';

const NAMES = ['A', 'B', 'C'];
const DAY = 1 / 252;

/** Three names, with two or three regimes and common jumps. The seed moves every parameter. */
export function knownMarket(regimes, seed) {
  const { uniform } = randomSource(seed);
  const about = (value, share = 0.2) => value * (1 + share * (2 * uniform() - 1));
  const levels = [0.16, 0.24, 0.3].map((level) => about(level));
  const rates = [
    [0, 0.9, 0.2],
    [3, 0, 0.9],
    [1.2, 2.5, 0],
  ];
  const jumps = [
    [0, -0.35, -0.6],
    [0.05, 0, -0.3],
    [0.1, 0.05, 0],
  ];
  const square = (entry) =>
    Array.from({ length: regimes }, (_, i) => Array.from({ length: regimes }, (_, j) => entry(i, j)));
  const generator = square((i, j) => about(rates[i][j], 0.4));
  generator.forEach((row, i) => (row[i] = -row.reduce((sum, rate) => sum + rate)));
  return {
    valuationDate: TODAY,
    rate: 0.04,
    underlyings: NAMES.map((name, i) => ({
      name,
      spot: 50 * (i + 1),
      dividendYield: 0.01 * i,
      volScale: { times: [0.25, 1], values: [about(1, 0.1), 1] },
    })),
    model: {
      type: 'regime-switching',
      regimes: [0.85, 1.5, 2.3].slice(0, regimes).map((height, k) => ({
        vols: levels.map((level) => about(height * level, 0.1)),
        correlation: about([0.35, 0.6, 0.8][k], 0.15),
      })),
      generator,
      startRegime: 1,
      switchJumps: square((i, j) => levels.map((level) => about(jumps[i][j] * level))),
    },
  };
}

/** Calls and puts from 80% to 120% of the spot, whose mids are off by about `noise` of their time value. */
export function chainsOf(market, { style = 'european', maturities = [0.1, 0.25, 0.5, 1], noise = 0, seed = 1 } = {}) {
  const { normal } = randomSource(seed);
  return market.underlyings.map(({ name, spot }) => {
    const strikes = Array.from({ length: 11 }, (_, k) => spot * (0.8 + 0.04 * k));
    const quotes = maturities.flatMap((maturity) =>
      ['call', 'put'].flatMap((type) => {
        const contract = {
          underlyings: [name],
          payoff: { type: 'vanilla', option: type, strike: spot },
          maturity,
          exercise: { style },
        };
        return price({ contract, market, strikes }).strip.map(({ strike, price: value }) => {
          const mid = value * (1 + noise * normal() * Math.min(1, (0.02 * spot) / value));
          return { maturity, strike, type, bid: 0.99 * mid, ask: 1.01 * mid };
        });
      }),
    );
    return {
      name,
      table: { quotes: quotes.filter(({ bid }) => bid > 1e-4 * spot), exercise: { style, from: 'file' } },
    };
  });
}

/** Every regime must have one correlation for all pairs, which is not negative. */
export function historyOf({ model: { regimes, generator, switchJumps } }, days, seed) {
  const { uniform, normal } = randomSource(seed);
  const prices = NAMES.map(() => [100]);
  for (let [day, regime] = [0, 0]; day < days; day++) {
    let draw = uniform() / DAY;
    const to = generator[regime].findIndex((rate) => rate > 0 && (draw -= rate) < 0);
    const [{ vols, correlation }, common] = [regimes[regime], normal()];
    const jumps = switchJumps?.[regime][to];
    prices.forEach((series, i) => {
      const shock = Math.sqrt(correlation) * common + Math.sqrt(1 - correlation) * normal();
      series.push(series[day] * Math.exp(vols[i] * Math.sqrt(DAY) * shock + (jumps?.[i] ?? 0)));
    });
    if (to >= 0) regime = to;
  }
  return { names: NAMES, prices };
}

/** With only what a fit is given. */
export const bareMarket = ({ valuationDate, rate, underlyings }) => ({
  valuationDate,
  rate,
  underlyings: underlyings.map(({ name, spot }) => ({ name, spot })),
});

export const worstOfNote = ({ underlyings }) => ({
  underlyings: NAMES,
  initialLevels: underlyings.map(({ spot }) => spot),
  maturity: 1,
  payoff: {
    type: 'note',
    notional: 100,
    knockIn: { level: 0.7 },
    schedule: [0.25, 0.5, 0.75, 1].map((date) => ({ date, coupon: 0.025, couponBarrier: 0.7, autocall: 1 })),
  },
});
