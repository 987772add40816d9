// The simpler models that come closest to a given one, over the life of a trade.
import { averageCorrelation } from '../domain/jacobi.ts';
import type { JacobiModel, Model } from '../domain/model-schema.ts';
import { correlationMatrix, startWeights } from '../domain/model.ts';
import { expectedShares, longRunShares } from '../domain/occupation.ts';
import { dynamicsOf } from '../market/dynamics.ts';
import { clamp, dot, matrixOf } from '../numerics/matrix.ts';
import type { Trade } from './flat.ts';

/** A model to price with, and the rate to use if not the market's. */
export interface Alternative<M extends Model = Model> {
  model: M;
  rate?: number;
}

type ConstantModel = Extract<Model, { type: 'constant' }>;

export function withAlternative<T extends Trade>(trade: T, { model, rate }: Alternative): T {
  return { ...trade, model, market: { ...trade.market, rate: rate ?? trade.market.rate } };
}

/** Has the same expected covariance, jumps included, and the same expected rate. */
export function matchingConstant(trade: Trade, start = startWeights(trade.model)): Alternative<ConstantModel> {
  const { model, market, contract } = trade;
  if (model.type === 'constant') return { model };
  if (model.type === 'stochastic-correlation') {
    const dynamics = dynamicsOf(model);
    const correlation =
      dynamics.kind === 'jacobi' ? averageCorrelation(dynamics, contract.maturity) : model.correlation;
    return { model: { type: 'constant', vols: model.vols, correlation } };
  }
  const { regimes, generator, switchJumps } = model;
  const shares = expectedShares(generator, start, contract.maturity);
  const correlations = regimes.map(correlationMatrix);
  const covariance = matrixOf(regimes[0].vols.length, (i, j) => {
    const fromJumps = (from: number): number =>
      dot(
        generator[from],
        regimes.map((_, to) => (switchJumps?.[from][to][i] ?? 0) * (switchJumps?.[from][to][j] ?? 0)),
      );
    return dot(
      shares,
      regimes.map(({ vols }, k) => correlations[k][i][j] * vols[i] * vols[j] + fromJumps(k)),
    );
  });
  const vols = covariance.map((row, i) => Math.sqrt(Math.max(0, row[i])));
  const matrix = matrixOf(vols.length, (i, j) =>
    i === j ? 1 : clamp(covariance[i][j] / (vols[i] * vols[j]) || 0, -1, 1),
  );
  return {
    model: {
      type: 'constant',
      vols,
      ...(vols.length > 1 && { correlation: vols.length === 2 ? matrix[0][1] : matrix }),
    },
    ...(regimes.some(({ rate }) => rate !== undefined) && {
      rate: dot(
        shares,
        regimes.map(({ rate }) => rate ?? market.rate),
      ),
    }),
  };
}

/**
 * For a regime model of two factors. It has the matching constant model's vols, rate and average correlation, and the
 * chain's long-run variance and speed of mean reversion in the correlation (both exact for two regimes).
 */
export function matchingJacobi(trade: Trade): Alternative<JacobiModel> | undefined {
  const { model, contract } = trade;
  if (model.type !== 'regime-switching' || model.regimes[0].vols.length !== 2) return undefined;
  const levels = model.regimes.map((regime) => correlationMatrix(regime)[0][1]);
  const start = startWeights(model);
  const shares = longRunShares(model.generator, start);
  const [today, longRun] = [dot(start, levels), dot(shares, levels)];
  const gaps = levels.map((level) => level - longRun);
  const variance = dot(
    shares,
    gaps.map((gap) => gap * gap),
  );
  // An absorbing chain has no long-run variance, and its speed is read from today's regime.
  const weights = variance > 1e-6 ? shares : start;
  const spread = dot(
    weights,
    gaps.map((gap) => gap * gap),
  );
  const pull = -dot(
    weights,
    gaps.map((gap, i) => gap * dot(model.generator[i], gaps)),
  );
  const meanReversion = spread > 1e-12 ? Math.max(0, pull / spread) : 0;

  const { model: constant, rate } = matchingConstant(trade);
  const process = { today, longRun, meanReversion, vol: 0, lower: -1, upper: 1 };
  const shift = correlationMatrix(constant)[0][1] - averageCorrelation(process, contract.maturity);
  const [correlation, longRunCorrelation] = [today + shift, longRun + shift].map((level) => clamp(level, -1, 1));
  const room = Math.max(1 - longRunCorrelation ** 2 - variance, 0.01);
  const correlationVol = variance > 1e-6 ? Math.min(1000, Math.sqrt((2 * meanReversion * variance) / room)) : 0;
  return {
    model: {
      type: 'stochastic-correlation',
      vols: constant.vols,
      correlation,
      meanReversion,
      longRunCorrelation,
      correlationVol,
    },
    rate,
  };
}
