import * as examples from '../../src-core/requests/examples.ts';
import type { Request } from '../../src-core/requests/flat.ts';

const calmAndCrisis: Request = {
  contract: { payoff: { type: 'basket', option: 'put', strike: 95, weights: [0.5, 0.5] }, maturity: 1 },
  market: { spots: [100, 90], rate: 0.04, dividendYields: [0.01, 0] },
  model: {
    ...examples.correlationRegimes(0.3),
    regimes: [
      { name: 'Calm', vols: [0.2, 0.3], correlation: 0.1 },
      { name: 'Crisis', vols: [0.35, 0.5], correlation: 0.7 },
    ],
  },
};

const crashRisk: Request = {
  contract: {
    payoff: { type: 'vanilla', option: 'put', strike: 95 },
    maturity: 0.5,
    barrier: { type: 'down-and-in', level: 80 },
  },
  market: { spots: [100], rate: 0.04, dividendYields: [0.015] },
  model: {
    type: 'regime-switching',
    regimes: [
      { name: 'Calm', vols: [0.13] },
      { name: 'Crisis', vols: [0.35] },
    ],
    generator: [
      [-0.8, 0.8],
      [3, -3],
    ],
    switchJumps: [
      [[0], [-0.1]],
      [[0.03], [0]],
    ],
  },
};

const fiveAssets: Request = {
  contract: { payoff: { type: 'basket', option: 'put', strike: 100, weights: [0.2, 0.2, 0.2, 0.2, 0.2] }, maturity: 1 },
  market: { spots: [100, 100, 100, 100, 100], rate: 0.04 },
  model: {
    ...examples.correlationRegimes(0.5, 2),
    regimes: [
      { name: 'Calm', vols: [0.15, 0.18, 0.2, 0.22, 0.25], correlation: 0.25 },
      { name: 'Crisis', vols: [0.3, 0.35, 0.4, 0.45, 0.5], correlation: 0.8 },
    ],
  },
};

const americanSpread: Request = {
  contract: { payoff: { type: 'spread', option: 'call', strike: 5 }, maturity: 1, exercise: { style: 'american' } },
  market: { spots: [100, 90], rate: 0.05, dividendYields: [0.08, 0.02] },
  model: examples.correlationRegimes(0.3),
};

export const PRESETS: { source: string; name: string; request: Request }[] = [
  { source: 'Worked examples', name: 'Basket put, calm and crisis', request: calmAndCrisis },
  { source: 'Worked examples', name: 'American spread call', request: americanSpread },
  { source: 'Worked examples', name: 'Knock-in put with crash jumps', request: crashRisk },
  { source: 'Worked examples', name: 'Five-asset basket put', request: fiveAssets },
  { source: 'Christara and Leung', name: 'Exchange option, table 4.3', request: examples.REGIME_EXCHANGE },
  { source: 'Christara and Leung', name: 'Basket put, table 4.6', request: examples.REGIME_BASKET_PUT },
  { source: 'Kim, Jeong and Shin', name: 'Dual-strike call, section 4', request: examples.REGIME_DUAL_STRIKE },
  { source: 'Leung, Christara and Dang', name: 'Spread call, table 5.4', request: examples.JACOBI_SPREAD },
  { source: 'Leung, Christara and Dang', name: 'Basket call, table 5.9', request: examples.JACOBI_BASKET },
  { source: 'Leung, Christara and Dang', name: 'Quanto call, table 5.12', request: examples.JACOBI_QUANTO },
  { source: 'Chiarella et al.', name: 'American put, two regimes, table 4', request: examples.TWO_REGIME_PUT },
  { source: 'Chiarella et al.', name: 'American put, four regimes, table 9', request: examples.FOUR_REGIME_PUT },
];
