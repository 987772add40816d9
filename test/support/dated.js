// Small dated requests, and one-dimensional integrals to judge them by.
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';

export const TODAY = '2026-12-18';

/** A contract on one underlying, A, at 100. */
export function onOne(contract, { rate = 0.04, vol = 0.25, model, dividendModel, ...underlying } = {}) {
  return {
    contract: { underlyings: ['A'], maturity: 1, ...contract },
    market: {
      valuationDate: TODAY,
      rate,
      dividendModel,
      underlyings: [{ name: 'A', spot: 100, ...underlying }],
      model: model ?? { type: 'constant', vols: [vol] },
    },
  };
}

export const vanilla = (option, strike) => ({ type: 'vanilla', option, strike });

export function black(option, spot, strike, rate, vol, years) {
  const [sign, deviation] = [option === 'call' ? 1 : -1, vol * Math.sqrt(years)];
  const distance = (Math.log(Math.max(spot, 1e-300) / strike) + rate * years) / deviation + deviation / 2;
  const cash = strike * Math.exp(-rate * years);
  return sign * (Math.max(spot, 0) * normalCdf(sign * distance) - cash * normalCdf(sign * (distance - deviation)));
}

/** The discounted mean of `valueAt` the price then, over the paths that have not touched `barrier`. */
export function expected(
  valueAt,
  { spot = 100, rate = 0.04, growth = rate, vol = 0.25, years, barrier },
  tolerance = 1e-7,
) {
  const deviation = vol * Math.sqrt(years);
  const distance = barrier && Math.log(barrier / spot);
  const integrand = (z) => {
    const move = (growth - (vol * vol) / 2) * years + deviation * z;
    const survival = barrier ? -Math.expm1((-2 * distance * (distance - move)) / deviation ** 2) : 1;
    return survival > 0 ? survival * normalDensity(z) * valueAt(spot * Math.exp(move)) : 0;
  };
  return Math.exp(-rate * years) * integrate(integrand, -8, 8, tolerance, [-3, -2, -1, 0, 1, 2, 3]).value;
}

const CURVE = { times: [0.25, '2027-12-20', 3], zeroRates: [0.055, 0.04, 0.03] };
const SCALE = { times: [0.3, 0.8, 2], values: [1.3, 0.8, 1.1] };

export const MODELS = {
  constant: { type: 'constant', vols: [0.25, 0.3, 0.1], correlation: 0.3 },
  jumps: {
    type: 'regime-switching',
    regimes: [
      { vols: [0.18, 0.22, 0.08], correlation: 0.2 },
      { vols: [0.35, 0.45, 0.14], correlation: 0.6 },
    ],
    generator: [
      [-0.8, 0.8],
      [3, -3],
    ],
    // prettier-ignore
    switchJumps: [[[0, 0, 0], [-0.08, -0.1, -0.04]], [[0.02, 0.03, 0.01], [0, 0, 0]]],
  },
  jacobi: {
    type: 'stochastic-correlation',
    vols: [0.25, 0.3, 0.1],
    correlation: 0,
    meanReversion: 2,
    longRunCorrelation: 0.5,
    correlationVol: 0.6,
    bounds: [-0.4, 1],
  },
};

/** Curves, term vols and dividends of both kinds, on A in dollars and B in euros. */
export function richMarket(model, dividendModel = 'spot') {
  return {
    valuationDate: TODAY,
    currency: 'USD',
    rate: CURVE,
    dividendModel,
    currencies: [{ name: 'EUR', rate: { times: [0.5, 2], zeroRates: [0.01, 0.02] }, fx: 'EURUSD' }],
    underlyings: [
      {
        name: 'A',
        spot: 100,
        dividendYield: { times: [0.5, 2], zeroRates: [0.004, 0.01] },
        dividends: [
          { date: 0.2, amount: 2 },
          { date: 0.45, proportion: 0.02 },
          { date: 0.7, amount: 2.5 },
          { date: 1.6, amount: 3 },
        ],
        volScale: SCALE,
      },
      { name: 'B', spot: 50, currency: 'EUR', dividends: [{ date: 0.4, amount: 1.5 }] },
      { name: 'EURUSD', spot: 1.1 },
    ],
    model,
  };
}
