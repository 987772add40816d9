// A small desk on the eve of a day on which one note is called, one is knocked in, and an option expires.
export const EVE = {
  valuationDate: '2030-04-12',
  currency: 'USD',
  rate: 0.03,
  underlyings: [
    { name: 'ALPHA', spot: 99 },
    { name: 'BETA', spot: 72, dividends: [{ date: '2030-04-15', amount: 1 }] },
  ],
  model: { type: 'constant', vols: [0.2, 0.3], correlation: 0.4 },
};

/** Monday's closes, in the market's order. */
export const CLOSES = '104\n58\n';

const note = { type: 'note', notional: 100, initialLevels: 100, frequency: '3M', tenor: '6M', coupon: 0.08 };

// prettier-ignore
export const DESK = [
  { id: 'Called', ...note, underlying1: 'ALPHA', start: '2030-01-15', autocall: 1, couponBarrier: 0.7, knockIn: 0.6, quantity: -10, labels: { desk: 'Notes' } },
  { id: 'Knocked', ...note, underlying1: 'BETA', start: '2030-04-12', knockIn: 0.6, monitoring: 'continuous', quantity: -20, labels: { desk: 'Notes' } },
  { id: 'Expiring', type: 'vanilla', option: 'call', underlying1: 'ALPHA', strike: 100, expiry: '2030-04-15', quantity: 50, labels: { desk: 'Hedges' } },
  { id: 'Spread', type: 'spread', option: 'call', underlying1: 'ALPHA', underlying2: 'BETA', strike: 20, expiry: '2031-01-15', quantity: 30, labels: { desk: 'Hedges' } },
  { id: 'Shares', type: 'holding', underlying1: 'BETA', quantity: 7 },
];

export const QUICK_VAR = { method: 'model', paths: 100 };
