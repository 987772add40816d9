// Two-asset and quanto quotes as errors in price. With the vols given, a price is the average of one curve, the
// constant-correlation price, over the law of the average correlation. Each curve is tabulated once.
import type { Model } from '../../domain/model-schema.ts';
import { startWeights } from '../../domain/model.ts';
import { correlationDistributions } from '../../engines/mixture/correlation-regimes.ts';
import { jacobiDistribution } from '../../engines/mixture/jacobi.ts';
import { dynamicsOf } from '../../market/dynamics.ts';
import type { Rule } from '../../numerics/gauss-rule.ts';
import { clamp, dot, vectorOf } from '../../numerics/matrix.ts';
import { valueTrade } from '../../pricing/value.ts';
import type { Trade } from '../../requests/flat.ts';
import { pricingOf, tradeScale } from '../../requests/request.ts';
import type { CorrelationQuotes } from './correlation-quotes.ts';
import { termsOf } from './screening.ts';
import type { Misfit, Target } from './target.ts';

/** As a share of the trade's scale. */
const TOLERANCE = 1e-8;
const RULE_SIZE = 6;
const CURVE_POINTS = 40;

/** Chebyshev points in the angle whose cosine is the correlation: a price can have a square root at 1, but not in that. */
const TURNS = vectorOf(CURVE_POINTS, (i) => (Math.PI * (i + 0.5)) / CURVE_POINTS);
const ANGLES = TURNS.map((turn) => (Math.PI * (1 - Math.cos(turn))) / 2);
const BARYCENTRIC = TURNS.map((turn, i) => (-1) ** i * Math.sin(turn));

function priceOf(trade: Trade): number {
  const { regimes } = valueTrade(
    pricingOf({ ...trade, method: { engine: 'mixture', tolerance: TOLERANCE * tradeScale(trade) } }),
  );
  return regimes[startWeights(trade.model).indexOf(1)].price;
}

/** The nodes are correlations. The model has vols of one, so that its covariances are too. */
function averageCorrelationLaw(model: Model, maturity: number): Rule {
  const dynamics = dynamicsOf(model);
  const { atom, rule, stateAt } =
    dynamics.kind === 'jacobi'
      ? jacobiDistribution(dynamics, maturity)
      : correlationDistributions(dynamics, maturity)[startWeights(model).indexOf(1)];
  const { nodes, weights } = rule(RULE_SIZE);
  return {
    nodes: [...nodes, ...(atom ? [atom.point] : [])].map((point) => stateAt(point).covariance[0][1]),
    weights: [...weights, ...(atom ? [atom.weight] : [])],
  };
}

function withUnitVols(model: Model): Model {
  const vols = [1, 1];
  return model.type === 'regime-switching'
    ? { ...model, regimes: model.regimes.map((regime) => ({ ...regime, vols })) }
    : { ...model, vols };
}

/** The weight of each tabulated point in the average of any curve over the law. */
function curveWeights({ nodes, weights }: Rule): Float64Array {
  const total = new Float64Array(CURVE_POINTS);
  nodes.forEach((correlation, k) => {
    const angle = Math.acos(clamp(correlation, -1, 1));
    const terms = BARYCENTRIC.map((weight, i) => weight / (angle - ANGLES[i] || 1e-100));
    const sum = terms.reduce((all, term) => all + term, 0);
    terms.forEach((term, i) => (total[i] += (weights[k] * term) / sum));
  });
  return total;
}

export function correlationTarget({ strips, market, vols }: CorrelationQuotes): Target {
  const curves = strips.map(({ trades }) =>
    trades.map(({ contract }) =>
      ANGLES.map((angle) =>
        priceOf({ contract, market, model: { type: 'constant', vols, correlation: Math.cos(angle) } }),
      ),
    ),
  );
  const misfit: Misfit = {
    residuals: (model) =>
      Float64Array.from(
        strips.flatMap(({ expiry, trades }, i) => {
          const weights = curveWeights(averageCorrelationLaw(withUnitVols(model), expiry.maturity));
          return trades.map(({ price }, k) => dot(weights, curves[i][k]) - price);
        }),
      ),
  };
  return {
    misfit,
    sketch: misfit,
    resolution: TOLERANCE * Math.max(...market.spots),
    reprice: (model) => ({
      quotes: strips
        .flatMap(({ trades }) => trades)
        .map(({ quote, contract, price }) => ({
          ...termsOf(quote),
          marketPrice: price,
          modelPrice: priceOf({ contract, market, model }),
          marketVol: null,
          modelVol: null,
        })),
      warnings: [],
    }),
  };
}
