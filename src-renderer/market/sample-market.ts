// The simulated market and book that the app opens on. Only DYNA has dated dividends and term vols, which cost time.
import type { DatedMarket } from '../../src-core/market/schema.ts';
import { exampleBook } from '../../src-core/risk/examples.ts';
import type { Book } from '../../src-core/risk/inputs.ts';

export const SAMPLE_NAME = 'Sample market (simulated)';

export function sampleMarket(): DatedMarket {
  // prettier-ignore
  const [calm, crisis] = [
    [[1, 0.4, 0.25, 0.2, 0.1], [0.4, 1, 0.3, 0.25, 0.05], [0.25, 0.3, 1, 0.15, -0.1], [0.2, 0.25, 0.15, 1, -0.15], [0.1, 0.05, -0.1, -0.15, 1]],
    [[1, 0.8, 0.65, 0.6, 0.3], [0.8, 1, 0.7, 0.6, 0.25], [0.65, 0.7, 1, 0.5, 0.15], [0.6, 0.6, 0.5, 1, 0.1], [0.3, 0.25, 0.15, 0.1, 1]],
  ];
  return {
    valuationDate: '2026-06-30',
    currency: 'USD',
    rate: { times: [0.25, 1, 5], zeroRates: [0.04, 0.037, 0.035] },
    currencies: [{ name: 'EUR', rate: { times: [1, 5], zeroRates: [0.02, 0.024] }, fx: 'EURUSD' }],
    underlyings: [
      { name: 'ACME', spot: 100, dividendYield: 0.015 },
      { name: 'BOLT', spot: 92, dividendYield: 0.02 },
      { name: 'CRUX', spot: 105 },
      {
        name: 'DYNA',
        spot: 94,
        currency: 'EUR',
        dividends: [
          { date: '2026-11-12', amount: 1.2 },
          { date: '2027-05-13', amount: 1.3 },
          { date: '2028-05-11', proportion: 0.025 },
        ],
        volScale: { times: [0.5, 2], values: [1.15, 1] },
        fixings: { '2026-06-26': 92.8, '2026-06-29': 93.5 },
      },
      { name: 'EURUSD', spot: 1.1 },
    ],
    model: {
      type: 'regime-switching',
      regimes: [
        { name: 'Calm', vols: [0.16, 0.2, 0.24, 0.19, 0.07], correlation: calm },
        { name: 'Crisis', vols: [0.34, 0.4, 0.46, 0.38, 0.13], correlation: crisis },
      ],
      generator: [
        [-0.8, 0.8],
        [3, -3],
      ],
      startRegime: 1,
    },
  };
}

/** Its quanto is on the one underlying that is in another currency. */
export const sampleBook = (): Book =>
  exampleBook().map((row) => (row.type === 'quanto' ? { ...row, underlying1: 'DYNA' } : row));
