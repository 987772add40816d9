// Seeded random baskets and spreads of three to eight assets, under constant parameters.
import { randomSource } from './random-trades.js';

export function randomBasket(seed) {
  const { between, logBetween, pick } = randomSource(seed);
  const assets = Array.from({ length: pick([3, 3, 4, 4, 5, 8]) });
  const [isSigned, hasHedges] = [pick([true, false]), pick([true, false, false])];
  const weights = assets.map(() => between(0.2, 1) * (isSigned ? pick([1, -1]) : 1));
  const loadings = assets.map(() => [between(hasHedges ? -0.8 : 0.2, 0.8), between(-0.55, 0.55)]);
  const correlation = loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : a[0] * b[0] + a[1] * b[1])));
  const [vols, maturity] = [assets.map(() => between(0.08, 0.55)), logBetween(0.05, 4)];
  const variance = weights.reduce(
    (sum, a, i) => weights.reduce((own, b, j) => own + a * b * vols[i] * vols[j] * correlation[i][j], sum),
    0,
  );
  const strike =
    100 * (weights.reduce((sum, weight) => sum + weight) + between(-3, 3) * Math.sqrt(variance * maturity));
  return {
    contract: {
      payoff: {
        type: 'basket',
        option: pick(['call', 'put']),
        strike: isSigned ? strike : Math.max(10, strike),
        weights,
      },
      maturity,
    },
    market: {
      spots: assets.map(() => 100),
      rate: between(0, 0.06),
      dividendYields: assets.map(() => between(0, 0.04)),
    },
    model: { type: 'constant', vols, correlation },
  };
}
