// An invented book and its market.
import { BOOK_COLUMNS, type Book, type BookMarket } from './inputs.ts';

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

const COLUMNS = BOOK_COLUMNS.toSpliced(BOOK_COLUMNS.indexOf('underlying2') + 1, 0, 'underlying3');

/** No cell of the example holds a comma or a quotation mark, so none needs quoting. */
export const BOOK_TEMPLATE = [COLUMNS, ...exampleBook().map((row) => COLUMNS.map((column) => row[column] ?? ''))]
  .map((cells) => `${cells.join(',')}\n`)
  .join('');
