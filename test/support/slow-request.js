/** Runs for many seconds, and reports its progress all the while. */
export const SLOW_REQUEST = {
  contract: { payoff: { type: 'worst-of', option: 'put', strike: 100 }, maturity: 1 },
  market: { spots: [100, 100, 100, 100], rate: 0.03 },
  model: { type: 'constant', vols: [0.2, 0.3, 0.4, 0.5], correlation: 0.3 },
  method: { tolerance: 1e-9 },
};
