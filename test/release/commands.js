// The session at the command line that a release is recorded on. It also fills the recorded database.
import * as inputs from './inputs.js';

const { AMERICAN, ONE, PUT, SPREAD, trade } = inputs;

/** By name. What is not text is written as JSON. */
export function commandFiles(library) {
  const { book } = library.readBook({ source: library.sourceOf('book.csv', Buffer.from(inputs.QUIET_BOOK_CSV)) });
  return {
    'spread.json': { ...SPREAD, greeks: true, strikes: [0, 10] },
    'american.json': trade('vanilla', ONE.regimes, AMERICAN),
    'put.json': PUT,
    'several.json': [PUT, { ...PUT, market: { spots: [0], rate: 0 } }],
    'compare.json': inputs.COMPARE,
    'sweep.json': inputs.SWEEP,
    'study.json': inputs.STUDY,
    'convergence.json': { request: inputs.ON_A_GRID, levels: 3 },
    'book.json': book,
    'book.csv': inputs.QUIET_BOOK_CSV,
    'market.json': inputs.MARKET,
    'later.json': inputs.LATER_MARKET,
    'scenarios.json': inputs.SCENARIOS,
    'prices.csv': inputs.pricesCsv(),
    'quotes.csv': inputs.quotesCsv(library.price),
    'spreads.csv': inputs.spreadQuotesCsv(library.price),
    'spots.json': SPREAD.market,
    'broken.json': '{ "contract": ',
  };
}

/** In order, on one database, each with `--json`. The first lines save calibrations 1 to 4, and then runs 1 to 16. */
export const COMMANDS = `
calibrate history prices.csv --columns ALPHA,BETA --regimes 2 --compare-up-to 2 --starts 4 --seed 2 --save --name Regimes
calibrate history prices.csv --model stochastic-correlation --compare-up-to 1 --from 2029-01-02 --to 2029-12-01 --leave-out-bad-rows --save --name Jacobi
calibrate quotes quotes.csv --date 2030-01-15 --fix generator[1][0]=4 --moneyness 0.18 --include-in-the-money --starts 2 --save --name Smile
calibrate quotes spreads.csv --model constant --market spots.json --vols 0.2,0.3 --save --name Spreads
price spread.json --save --name Spread --note Checked --tag desk --tag daily
price american.json --workers 1 --save --name American
price spread.json --calibration 1 --save --name Fitted
cross-check put.json --save --name Engines
compare compare.json --save --name Models
sweep sweep.json --save --name Strikes
study study.json --save --name Figure
convergence convergence.json --save --name Grids
mesh-study --data call --density 4 --save --name Mesh
splitting-study --save --name Splitting
validate --only thesis-2.1 --html report.html --save --name Tables
risk book.csv --market market.json --scenarios scenarios.json --built-in --greeks --save --name Morning
risk book.json --market later.json --tolerance 0.001 --save --name Evening
risk-grid book.csv --market market.json --axis spot:ALPHA=-0.1:0.1:3 --axis vol=0:0.05:2 --save --name Ladder
var book.csv --market market.json --history prices.csv --horizon 2 --level 0.95 --save --name Historical
var book.csv --market market.json --horizon 5 --level 0.9 --paths 4000 --seed 3 --save --name Simulated
study
inspect prices.csv --encoding utf-8 --delimiter , --decimal . --date-order year-first --header-row 1 --date-column 1
calibrations list
calibrations show 3
runs pin 1 2
runs unpin 2
runs export 1 12 --out runs.json
runs import released-runs.json
runs delete 2 17
runs restore 2
runs list --deleted
runs purge
runs list
runs list --search spread --kind price --tag desk --since 2020-01-01 --limit 1
runs show 3
runs compare 12 13
runs rerun 1
backup copy.sqlite
restore copy.sqlite
backups
price several.json
price broken.json
price missing.json
runs show 999
price --nothing
`
  .trim()
  .split('\n');
