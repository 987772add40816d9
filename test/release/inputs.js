// The small, invented inputs that a release is recorded on. The tests read them from the recording, not from here.
import { simulateRegimes } from '../support/simulate.js';

const generator = [
  [-1, 1],
  [4, -4],
];
const regimes = (calm, stressed, more) => ({
  type: 'regime-switching',
  regimes: [
    { name: 'Calm', ...calm },
    { name: 'Stressed', ...stressed },
  ],
  generator,
  ...more,
});
const process = { correlation: 0.3, meanReversion: 3, longRunCorrelation: 0.5, correlationVol: 0.5 };

export const ONE = {
  constant: { type: 'constant', vols: [0.25] },
  regimes: regimes({ vols: [0.15] }, { vols: [0.35] }),
};
export const TWO = {
  constant: { type: 'constant', vols: [0.2, 0.3], correlation: 0.4 },
  regimes: regimes({ vols: [0.15, 0.2], correlation: 0.3 }, { vols: [0.35, 0.4], correlation: 0.7 }),
  jacobi: { type: 'stochastic-correlation', vols: [0.2, 0.3], ...process },
};
export const JUMPS = regimes(
  { vols: [0.15], rate: 0.04 },
  { vols: [0.35], rate: 0.01 },
  {
    startProbabilities: [0.7, 0.3],
    switchJumps: [
      [[0], [-0.08]],
      [[0.02], [0]],
    ],
  },
);

export const PAYOFFS = {
  vanilla: { type: 'vanilla', option: 'put', strike: 105 },
  digital: { type: 'digital', option: 'call', strike: 102, cash: 10 },
  quanto: { type: 'quanto', option: 'call', strike: 98, fixedRate: 1.1 },
  exchange: { type: 'exchange' },
  spread: { type: 'spread', option: 'call', strike: 5 },
  basket: { type: 'basket', option: 'put', strike: 97, weights: [0.6, 0.4] },
  'best-of': { type: 'best-of', option: 'call', strike: 104 },
  'worst-of': { type: 'worst-of', option: 'put', strike: 92 },
  'dual-strike': { type: 'dual-strike', strikes: [105, 95] },
};

export function trade(type, model, terms, more) {
  const market = ['vanilla', 'digital', 'quanto'].includes(type)
    ? { spots: [100], rate: 0.03, dividendYields: [0.01], ...(type === 'quanto' && { foreignRate: 0.02 }) }
    : { spots: [100, 90], rate: 0.03, dividendYields: [0.02, 0.01] };
  return { contract: { payoff: PAYOFFS[type], maturity: 0.75, ...terms }, market, model, ...more };
}

export const AMERICAN = { exercise: { style: 'american' } };
export const BERMUDAN = { exercise: { style: 'bermudan', dates: [0.25, 0.5] } };
export const PUT = trade('vanilla', ONE.regimes);
export const SPREAD = trade('spread', TWO.regimes);
/** With its bounds given, a grid's raw values belong to the scheme, and not to the engine's choice of mesh. */
export const ON_A_GRID = {
  ...PUT,
  method: { scheme: 'crank-nicolson', grid: { bounds: [[0, 400]], intervals: [40], timeSteps: 10 } },
};
export const SWEEP = {
  request: PUT,
  axes: [{ field: 'contract.payoff.strike', from: 90, to: 110, count: 3 }],
  implied: 'vol',
};
export const STUDY = {
  title: 'Two spots',
  output: 'price',
  chart: 'lines',
  regime: 'each',
  sweeps: [{ name: 'Spread', request: SPREAD, axes: [{ field: 'market.spots[0]', values: [95, 105] }] }],
};
export const COMPARE = { request: SPREAD, models: [{ name: 'Jacobi', model: TWO.jacobi, rate: 0.02 }], matching: true };

export const MARKET = {
  valuationDate: '2030-01-15',
  rate: 0.03,
  underlyings: [
    { name: 'ALPHA', spot: 100 },
    { name: 'BETA', spot: 90, dividendYield: 0.01 },
  ],
  model: { ...TWO.regimes, startRegime: 1 },
};
export const LATER_MARKET = {
  valuationDate: '2030-01-22',
  rate: 0.032,
  underlyings: [
    { name: 'ALPHA', spot: 97 },
    { name: 'BETA', spot: 92, dividendYield: 0.01 },
  ],
  model: regimes(
    { vols: [0.16, 0.2], correlation: 0.35 },
    { vols: [0.35, 0.42], correlation: 0.7 },
    { startRegime: 2 },
  ),
};
export const PAIRS_MARKET = {
  ...MARKET,
  model: { type: 'stochastic-correlation', vols: [0.2, 0.3], pairs: [{ underlyings: ['ALPHA', 'BETA'], ...process }] },
};

/** Nothing in it expires, can be exercised or has a barrier, so the passing of a few days has only one meaning. */
export const QUIET_BOOK_CSV = `id,type,option,underlying1,underlying2,strike,expiry,quantity
Floor,vanilla,put,ALPHA,,95,2031-01-15,3
Switch,exchange,,ALPHA,BETA,,2030-10-15,-2
Hedge,holding,,BETA,,,,1
`;
export const WHOLE_BOOK_CSV = `id,type,option,underlying1,underlying2,strike,expiry,exercise,quantity,weights,strike2,cash,fixedRate,foreignRate,exerciseDates,barrier,level,rebate,note
American,vanilla,put,ALPHA,,95,2030-10-15,american,2,,,,,,,,,,Listed
Bermudan,vanilla,put,BETA,,90,2030-10-15,bermudan,1,,,,,,2030-04-15; 2030-07-15,,,,
Knock-out,vanilla,call,ALPHA,,100,2030-10-15,,1,,,,,,,down-and-out,80,1,
Digital,digital,call,ALPHA,,105,2030-10-15,,-1,,,10,,,,,,,
Quanto,quanto,call,ALPHA,BETA,100,2030-10-15,,1,,,,1.1,0.02,,,,,
Exchange,exchange,,ALPHA,BETA,,2030-10-15,,1,,,,,,,,,,
Spread,spread,call,ALPHA,BETA,5,2030-10-15,,-2,,,,,,,,,,
Basket,basket,put,ALPHA,BETA,97,2030-10-15,,1,0.6; 0.4,,,,,,,,,
Best,best-of,call,ALPHA,BETA,104,2030-10-15,,1,,,,,,,,,,
Worst,worst-of,put,ALPHA,BETA,92,2030-10-15,,-1,,,,,,,,,,
Dual,dual-strike,,ALPHA,BETA,105,2030-10-15,,1,,95,,,,,,,,
Expired,vanilla,call,ALPHA,,100,2029-12-14,,1,,,,,,,,,,
Shares,holding,,BETA,,,,,1,,,,,,,,,,
`;
export const SCENARIOS = [
  { name: 'Crash', spot: { '*': -0.1, ALPHA: -0.05 }, vol: 0.05, correlation: { 'ALPHA/BETA': 0.1 }, regime: 2 },
  { name: 'A week on', days: 7, rate: 0.01, transitionRates: { '1>2': 1 } },
];

/** Simulated, on weekdays. */
export function pricesCsv() {
  const { regimes: states } = TWO.regimes;
  const truth = { regimes: states, generator: generator.map((row, i) => row.map((rate) => rate * (i ? 2 : 8))) };
  const [alpha, beta] = simulateRegimes(truth, 250, 5).prices;
  const day = (t) => new Date(Date.UTC(2029, 0, 1 + t + 2 * Math.floor(t / 5))).toISOString().slice(0, 10);
  return ['Date,ALPHA,BETA', ...alpha.map((level, t) => `${day(t)},${level.toFixed(2)},${beta[t].toFixed(2)}`)].join(
    '\n',
  );
}

/** Calls and puts at the prices that the release gives them. */
export function quotesCsv(price) {
  const rows = [
    ['2030-04-15', 90],
    ['2031-01-15', 365],
  ].flatMap(([expiry, days]) =>
    [85, 92, 99, 106, 113].flatMap((strike) =>
      ['call', 'put'].map((option, k) => {
        const terms = { payoff: { type: 'vanilla', option, strike }, maturity: days / 365 };
        const mid = price(trade('vanilla', ONE.regimes, terms)).price + 0.01 * ((strike + k) % 3);
        return `2030-01-15,${expiry},${strike},${option},${(mid - 0.05).toFixed(2)},${(mid + 0.05).toFixed(2)}`;
      }),
    ),
  );
  return ['Quote date,Expiry,Strike,Type,Bid,Ask', ...rows].join('\n');
}

export function spreadQuotesCsv(price) {
  const rows = [0.25, 1, 2].flatMap((maturity) =>
    [5, 15].map((strike) => {
      const terms = { payoff: { ...PAYOFFS.spread, strike }, maturity };
      return `${maturity},${strike},call,spread,${price(trade('spread', TWO.jacobi, terms)).price.toFixed(2)}`;
    }),
  );
  return ['Maturity,Strike,Type,Payoff,Price', ...rows].join('\n');
}
