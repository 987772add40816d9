// Seeded random trades, over ranges wider than a desk would meet.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const ONE_ASSET = ['vanilla', 'digital'];
const TWO_ASSETS = ['exchange', 'spread', 'basket', 'best-of', 'worst-of', 'dual-strike'];
const PAYOFFS = [...ONE_ASSET, 'quanto', ...TWO_ASSETS];

export function randomSource(seed) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const between = (low, high) => low + (high - low) * uniformFloat64(generator);
  return {
    between,
    logBetween: (low, high) => Math.exp(between(Math.log(low), Math.log(high))),
    pick: (list) => list[Math.floor(between(0, list.length))],
  };
}

const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));

function randomPayoff(random, type, spots) {
  const option = random.pick(['call', 'put']);
  const near = (level) => level * random.logBetween(0.8, 1.25);
  if (type === 'exchange') return { type };
  if (type === 'dual-strike') return { type, strikes: spots.map(near) };
  if (type === 'spread') return { type, option, strike: spots[0] * random.between(-0.2, 0.2) };
  if (type !== 'basket') return { type, option, strike: near(spots[0]) };
  const weights = spots.map(() => random.between(0.3, 1.5));
  return { type, option, weights, strike: near(weights.reduce((sum, weight, i) => sum + weight * spots[i], 0)) };
}

/** `kind` is constant, two, many, correlations (many regimes, same vols), jumps or jacobi. */
function randomModel(random, kind, factors, assets, regimeCount) {
  const vols = () => listOf(factors, () => random.between(0.08, 0.6));
  const correlation = () => (factors > 1 ? { correlation: random.between(-0.95 / (factors - 1), 0.95) } : {});
  if (kind === 'constant') return { type: 'constant', vols: vols(), ...correlation() };
  if (kind === 'jacobi') {
    return {
      type: 'stochastic-correlation',
      vols: vols(),
      ...correlation(),
      meanReversion: random.logBetween(0.3, 10),
      longRunCorrelation: random.between(-0.7, 0.7),
      correlationVol: random.logBetween(0.15, 1.8),
    };
  }
  const count = regimeCount ?? (kind === 'two' ? 2 : random.pick(kind === 'jumps' ? [2, 3] : [3, 4, 5]));
  const shared = kind === 'correlations' ? vols() : undefined;
  const hasRates = !shared && random.pick([true, false]);
  const generator = listOf(count, (i) =>
    listOf(count, (j) => (i === j ? 0 : random.logBetween(0.15, 15) / (count - 1))),
  );
  generator.forEach((row, i) => (row[i] = -row.reduce((a, b) => a + b)));
  const jump = (i, j) => listOf(assets, () => (i === j ? 0 : random.between(-0.2, 0.08)));
  return {
    type: 'regime-switching',
    regimes: listOf(count, () => ({
      vols: shared ?? vols(),
      ...correlation(),
      ...(hasRates && { rate: random.between(0, 0.08) }),
    })),
    generator,
    startRegime: random.pick(listOf(count, (i) => i + 1)),
    ...(kind === 'jumps' && { switchJumps: listOf(count, (i) => listOf(count, (j) => jump(i, j))) }),
  };
}

export function randomTrade(
  seed,
  { payoffs = PAYOFFS, models = ['constant', 'two'], assets, regimes, longest = 5 } = {},
) {
  const random = randomSource(seed);
  const kind = random.pick(models);
  const type = random.pick(payoffs.filter((name) => kind !== 'jacobi' || !ONE_ASSET.includes(name)));
  const count = assets ?? (TWO_ASSETS.includes(type) ? 2 : 1);
  const level = random.pick([1, 100, 4000]);
  const spots = listOf(count, () => level * random.between(0.85, 1.15));
  return {
    contract: { payoff: randomPayoff(random, type, spots), maturity: random.logBetween(0.05, longest) },
    market: {
      spots,
      rate: random.between(-0.01, 0.08),
      dividendYields: spots.map(() => random.between(0.001, 0.08)),
      ...(type === 'quanto' && { foreignRate: random.between(-0.01, 0.06) }),
    },
    model: randomModel(random, kind, type === 'quanto' ? 2 : count, count, regimes),
  };
}

export function randomTrades(count, firstSeed, options) {
  return listOf(count, (i) => randomTrade(firstSeed + i, options));
}

export function withTerms(trade, terms) {
  return { ...trade, contract: { ...trade.contract, ...terms } };
}
