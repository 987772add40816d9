// Published prices of baskets, dividends, averages, barriers and Bermudans on many assets, under constant parameters.
// None was read in the original: each table says where it was found.
import type { DatedContract } from '../../contracts/schema.ts';
import type { DatedMarket } from '../../market/schema.ts';
import { vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { priceRequest } from '../../pricing/price.ts';
import type { Comparison, PublishedTable } from './table.ts';

interface Terms extends Omit<DatedContract, 'underlyings'> {
  spots: number[];
  vols: number[];
  correlation?: number | Matrix;
  rate: number;
  dividendYield?: number;
  dividends?: DatedMarket['underlyings'][number]['dividends'];
}

/** `accuracy` is that of the published figure, and `tolerance` what ours is asked for. */
type Figure = [label: string, published: number, accuracy: number, tolerance: number, terms: Terms];

function compared([label, published, accuracy, tolerance, terms]: Figure): Comparison {
  const { spots, vols, correlation, rate, dividendYield, dividends, ...contract } = terms;
  const underlyings = spots.map((spot, i) => ({ name: `S${i + 1}`, spot, dividendYield, dividends }));
  const { price } = priceRequest({
    contract: { underlyings: underlyings.map(({ name }) => name), ...contract },
    market: { valuationDate: '2030-01-02', rate, underlyings, model: { type: 'constant', vols, correlation } },
    method: { tolerance },
  });
  return { label, published, ours: price, allowed: accuracy + tolerance };
}

const table = (
  id: string,
  paper: string,
  number: string,
  caption: string,
  found: string,
  figures: Figure[],
): PublishedTable => ({
  id: `benchmark-${id}`,
  paper,
  number,
  caption,
  criterion: 'limit',
  method: `The default engine, to a tolerance. That and the published figure's own accuracy are allowed. ${found}`,
  compute: () => figures.map(compared),
});

const call = (strike: number): Terms['payoff'] => ({ type: 'vanilla', option: 'call', strike });
const basket = (strike: number, weights: number[]): Terms['payoff'] => ({
  type: 'basket',
  option: 'call',
  strike,
  weights,
});
const evenly = (count: number, last: number): number[] => vectorOf(count, (k) => (last * (k + 1)) / count);
const all = (count: number, value: number): number[] => vectorOf(count, () => value);
const one = (spot: number, vol: number, rate: number, maturity: number, strike: number): Terms => ({
  spots: [spot],
  vols: [vol],
  rate,
  maturity,
  payoff: call(strike),
});

const krekel = (strike: number, correlation: number): Terms => ({
  spots: all(4, 100),
  vols: all(4, 0.4),
  correlation,
  rate: 0,
  maturity: 5,
  payoff: basket(strike, all(4, 0.25)),
});
const maxCall = (assets: number, spot: number): Terms => ({
  spots: all(assets, spot),
  vols: all(assets, 0.2),
  correlation: 0,
  rate: 0.05,
  dividendYield: 0.1,
  maturity: 3,
  payoff: { type: 'best-of', option: 'call', strike: 100 },
  exercise: { style: 'bermudan', dates: evenly(9, 3) },
});
const benchop = (spot: number): Terms => ({
  ...one(spot, 0.15, 0.03, 0.5, 100),
  dividends: [{ date: 0.4, proportion: 0.03 }],
});
const LAST_MONTH = { rate: 0.05, maturity: 1, averaging: vectorOf(30, (k) => (336 + k) / 365) };

const [IN_PYFENG, IN_AQFED] = ['As quoted in PyFENG.', 'As quoted in AQFED.jl.'];
const INFERRED = `${IN_AQFED} The source is inferred from the name of the test there.`;

// prettier-ignore
export const BENCHMARK_TABLES: PublishedTable[] = [
  table('choi-6', 'Choi (2018)', '6', 'Basket of four against the strike', `The inputs are those of Krekel et al. (2004). ${IN_PYFENG}`,
    [[50, 54.3101761], [70, 41.5225192], [90, 31.8768032], [110, 24.6605295], [130, 19.2493294], [150, 15.1640103]]
      .map(([strike, value]) => [`K = ${strike}`, value, 1e-6, 2e-4, krekel(strike, 0.5)])),
  table('choi-7', 'Choi (2018)', '7', 'Basket of four against the correlation', IN_PYFENG,
    [[0.1, 21.6920965], [0.8, 32.0412265]].map(([rho, value]) => [`Correlation ${rho}`, value, 1e-6, 2e-4, krekel(100, rho)])),
  table('becker', 'Becker et al. (2019)', '1', 'Bermudan call on the best of 2 to 20', 'By Becker, Cheridito and Jentzen: the middle of their intervals, which draw on Andersen and Broadie (2004) and Broadie and Cao (2008), read second-hand.',
    [[2, 90, 8.0705, 0.015, 0.001], [2, 110, 21.345, 0.014, 0.001], [3, 100, 18.686, 0.018, 0.02], [5, 90, 16.6405, 0.013, 0.05],
      [5, 110, 36.767, 0.027, 0.05], [10, 100, 38.3335, 0.039, 0.15], [20, 90, 37.8115, 0.14, 0.15], [20, 110, 65.641, 0.18, 0.15]]
      .map(([assets, spot, value, accuracy, tolerance]) => [`${assets} assets at ${spot}`, value, accuracy, tolerance, maxCall(assets, spot)])),
  table('le-floch', "Le Floc'h (2021) and Healy (2021)", '', 'Call with a late cash dividend', `arXiv:2106.12051 and 2106.12971. ${IN_AQFED}`,
    [[50, 43.2484558], [150, 1.0625288]].map(([strike, value]) =>
      [`K = ${strike}`, value, 3e-5, 1e-3, { ...one(100, 0.3, 0, 1, strike), dividends: [{ date: 0.9, amount: 7 }] }])),
  table('benchop', 'von Sydow et al. (2015)', '', 'Call with a proportional dividend', 'BENCHOP, as quoted in ACCG8_Benchop.', [
    ['European, S = 90', 0.6238110945, 3e-5, 1e-3, benchop(90)],
    ['European, S = 110', 9.60700911, 3e-5, 1e-3, benchop(110)],
    ['American, S = 100', 4.48403433, 1e-5, 1e-3, { ...benchop(100), exercise: { style: 'american' } }]]),
  table('cerny', 'Černý and Kyriakou (2011)', '4', 'Monthly Asian call', 'The inputs are those of Fusai and Meucci (2008), read second-hand.',
    [[90, 11.9049157], [110, 1.363038]].map(([strike, value]) =>
      [`K = ${strike}`, value, 1e-6, 2e-3, { ...one(100, 0.17801, 0.0367, 1, strike), averaging: [0, ...evenly(12, 1)] }])),
  table('lord', 'Lord (2006)', '', 'Asian calls of 5 and 30 years', IN_AQFED,
    [[5, 0.5, 116.4741, 26.578, 1e-4], [30, 0.25, 118.9819, 30.5153, 3e-4], [30, 0.25, 356.9457, 13.1168, 3e-4]]
      .map(([years, vol, strike, value, accuracy]) =>
        [`${years} years, K = ${strike}`, value, accuracy, 2e-3, { ...one(100, vol, 0.05, years, strike), averaging: evenly(years, years) }])),
  table('zhou', 'Zhou and Wang (2008)', '1', 'Weekly Asian call', INFERRED, [
    ['K = 30.78', 3.2284, 3e-4, 2e-3, { ...one(30.78, 0.4133, 0.06, 1, 30.78), dividendYield: 0.0097, averaging: evenly(52, 1) }]]),
  table('deelstra-8', 'Deelstra et al. (2010)', '8', 'Asian spread', INFERRED,
    [[25, 20.764593], [35, 14.958904], [45, 10.474463], [55, 7.168256]].map(([strike, value]) =>
      [`K = ${strike}`, value, 4e-4, 2e-3, { ...LAST_MONTH, spots: [60, 100], vols: [0.25, 0.33], correlation: 0.4, payoff: basket(strike, [-1, 1]) }])),
  table('deelstra-10', 'Deelstra et al. (2010)', '10', 'Asian spread of three', INFERRED,
    [[15, 17.554547], [25, 12.457436], [35, 8.618555]].map(([strike, value]) =>
      [`K = ${strike}`, value, 4e-4, 2e-3, { ...LAST_MONTH, spots: [25, 50, 100], vols: [0.25, 0.3, 0.35],
        correlation: [[1, 0.7, 0.8], [0.7, 1, 0.3], [0.8, 0.3, 1]], payoff: basket(strike, [-1, -1, 1]) }])),
  table('fusai', 'Fusai et al. (2006)', '', 'Down-and-out call watched on dates', 'Read second-hand.',
    [[25, 6.63156], [125, 6.16864]].map(([dates, value]) =>
      [`${dates} dates`, value, 6e-5, 1e-3, { ...one(100, 0.2, 0.1, 0.5, 100), barrier: { type: 'down-and-out', level: 95, monitoring: evenly(dates, 0.5) } }])),
  table('haug', 'Haug (2007)', '', 'Double knock-out call', "Ikeda and Kunitomo's formula, from page 156 on, as quoted in QuantLib's tests.",
    [[50, 0.25, 0.35, 7.0373], [70, 0.25, 0.15, 4.3139], [70, 0.5, 0.25, 4.0004], [80, 0.25, 0.35, 1.4903], [90, 0.25, 0.15, 1.2055], [90, 0.5, 0.25, 0.0441]]
      .map(([lower, years, vol, value]) => [`${lower} to ${200 - lower}, T = ${years}, vol ${vol}`, value, 1e-4, 1e-3,
        { ...one(100, vol, 0.1, years, 100), barrier: { type: 'double-out', lower, upper: 200 - lower } }])),
];
