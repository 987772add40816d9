// The trades of the five papers, with the parameters that they print.
import type { JacobiModel, RegimeModel } from '../domain/model-schema.ts';
import type { Request } from './released.ts';

/** Christara and Leung, table 4.1. */
export function correlationRegimes(toCrisis: number, toCalm = 1.5): RegimeModel {
  return {
    type: 'regime-switching',
    regimes: [
      { name: 'Calm', vols: [0.2, 0.3], correlation: 0.1 },
      { name: 'Crisis', vols: [0.2, 0.3], correlation: 0.7 },
    ],
    generator: [
      [0 - toCrisis, toCrisis],
      [toCalm, 0 - toCalm],
    ],
    startRegime: 1,
  };
}

export const REGIME_EXCHANGE: Request = {
  contract: { payoff: { type: 'exchange' }, maturity: 1 },
  market: { spots: [100, 90], rate: 0 },
  model: correlationRegimes(0.3),
};

/** Christara and Leung, table 4.5. */
export const REGIME_BASKET_PUT: Request = {
  contract: { payoff: { type: 'basket', option: 'put', strike: 200 }, maturity: 1 },
  market: { spots: [100, 100], rate: 0.05, dividendYields: [0.03, 0.02] },
  model: correlationRegimes(0.3),
};

/** Kim, Jeong and Shin: the first asset's vol switches once, from `now` to `later`. */
export function oneSwitch(now: number, later: number): RegimeModel {
  return {
    type: 'regime-switching',
    regimes: [
      { name: 'After the switch', vols: [later, 0.3], correlation: 0.5 },
      { name: 'Before', vols: [now, 0.3], correlation: 0.5 },
    ],
    generator: [
      [0, 0],
      [4, -4],
    ],
    startRegime: 2,
  };
}

export const REGIME_DUAL_STRIKE: Request = {
  contract: { payoff: { type: 'dual-strike', strikes: [50, 50] }, maturity: 0.5 },
  market: { spots: [50, 50], rate: 0.05 },
  model: oneSwitch(0.8, 0.3),
};

export function jacobi(
  vols: number[],
  correlation: number,
  meanReversion: number,
  longRunCorrelation: number,
  correlationVol: number,
): JacobiModel {
  return { type: 'stochastic-correlation', vols, correlation, meanReversion, longRunCorrelation, correlationVol };
}

/** Leung, Christara and Dang, table 5.1. */
export const JACOBI_SPREAD: Request = {
  contract: { payoff: { type: 'spread', option: 'call', strike: 10 }, maturity: 1 },
  market: { spots: [50, 50], rate: 0.05 },
  model: jacobi([0.3, 0.3], -0.2, 3, 0, 0.5),
};

export const JACOBI_BASKET: Request = {
  ...JACOBI_SPREAD,
  contract: { payoff: { type: 'basket', option: 'call', strike: 100 }, maturity: 1 },
};

/** Leung, Christara and Dang, table 5.10. */
export const JACOBI_QUANTO: Request = {
  contract: { payoff: { type: 'quanto', option: 'call', strike: 100 }, maturity: 5 },
  market: { spots: [100], rate: 0.05, foreignRate: 0.03 },
  model: jacobi([0.3, 0.1], -0.2, 3, -0.1, 0.3),
};

/** Chiarella et al.: an American put, given each regime's vol and rate. */
export function americanPut(regimes: [vol: number, rate: number][], generator: number[][]): Request {
  return {
    contract: { payoff: { type: 'vanilla', option: 'put', strike: 9 }, maturity: 1, exercise: { style: 'american' } },
    market: { spots: [9], rate: 0.05 },
    model: {
      type: 'regime-switching',
      regimes: regimes.map(([vol, rate]) => ({ vols: [vol], rate })),
      generator,
      startRegime: 1,
    },
  };
}

export const TWO_REGIME_PUT = americanPut(
  [
    [0.8, 0.1],
    [0.3, 0.05],
  ],
  [
    [-6, 6],
    [9, -9],
  ],
);

export const FOUR_REGIME_PUT = americanPut(
  [
    [0.9, 0.02],
    [0.5, 0.1],
    [0.7, 0.06],
    [0.2, 0.15],
  ],
  [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? -1 : 1 / 3))),
);
