import { expect, test } from 'vitest';
import { price, risk } from '../../src-core/index.ts';
import { exampleMarket } from '../../src-core/risk/examples.ts';
import { sentenceOf } from '../../src-renderer/forms/remarks.ts';
import {
  addUnderlying,
  marketDraft,
  removeCurrency,
  removeUnderlying,
} from '../../src-renderer/market/market-draft.ts';
import { addRegime, removeRegime, setModelType } from '../../src-renderer/market/model-draft.ts';
import { readMarket } from '../../src-renderer/market/read-market.ts';
import { sampleMarket } from '../../src-renderer/market/sample-market.ts';
import { withCalibration } from '../../src-renderer/market/with-calibration.ts';
import { expectWithin } from '../support/pricing.js';

const call = { option: 'call', strike: 100 };
const row = { ...call, underlying1: 'ACME', expiry: '2027-06-30', quantity: 1 };

test.each([
  ['vanilla', { spots: [102], rate: 0.01, dividendYields: [0.03] }, { vols: [0.2] }, {}],
  [
    'quanto',
    { spots: [102], rate: 0.01, foreignRate: 0.06 },
    { vols: [0.2, 0.1], correlation: 0.4 },
    { underlying2: 'BOLT' },
  ],
])(
  'a %s is worth in a book what it is in the market of the quotes that were fitted',
  (type, market, diffusion, cells) => {
    const model = { type: 'constant', ...diffusion };
    const taken = withCalibration(exampleMarket(), { source: 'quotes', fit: { model, market } });
    const wanted = price({ contract: { payoff: { type, ...call }, maturity: 1 }, market, model }).price;
    expectWithin(risk({ book: [{ ...row, type, ...cells }], market: taken }).value, wanted, 1e-9);
  },
);

/** The sample market's form, after an edit. */
function edited(edit) {
  const draft = marketDraft(sampleMarket());
  edit(draft);
  return readMarket(draft);
}

test('a market comes back from its form as it was written', () => {
  const market = {
    ...sampleMarket(),
    dividendModel: 'escrowed',
    calendars: [{ name: 'Desk', holidays: ['2026-12-24'] }],
  };
  market.underlyings[0].dividendYield = { times: ['2027-03-19', 0.73], zeroRates: [0.011, 0.013] };
  const process = {
    correlation: 0.2,
    meanReversion: 2,
    longRunCorrelation: 0.1,
    correlationVol: 0.3,
    bounds: [-0.5, 0.9],
  };
  const [vols, pairs] = [[0.1, 0.2, 0.3, 0.4, 0.5], [{ ...process, underlyings: ['CRUX', 'ACME'] }]];
  for (const model of [
    market.model,
    { type: 'constant', vols, correlation: 0.3 },
    { type: 'stochastic-correlation', vols, pairs },
    { type: 'stochastic-correlation', vols, ...process, pairs },
  ])
    expect(readMarket(marketDraft({ ...market, model })).market).toEqual({ ...market, model });
});

test.each([
  [
    (draft) => (draft.currencies[1].rate.nodes[1][0] = '6M'),
    'EUR rate, time of node 2 must be after 1Y, the time before it.',
  ],
  [(draft) => (draft.currencies[0].rate.nodes[0][1] = '-62'), 'Rate at node 1 is -62% a year. Did you mean -0.62%?'],
  [
    (draft) => (draft.model.regimes[0].vols[0] = '0,2'),
    'Calm vol of ACME is in percent, so this is 0.2%. Did you mean 20%?',
  ],
  [(draft) => (draft.underlyings[3].volScale[0][1] = '1.2'), 'DYNA term vol 1 is in percent. Did you mean 120%?'],
  [(draft) => (draft.underlyings[3].fixings[1][0] = '2026-06-26'), 'Date of DYNA fixing 2 repeats 2026-06-26.'],
  [(draft) => (draft.underlyings[3].dividends[0][1] = '-1'), 'DYNA dividend 1 must be at least 0.'],
  [(draft) => removeUnderlying(draft, 4), 'Exchange rate of EUR is needed.'],
  [(draft) => removeCurrency(draft, 1), 'Currency of DYNA is needed.'],
])('a fault or a doubt is put in words: %#', (edit, sentence) => {
  const reading = edited(edit);
  expect(reading.remarks.map((remark) => sentenceOf(reading, remark))).toEqual([sentence]);
  expect(reading.market !== undefined).toBe(sentence.endsWith('?'));
});

test('removing underlyings keeps what was said of the others', () => {
  const { market } = edited((draft) => [2, 1, 0].forEach((place) => removeUnderlying(draft, place)));
  expect(market.currencies[0].fx).toBe('EURUSD');
  expect(market.model.regimes[0]).toEqual({ name: 'Calm', vols: [0.19, 0.07], correlation: -0.15 });
});

test('removing a regime keeps the rates between the others', () => {
  const { market } = edited(({ model }) => {
    addRegime(model);
    model.regimes[2].switches[1].rate = '7';
    model.start = 2;
    removeRegime(model, 0);
  });
  expect([market.model.generator.flat(), market.model.startRegime]).toEqual([[-1, 1, 7, -7], 2]);
});

test('a stochastic correlation starts from each pair’s own, and covers a new underlying', () => {
  const { market } = edited((draft) => {
    setModelType(draft.model, 'stochastic-correlation');
    addUnderlying(draft, 'NEW');
    draft.underlyings.at(-1).spot = '5';
  });
  expect(market.model.pairs[0]).toMatchObject({ underlyings: ['ACME', 'BOLT'], correlation: 0.4 });
  expect(risk({ book: [{ ...row, type: 'spread', underlying2: 'NEW' }], market }).isComplete).toBe(true);
});
