// The calls of the library that a release is recorded on, each as [name, function, ...arguments].
import * as inputs from './inputs.js';

const { AMERICAN, BERMUDAN, JUMPS, MARKET, ONE, PAYOFFS, PUT, SPREAD, TWO, trade } = inputs;
const greeks = true;

function prices() {
  const european = Object.keys(PAYOFFS).flatMap((type) =>
    Object.entries(['vanilla', 'digital'].includes(type) ? ONE : TWO).map(([name, model]) => [
      `${type}, ${name}`,
      trade(type, model, {}, { greeks }),
    ]),
  );
  const barriers = ['down-and-out', 'up-and-out', 'down-and-in', 'up-and-in'].flatMap((type) =>
    Object.entries(ONE).map(([name, model]) => [
      `${type}, ${name}`,
      trade('vanilla', model, { barrier: { type, level: type.startsWith('up') ? 120 : 85, rebate: 1 } }),
    ]),
  );
  const engines = Object.entries({
    analytic: trade('exchange', TWO.constant),
    mixture: SPREAD,
    fourier: trade('vanilla', JUMPS),
    pde: trade('digital', ONE.regimes),
    lines: trade('vanilla', ONE.regimes, AMERICAN),
    integral: trade('vanilla', ONE.constant, AMERICAN),
    asymptotic: trade('spread', TWO.jacobi),
    'monte-carlo': SPREAD,
  }).map(([engine, request]) => [
    `by ${engine}`,
    { ...request, method: { engine, ...(engine === 'monte-carlo' && { paths: 16384, seed: 7 }) } },
  ]);
  const correlation = [
    [1, 0.5, 0.2],
    [0.5, 1, 0.3],
    [0.2, 0.3, 1],
  ];
  const coarse = { method: { tolerance: 0.01 } };
  const grid = { coordinates: 'log', spacing: 'uniform', intervals: [24, 24], timeSteps: 8 };
  const bounds = [
    [25, 400],
    [22.5, 360],
  ];
  return [
    ...european,
    ...barriers,
    ...engines,
    ['American, constant', trade('vanilla', ONE.constant, AMERICAN, { greeks })],
    ['American, jumps', trade('vanilla', JUMPS, AMERICAN)],
    ['American exchange, regimes', trade('exchange', TWO.regimes, AMERICAN)],
    ['American quanto, jacobi', trade('quanto', TWO.jacobi, AMERICAN, coarse)],
    ['American worst-of, constant', trade('worst-of', TWO.constant, AMERICAN, coarse)],
    ['Bermudan, regimes', trade('vanilla', ONE.regimes, BERMUDAN, { greeks })],
    ['Bermudan spread, regimes', trade('spread', TWO.regimes, BERMUDAN, coarse)],
    ['at expiry', trade('vanilla', ONE.constant, { maturity: 0, exercise: { style: 'european' } })],
    ['strip', { ...PUT, model: { ...ONE.regimes, startRegime: 2 }, strikes: [90, 110] }],
    ['bounded correlation', trade('spread', { ...TWO.jacobi, bounds: [-0.2, 0.9] })],
    [
      'three assets',
      {
        contract: { payoff: PAYOFFS['worst-of'], maturity: 1 },
        market: { spots: [100, 90, 95], rate: 0.03 },
        model: { type: 'constant', vols: [0.2, 0.3, 0.25], correlation },
        ...coarse,
      },
    ],
    ['on a grid', inputs.ON_A_GRID],
    [
      'every PDE setting',
      {
        ...SPREAD,
        method: {
          scheme: 'adi',
          dampingSteps: 1,
          crossStencil: 7,
          smoothing: 'none',
          monotone: false,
          similarityReduction: false,
          grid: { ...grid, bounds },
        },
      },
    ],
    ['refused: a negative spot', { ...PUT, market: { spots: [-1], rate: 0 } }],
    ['refused: an unknown key', { ...PUT, greek: true }],
    ['refused: no maturity', { ...PUT, contract: { payoff: PAYOFFS.vanilla } }],
    ['refused: a generator', { ...PUT, model: { ...ONE.regimes, generator: correlation.slice(1).map(() => [1, 1]) } }],
    ['refused: an engine', trade('vanilla', ONE.regimes, AMERICAN, { method: { engine: 'analytic' } })],
    ['refused: a huge grid', { ...SPREAD, method: { grid: { intervals: [90000, 90000], timeSteps: 10 } } }],
  ].map(([name, request]) => [name, 'price', request]);
}

export function libraryCalls(library) {
  const source = (name, text) => library.sourceOf(name, Buffer.from(text));
  const pricesFile = source('prices.csv', inputs.pricesCsv());
  const quotesFile = source('quotes.csv', inputs.quotesCsv(library.price));
  const bookFile = source('book.csv', inputs.WHOLE_BOOK_CSV);
  const { history } = library.readHistory({ sources: [pricesFile] });
  const { table } = library.readQuotes({ source: quotesFile });
  const { book } = library.readBook({ source: source('book.csv', inputs.QUIET_BOOK_CSV) });
  const quiet = { book, market: MARKET };
  const spreads = library.readQuotes({ source: source('spreads.csv', inputs.spreadQuotesCsv(library.price)) }).table;
  const tied = [{ field: 'model.regimes[1].correlation', values: [0.6, 2] }];
  const doubtful = source('doubt.csv', 'Prices\nDate,Close\n01/02/2021,5\n03/04/2021,6\n');
  const later = { ...SPREAD, contract: { ...SPREAD.contract, maturity: 0.7 }, model: inputs.LATER_MARKET.model };
  return [
    ...prices(),
    ['regimes', 'crossCheck', PUT],
    ['implied vols', 'sweep', inputs.SWEEP],
    [
      'two axes, tied, with a point that fails',
      'sweep',
      {
        request: SPREAD,
        axes: [
          { field: 'market.rate', values: [0, 0.05] },
          { field: 'model.regimes[0].correlation', values: [0.1, 0.2], tied },
        ],
      },
    ],
    ['refused: a field', 'sweep', { request: PUT, axes: [{ field: 'market.nothing', values: [1] }] }],
    ['American', 'lifetime', trade('vanilla', ONE.regimes, AMERICAN)],
    ['refused: European', 'lifetime', PUT],
    ['one sweep', 'study', inputs.STUDY],
    ['all', 'paperStudies'],
    ['three models', 'compare', inputs.COMPARE],
    ['on a grid', 'convergence', { request: inputs.ON_A_GRID, levels: 3 }],
    ['call', 'meshStudy', { data: 'call', density: 4, speed: 0.5, at: 0.1 }],
    ['the only one', 'splittingStudy'],
    ['one table', 'validate', { only: ['thesis-2.1'], full: false }],
    ['refused: a table', 'validate', { only: ['nothing'] }],
    ['one table', 'validationReport', library.validate({ only: ['thesis-2.1'] }), '1.0.0', '2030-01-15T00:00:00.000Z'],
    ['with settings', 'sourceOf', 'a.csv', [...Buffer.from('Close\n1,5\n')], { decimal: ',' }],
    ['prices', 'inspect', { source: pricesFile }],
    ['a question', 'inspect', { source: doubtful }],
    ['a period', 'readHistory', { sources: [pricesFile], columns: ['BETA'], from: '2029-02-01', to: '2029-02-14' }],
    ['refused: doubtful dates', 'readHistory', { sources: [doubtful] }],
    ['a table', 'readQuotes', { source: quotesFile }],
    ...['regime-switching', 'regime-correlation', 'stochastic-correlation', 'constant'].map((model) => [
      model,
      'calibrateHistory',
      { history, model, compareUpTo: 2, starts: 4 },
    ]),
    ['regimes', 'calibrateQuotes', { table, fixed: { 'generator[1][0]': 4 }, starts: 2 }],
    ['constant', 'calibrateQuotes', { table, model: 'constant' }],
    ['spreads', 'calibrateQuotes', { table: spreads, model: 'constant', market: SPREAD.market, vols: [0.2, 0.3] }],
    ['every type', 'readBook', { source: bookFile }],
    ['regimes', 'builtInScenarios', MARKET],
    ['every type', 'risk', { book: library.readBook({ source: bookFile }).book, market: MARKET, greeks }],
    ['scenarios', 'risk', { ...quiet, scenarios: inputs.SCENARIOS, tolerance: 0.001 }],
    ['pairs', 'risk', { book, market: inputs.PAIRS_MARKET }],
    ['a bad cell', 'risk', { book: [{ ...book[0], strike: 'ninety' }, book[2]], market: MARKET }],
    ['refused: a date', 'risk', { book, market: { ...MARKET, valuationDate: 'today' } }],
    [
      'two axes',
      'riskGrid',
      {
        ...quiet,
        axes: [
          { shock: 'spot', underlying: 'ALPHA', values: [-0.1, 0.1] },
          { shock: 'correlation', values: [0, 0.1] },
        ],
      },
    ],
    ['historical', 'valueAtRisk', { ...quiet, method: 'historical', history, horizonDays: 2, level: 0.95 }],
    ['model', 'valueAtRisk', { ...quiet, method: 'model', horizonDays: 5, level: 0.9, paths: 4000, seed: 3 }],
    ['books', 'explain', { from: quiet, to: { book: book.slice(0, 2), market: inputs.LATER_MARKET } }],
    ['requests', 'explain', { from: SPREAD, to: later }],
    ['a failure', 'isFailure', { error: { code: 'storage', field: '', message: 'Full.' } }],
    ['a result', 'isFailure', { price: 1 }],
  ];
}
