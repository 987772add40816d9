// Seeded random trades with early exercise or an issuer's call, in dated markets, that both the grid and simulation price.
import { TODAY } from './dated.js';
import { randomSource, randomTrade } from './random-trades.js';

const PAYOFFS = ['exchange', 'spread', 'basket', 'best-of', 'worst-of', 'dual-strike'];
const evenly = (count, last) => Array.from({ length: count }, (_, k) => (last * (k + 1)) / count);

function datedMarket(random, { market, model }, maturity) {
  const isRich = random.pick([true, false]);
  const dividendsOf = (spot) => [
    { date: maturity * random.between(0.05, 0.95), amount: spot * random.between(0, 0.03) },
    { date: maturity * random.between(0.05, 1.5), proportion: random.between(0, 0.03) },
  ];
  return {
    valuationDate: TODAY,
    rate: isRich ? { times: [0.4 * maturity, maturity], zeroRates: [market.rate + 0.01, market.rate] } : market.rate,
    dividendModel: random.pick(['spot', 'escrowed']),
    underlyings: market.spots.map((spot, i) => ({
      name: 'AB'[i],
      spot,
      dividendYield: market.dividendYields[i],
      ...(isRich && {
        dividends: dividendsOf(spot).sort((a, b) => a.date - b.date),
        volScale: { times: [maturity * random.between(0.2, 0.8), maturity], values: [random.between(0.7, 1.3), 1] },
      }),
    })),
    model,
  };
}

function noteTerms(random, spots, maturity) {
  const dates = evenly(random.pick([3, 4, 6]), maturity);
  const [coupon, couponBarrier] = [(random.between(0.05, 0.25) * maturity) / dates.length, random.pick([0, 0.8])];
  const autocall = random.pick([undefined, undefined, 1.15]);
  const watches = ['expiry', evenly(12, maturity), ...(spots.length === 1 ? ['continuous'] : [])];
  return {
    maturity,
    initialLevels: spots.map((spot) => spot * random.between(0.92, 1.08)),
    payoff: {
      type: 'note',
      notional: 100,
      on: random.pick(['worst', 'worst', 'best', 'average']),
      memory: random.pick([true, false]),
      issuerCall: true,
      knockIn: { level: random.between(0.6, 0.8), monitoring: random.pick(watches) },
      schedule: dates.map((date) => ({ date, paid: date + 0.01, coupon, couponBarrier, autocall })),
    },
  };
}

function barrierOf(random, spots, maturity) {
  const [side, knock] = [random.pick(['down', 'up']), random.pick(['in', 'out'])];
  const level = side === 'up' ? Math.max(...spots) * 1.2 : Math.min(...spots) * 0.85;
  const rebate = random.pick([0, 0.02 * spots[0]]);
  return { type: `${side}-and-${knock}`, level, rebate, monitoring: evenly(5, 0.9 * maturity) };
}

/** `kind` is bermudan, american, barrier or note. */
export function randomChoice(seed, kind, model, assets = 2) {
  const flat = randomTrade(seed, { payoffs: assets === 2 ? PAYOFFS : ['vanilla'], models: [model], longest: 2 });
  const [random, { spots }] = [randomSource(seed + 1e6), flat.market];
  const maturity = kind === 'note' ? random.between(0.75, 2) : flat.contract.maturity;
  const style = kind === 'barrier' ? random.pick(['bermudan', 'american']) : kind;
  const terms =
    kind === 'note'
      ? noteTerms(random, spots, maturity)
      : {
          ...flat.contract,
          exercise: { style, ...(style === 'bermudan' && { dates: evenly(random.pick([2, 5, 12]), maturity) }) },
          ...(kind === 'barrier' && { barrier: barrierOf(random, spots, maturity) }),
        };
  return {
    contract: { underlyings: ['A', 'B'].slice(0, assets), ...terms },
    market: datedMarket(random, flat, maturity),
  };
}
