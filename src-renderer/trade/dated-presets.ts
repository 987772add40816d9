// Examples that need dates, in the simulated market.
import type { DatedContract } from '../../src-core/contracts/schema.ts';
import { noteFromTermSheet } from '../../src-core/contracts/term-sheet.ts';
import type { DatedRequest } from '../../src-core/requests/request.ts';
import { sampleMarket } from '../market/sample-market.ts';

const market = sampleMarket();
const [today, underlyings] = [market.valuationDate, ['ACME', 'BOLT', 'CRUX']];
const phoenix = {
  underlyings,
  notional: 100,
  frequency: '3M',
  paymentLag: 3,
  firstCall: '6M',
  autocall: 1,
  couponBarrier: 0.7,
  memory: true,
};

const EXAMPLES: [name: string, contract: DatedContract, tolerance: number][] = [
  [
    'New worst-of note',
    noteFromTermSheet({
      ...phoenix,
      initialLevels: [100, 92, 105],
      start: today,
      tenor: '18M',
      coupon: 0.12,
      knockIn: 0.65,
    }),
    0.25,
  ],
  [
    'Seasoned worst-of note',
    noteFromTermSheet({
      ...phoenix,
      initialLevels: [103, 108, 101],
      start: '2025-10-15',
      tenor: '2Y',
      stepDown: 0.02,
      coupon: 0.1,
      knockIn: 0.6,
    }),
    0.25,
  ],
  [
    'Asian spread call',
    {
      underlyings: ['CRUX', 'BOLT'],
      payoff: { type: 'spread', option: 'call', strike: 12 },
      maturity: '2026-12-15',
      averaging: { from: '2026-07-15', to: '2026-12-15', every: '1M' },
    },
    0.02,
  ],
  [
    'Correlation swap',
    {
      underlyings,
      payoff: {
        type: 'correlation-swap',
        notional: 100,
        strike: 0.35,
        dates: { from: today, to: '2026-09-29', every: '1W' },
      },
      maturity: '2026-09-29',
    },
    0.25,
  ],
];

export const DATED_PRESETS = EXAMPLES.map(
  ([name, contract, tolerance]): { source: string; name: string; request: DatedRequest } => ({
    source: 'Notes, averages and swaps',
    name,
    request: { contract, market, method: { tolerance } },
  }),
);
