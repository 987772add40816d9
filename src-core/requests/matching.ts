// The simpler models that come closest to a given one, over the life of a trade.
// For a dated trade they are models of its whole market, in which only its own factors are correlated.
import { maturityOf, type ResolvedTrade } from '../contracts/timeline.ts';
import { averageCorrelation } from '../domain/jacobi.ts';
import type { JacobiModel, MarketModel, Model, RegimeModel } from '../domain/model-schema.ts';
import { correlationMatrix, regimesOf, startWeights } from '../domain/model.ts';
import { expectedShares, longRunShares } from '../domain/occupation.ts';
import { dynamicsOf } from '../market/dynamics.ts';
import { factorsOf, modelOn } from '../market/exposure.ts';
import { averageOf, breaksOf, type Steps } from '../market/steps.ts';
import { clamp, dot, matrixOf } from '../numerics/matrix.ts';
import { resolveTrade, withModel, type AnyTrade } from './request.ts';

/** A model to price with, and the rate to use if not the market's. */
export interface Alternative<M extends MarketModel = Model> {
  model: M;
  rate?: number;
}

type ConstantModel = Extract<Model, { type: 'constant' }>;

export function withAlternative<T extends AnyTrade>(trade: T, { model, rate }: Alternative<MarketModel>): T {
  return withModel({ ...trade, market: { ...trade.market, rate: rate ?? trade.market.rate } }, model);
}

/** The expected covariance a year, with the regimes' diffusions weighted by `shares` and their jumps by `jumpShares`. */
function covarianceOf(
  { regimes, generator, switchJumps }: RegimeModel,
  [i, j]: number[],
  shares: number[],
  jumpShares = shares,
): number {
  return regimes.reduce((sum, { vols, correlation = 0 }, from) => {
    const rho = i === j ? 1 : typeof correlation === 'number' ? correlation : correlation[i][j];
    const jumps = switchJumps?.[from].map((jump) => jump[i] * jump[j]);
    return sum + shares[from] * rho * vols[i] * vols[j] + (jumps ? jumpShares[from] * dot(generator[from], jumps) : 0);
  }, 0);
}

/** The vol that, under the scale, gives an underlying its expected variance. Jumps are not scaled. */
function scaledVol(model: RegimeModel, place: number, scale: Steps, start: number[], maturity: number): number {
  const ends = [0, ...breaksOf(scale, maturity, false), maturity];
  const spent = ends.map((end) => expectedShares(model.generator, start, end).map((share) => share * end));
  const squares = ends.slice(1).map((end, n) => averageOf(ends[n], end, scale, scale));
  const total = maturity * averageOf(0, maturity, scale, scale);
  const shares = start.map((_, k) =>
    squares.reduce((sum, square, n) => sum + (square * (spent[n + 1][k] - spent[n][k])) / total, 0),
  );
  const jumpShares = spent[ends.length - 1].map((years) => years / total);
  return Math.sqrt(Math.max(0, covarianceOf(model, [place, place], shares, jumpShares)));
}

/** Has the same expected covariance, jumps included, and the same expected rate. */
export function constantFor(
  { market, timeline }: ResolvedTrade,
  start = startWeights(market.model),
): Alternative<ConstantModel> {
  const { model, underlyings, currencies } = market;
  if (model.type === 'constant') return { model };
  const [maturity, factors] = [maturityOf(timeline), factorsOf(market, timeline.exposure)];
  const constant = (vols: number[], between: (i: number, j: number) => number): ConstantModel => {
    const matrix = matrixOf(vols.length, (i, j) =>
      i === j ? 1 : factors.includes(i) && factors.includes(j) ? between(i, j) : 0,
    );
    return {
      type: 'constant',
      vols,
      ...(vols.length > 1 && { correlation: vols.length === 2 ? matrix[0][1] : matrix }),
    };
  };
  if (model.type === 'stochastic-correlation') {
    const dynamics = dynamicsOf(modelOn(market, factors));
    const correlation = dynamics.kind === 'jacobi' ? averageCorrelation(dynamics, maturity) : 0;
    const isWhole = factors.length > 1 && factors.length === underlyings.length;
    return {
      model: isWhole ? { type: 'constant', vols: model.vols, correlation } : constant(model.vols, () => correlation),
    };
  }
  const shares = expectedShares(model.generator, start, maturity);
  const unscaled = underlyings.map((_, i) => Math.sqrt(Math.max(0, covarianceOf(model, [i, i], shares))));
  const vols = underlyings.map(({ volScale }, i) =>
    volScale.labels && factors.includes(i) && maturity * averageOf(0, maturity, volScale) > 0
      ? scaledVol(model, i, volScale, start, maturity)
      : unscaled[i],
  );
  const rates = regimesOf(model).map(({ rate }) => rate ?? averageOf(0, maturity, currencies[0].rate));
  return {
    model: constant(vols, (i, j) =>
      clamp(covarianceOf(model, i < j ? [i, j] : [j, i], shares) / (unscaled[i] * unscaled[j]) || 0, -1, 1),
    ),
    ...(model.regimes.some(({ rate }) => rate !== undefined) && { rate: dot(shares, rates) }),
  };
}

export const matchingConstant = (trade: AnyTrade): Alternative<ConstantModel> => constantFor(resolveTrade(trade));

/**
 * For a regime model of two factors. It has the matching constant model's vols, rate and average correlation, and the
 * chain's long-run variance and speed of mean reversion in the correlation (both exact for two regimes).
 */
export function matchingJacobi(trade: AnyTrade): Alternative<JacobiModel> | undefined {
  const resolved = resolveTrade(trade);
  const factors = factorsOf(resolved.market, resolved.timeline.exposure);
  const model = modelOn(resolved.market, factors);
  if (model.type !== 'regime-switching' || factors.length !== 2) return undefined;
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

  const { model: constant, rate } = constantFor(resolved);
  const process = { today, longRun, meanReversion, vol: 0, lower: -1, upper: 1 };
  const shift =
    correlationMatrix(constant)[factors[0]][factors[1]] - averageCorrelation(process, maturityOf(resolved.timeline));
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
