// Invented books and their markets.
import type { DatedMarket } from '../market/schema.ts';
import { BOOK_COLUMNS, type Book, type BookMarket } from './inputs.ts';
import { simulatedFixings } from './example-fixings.ts';

export function exampleMarket(): BookMarket {
  // prettier-ignore
  const [calm, stressed] = [
    [[1, 0.4, 0.25, 0.1], [0.4, 1, 0.3, 0.05], [0.25, 0.3, 1, -0.1], [0.1, 0.05, -0.1, 1]],
    [[1, 0.8, 0.65, 0.3], [0.8, 1, 0.7, 0.25], [0.65, 0.7, 1, 0.15], [0.3, 0.25, 0.15, 1]],
  ];
  return {
    valuationDate: '2026-06-30',
    rate: 0.035,
    underlyings: [
      { name: 'ACME', spot: 100, dividendYield: 0.015 },
      { name: 'BOLT', spot: 92, dividendYield: 0.02 },
      { name: 'CRUX', spot: 105, dividendYield: 0 },
      { name: 'EURUSD', spot: 1.1, dividendYield: 0.02 },
    ],
    model: {
      type: 'regime-switching',
      regimes: [
        { name: 'Calm', vols: [0.16, 0.2, 0.24, 0.07], correlation: calm },
        { name: 'Stressed', vols: [0.34, 0.4, 0.46, 0.13], correlation: stressed },
      ],
      generator: [
        [-0.8, 0.8],
        [3, -3],
      ],
      startRegime: 1,
    },
  };
}

/** One position of each kind. */
export function exampleBook(): Book {
  const [june, december] = ['2027-06-18', '2026-12-18'];
  // prettier-ignore
  return [
    { id: 'Call', type: 'vanilla', option: 'call', underlying1: 'ACME', strike: 105, expiry: june, quantity: 500 },
    { id: 'American put', type: 'vanilla', option: 'put', underlying1: 'BOLT', strike: 90, expiry: december, exercise: 'american', quantity: -300 },
    { id: 'Bermudan put', type: 'vanilla', option: 'put', underlying1: 'CRUX', strike: 100, expiry: june, exercise: 'bermudan', exerciseDates: '2026-12-18; 2027-03-19', quantity: 200 },
    { id: 'Knock-out', type: 'vanilla', option: 'call', underlying1: 'CRUX', strike: 105, expiry: december, barrier: 'down-and-out', level: 80, rebate: 1, quantity: 250 },
    { id: 'Digital', type: 'digital', option: 'call', underlying1: 'ACME', strike: 110, expiry: december, cash: 10, quantity: -200 },
    { id: 'Quanto', type: 'quanto', option: 'call', underlying1: 'BOLT', underlying2: 'EURUSD', strike: 95, expiry: june, fixedRate: 1.1, quantity: 300 },
    { id: 'Exchange', type: 'exchange', underlying1: 'ACME', underlying2: 'BOLT', expiry: june, quantity: -400 },
    { id: 'Spread', type: 'spread', option: 'call', underlying1: 'CRUX', underlying2: 'BOLT', strike: 10, expiry: december, quantity: 600 },
    { id: 'Basket', type: 'basket', option: 'put', underlying1: 'ACME', underlying2: 'CRUX', strike: 100, expiry: june, weights: '0.6; 0.4', quantity: 800 },
    { id: 'Best-of', type: 'best-of', option: 'call', underlying1: 'ACME', underlying2: 'CRUX', strike: 110, expiry: december, quantity: -250 },
    { id: 'Worst-of', type: 'worst-of', option: 'put', underlying1: 'ACME', underlying2: 'BOLT', strike: 90, expiry: june, quantity: -700 },
    { id: 'Dual-strike', type: 'dual-strike', underlying1: 'BOLT', underlying2: 'CRUX', strike: 100, strike2: 115, expiry: december, quantity: 150 },
    { id: 'Hedge', type: 'holding', underlying1: 'ACME', quantity: 120 },
  ];
}

/** Only DYNA has dated dividends and term vols, which cost time. */
function deskMarket(): DatedMarket {
  // prettier-ignore
  const [calm, crisis] = [
    [[1, 0.4, 0.25, 0.2, 0.1], [0.4, 1, 0.3, 0.25, 0.05], [0.25, 0.3, 1, 0.15, -0.1], [0.2, 0.25, 0.15, 1, -0.15], [0.1, 0.05, -0.1, -0.15, 1]],
    [[1, 0.8, 0.65, 0.6, 0.3], [0.8, 1, 0.7, 0.6, 0.25], [0.65, 0.7, 1, 0.5, 0.15], [0.6, 0.6, 0.5, 1, 0.1], [0.3, 0.25, 0.15, 0.1, 1]],
  ];
  const [acme, bolt, crux] = simulatedFixings(
    ['2025-10-15', '2026-01-15', '2026-04-15', '2026-06-30'],
    [
      [103, 106, 91, 100],
      [108, 99, 74, 92],
      [101, 110, 96, 105],
    ],
  );
  return {
    valuationDate: '2026-06-30',
    currency: 'USD',
    rate: { times: [0.25, 1, 5], zeroRates: [0.04, 0.037, 0.035] },
    currencies: [{ name: 'EUR', rate: { times: [1, 5], zeroRates: [0.02, 0.024] }, fx: 'EURUSD' }],
    underlyings: [
      { name: 'ACME', spot: 100, dividendYield: 0.015, fixings: acme },
      { name: 'BOLT', spot: 92, dividendYield: 0.02, fixings: bolt },
      { name: 'CRUX', spot: 105, fixings: crux },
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

function deskBook(): Book {
  const today = '2026-06-30';
  const note = { type: 'note', notional: 100, frequency: '3M', paymentLag: 3 };
  const three = { underlying1: 'ACME', underlying2: 'BOLT', underlying3: 'CRUX' };
  // prettier-ignore
  return [
    { id: 'Seasoned Phoenix', ...note, ...three, initialLevels: '103; 108; 101', start: '2025-10-15', tenor: '2Y', firstCall: '6M', autocall: 1, stepDown: 0.02, coupon: 0.1, couponBarrier: 0.7, memory: 'yes', knockIn: 0.6, quantity: -5000 },
    { id: 'New Phoenix', ...note, ...three, initialLevels: '100; 92; 105', start: today, tenor: '18M', firstCall: '6M', autocall: 1, coupon: 0.12, couponBarrier: 0.7, memory: 'yes', knockIn: 0.65, quantity: -4000 },
    { id: 'Step-down', ...note, underlying1: 'ACME', underlying2: 'CRUX', initialLevels: '100; 105', start: today, tenor: '2Y', frequency: '6M', autocall: 1, stepDown: 0.05, coupon: 0.085, couponBarrier: 0.75, knockIn: 0.6, quantity: -3000 },
    { id: 'Reverse convertible', ...note, underlying1: 'BOLT', underlying2: 'CRUX', initialLevels: '92; 105', start: today, tenor: '1Y', coupon: 0.105, knockIn: 0.7, quantity: -2500 },
    { id: 'Quanto note', ...note, underlying1: 'ACME', underlying2: 'DYNA', currency: 'USD', initialLevels: '100; 94', start: today, tenor: '1Y', autocall: 1, coupon: 0.09, couponBarrier: 0.7, knockIn: 0.65, quantity: -2000 },
    { id: 'ACME shares', type: 'holding', underlying1: 'ACME', quantity: 400 },
    { id: 'BOLT shares', type: 'holding', underlying1: 'BOLT', quantity: 2000 },
    { id: 'CRUX shares', type: 'holding', underlying1: 'CRUX', quantity: 2300 },
    { id: 'BOLT put', type: 'vanilla', option: 'put', underlying1: 'BOLT', strike: 70, expiry: '2027-06-18', quantity: -6000 },
    { id: 'Variance swap', type: 'variance-swap', underlying1: 'CRUX', notional: 10_000, strike: 0.28, start: today, expiry: '2026-09-30', frequency: '1D', quantity: -20 },
    { id: 'Correlation swap', type: 'correlation-swap', ...three, notional: 10_000, strike: 0.4, start: today, expiry: '2026-09-30', frequency: '1D', quantity: 8 },
    { id: 'Asian put', type: 'vanilla', option: 'put', underlying1: 'ACME', strike: 95, start: '2026-07-15', expiry: '2027-06-15', averaging: '1M', quantity: -500 },
  ];
}

/** A simulated desk that has sold five worst-of notes, with its hedges. */
export const exampleDesk = (): { book: Book; market: DatedMarket } => ({ book: deskBook(), market: deskMarket() });

/** One position of each kind, all of which `exampleMarket` can value. */
export function templateBook(): Book {
  const ids = ['New Phoenix', 'Variance swap', 'Correlation swap', 'Asian put'];
  // prettier-ignore
  return [
    ...exampleBook(),
    ...deskBook().filter(({ id }) => ids.includes(String(id))),
    { id: 'Double knock-out', type: 'vanilla', option: 'call', underlying1: 'ACME', strike: 100, start: '2026-07-03', expiry: '2026-12-18', barrier: 'double-out', lower: 80, upper: 130, monitoring: '1W', quantity: 100 },
  ];
}

const COLUMNS = BOOK_COLUMNS.toSpliced(BOOK_COLUMNS.indexOf('underlying2') + 1, 0, 'underlying3');

/** No cell of the example holds a comma or a quotation mark, so none needs quoting. */
export const BOOK_TEMPLATE = [COLUMNS, ...templateBook().map((row) => COLUMNS.map((column) => row[column] ?? ''))]
  .map((cells) => `${cells.join(',')}\n`)
  .join('');
