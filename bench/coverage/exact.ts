// Judges for the products that only simulation prices. Each needs constant parameters in a flat market.
import { isFailure, price, type DatedRequest } from '../../src-core/index.ts';
import type { Quote } from '../../src-core/domain/result.ts';
import { matrixOf } from '../../src-core/numerics/matrix.ts';

function termsOf({ contract, market }: DatedRequest): Record<'rate' | 'growth' | 'vol' | 'spot' | 'years', number> {
  const [rate, [{ spot, dividendYield }]] = [Number(market.rate), market.underlyings];
  const vol = market.model.type === 'constant' ? market.model.vols[0] : NaN;
  return { rate, growth: rate - Number(dividendYield), vol, spot, years: Number(contract.maturity) };
}

/** The prices on the dates are correlated lognormals, so an average of them is a basket. */
export function asianAsBasket(request: DatedRequest): Quote | undefined {
  const [{ rate, growth, vol, spot, years }, { payoff, averaging }] = [termsOf(request), request.contract];
  if (payoff.type !== 'vanilla') return undefined;
  const dates = averaging as number[];
  const result = price({
    contract: { payoff: { ...payoff, type: 'basket', weights: dates.map(() => 1 / dates.length) }, maturity: years },
    market: { spots: dates.map((date) => spot * Math.exp(growth * date)), rate, dividendYields: dates.map(() => rate) },
    model: {
      type: 'constant',
      vols: dates.map((date) => vol * Math.sqrt(date / years)),
      correlation: matrixOf(dates.length, (i, j) => Math.sqrt(dates[Math.min(i, j)] / dates[Math.max(i, j)])),
    },
    method: { engine: 'mixture', tolerance: 1e-7 * spot },
  });
  return isFailure(result) ? undefined : result;
}

/** Hotelling (1953): the mean of the sample correlation of so many normal pairs. */
function meanSampleCorrelation(correlation: number, count: number): number {
  // The ratio of the gamma function at half of `count` to that at half of one less.
  let ratio = 1 / Math.sqrt(Math.PI);
  for (let k = 1; k < count - 1; k++) ratio = k / (2 * ratio);
  let [term, sum] = [1, 0];
  for (let k = 0; term > 1e-15; k++) {
    sum += term;
    term *= ((k + 0.5) * correlation) ** 2 / (((count + 1) / 2 + k) * (k + 1));
  }
  return (2 * correlation * ratio ** 2 * sum) / (count - 1);
}

/** For dates that are evenly spaced from today. */
export function swapByFormula(request: DatedRequest): Quote | undefined {
  const [{ rate, growth, vol, years }, { payoff }, { model }] = [termsOf(request), request.contract, request.market];
  if ((payoff.type !== 'variance-swap' && payoff.type !== 'correlation-swap') || model.type !== 'constant')
    return undefined;
  const count = (payoff.dates as number[]).length - 1;
  const gap = years / count;
  const gain =
    payoff.type === 'variance-swap'
      ? 252 * (vol ** 2 * gap + ((growth - vol ** 2 / 2) * gap) ** 2) - payoff.strike ** 2
      : meanSampleCorrelation(Number(model.correlation), count) - payoff.strike;
  return { price: payoff.notional * Math.exp(-rate * years) * gain, errorEstimate: 0 };
}
