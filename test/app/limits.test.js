// Past each limit the refusal names it, in processes whose memory is capped far below what the input would need.
import { truncateSync, writeFileSync } from 'node:fs';
import { strToU8, Zip, ZipDeflate } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { datedPutWith } from '../support/dated-request.js';
import { rhoscope, scratchPath } from '../support/cli.js';

const CAPPED = { NODE_OPTIONS: '--max-old-space-size=192' };

/** A number stands for that many zero bytes, which take no room on the disk. */
function refusal(command, content, name = 'input.json') {
  const file = scratchPath(onTestFinished, name);
  const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
  writeFileSync(file, isRaw ? content : JSON.stringify(content));
  if (typeof content === 'number') truncateSync(file, content);
  const { status, json } = rhoscope([command, file, '--json', '--db', `${file}.sqlite`], undefined, CAPPED);
  expect(status).toBe(1);
  return json().error.message;
}

/** A workbook whose one sheet unzips to the given size. */
function swollenWorkbook(megabytes) {
  const chunks = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  const add = (name, text, times = 1) => {
    const entry = new ZipDeflate(name, { level: 1 });
    const bytes = strToU8(text);
    zip.add(entry);
    for (let i = 1; i <= times; i++) entry.push(bytes, i === times);
  };
  add('xl/workbook.xml', '<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>');
  add(
    'xl/_rels/workbook.xml.rels',
    '<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>',
  );
  add('xl/worksheets/sheet1.xml', ' '.repeat(2 ** 20), megabytes);
  zip.end();
  return Buffer.concat(chunks);
}

const withMethod = (method) => ({ ...REGIME_EXCHANGE, method });
const dated = (changes) => () => refusal('price', datedPutWith(changes));
const many = (entry, count = 2e5) => Array.from({ length: count }, (_, k) => entry(k));
const EVERY_DAY = { from: 0, to: 99, every: '1D' };
const axis = (field) => ({ field, from: 90, to: 110, count: 40_000 });

test.each([
  ['a JSON file', () => refusal('price', 3 * 2 ** 30), /limit is 256 MB/],
  ['a table', () => refusal('inspect', 3 * 2 ** 30, 'prices.csv'), /limit is 64 MB/],
  ['a workbook, unzipped', () => refusal('inspect', swollenWorkbook(260), 'prices.xlsx'), /limit is 256 MB unzipped/],
  ['rows', () => refusal('inspect', '1\n'.repeat(12e6), 'prices.csv'), /limit is 1,048,576 rows/],
  ['columns', () => refusal('inspect', '1,'.repeat(12e6), 'prices.csv'), /limit is 16,384 columns/],
  ['JSON depth', () => refusal('price', '['.repeat(1e6) + ']'.repeat(1e6)), /limit is 32 levels of nesting/],
  ['JSON objects', () => refusal('price', `[${'{},'.repeat(1e7)}{}]`), /limit is 3,000,000 lists and objects/],
  [
    'regimes',
    () => {
      const { model } = REGIME_EXCHANGE;
      return refusal('price', { ...REGIME_EXCHANGE, model: { ...model, regimes: Array(1e5).fill(model.regimes[0]) } });
    },
    /model.regimes must have at most 64/,
  ],
  [
    'grid nodes',
    () => refusal('price', withMethod({ grid: { intervals: [9e4, 9e4], timeSteps: 9 } })),
    /limit is 12,000,000/,
  ],
  [
    'grid work',
    () => refusal('price', withMethod({ grid: { intervals: [2000, 2000], timeSteps: 1e6 } })),
    /limit is 200,000,000,000/,
  ],
  ['paths', () => refusal('price', withMethod({ paths: 1e12 })), /method.paths must be at most 1073741824/],
  [
    'sweep points',
    () => refusal('sweep', { request: REGIME_EXCHANGE, axes: [axis('market.spots[0]'), axis('market.spots[1]')] }),
    /limit of 40401/,
  ],
  ['underlyings', dated({ 'market.underlyings': many((k) => ({ name: `U${k}`, spot: 1 })) }), /at most 500/],
  ['curve nodes', dated({ 'market.rate': { times: many((k) => k + 1), zeroRates: many(() => 0) } }), /at most 200/],
  ['dividends', dated({ 'market.underlyings[1].dividends': many(() => ({ date: 1, amount: 1 })) }), /at most 1000/],
  ['holidays', dated({ 'market.calendars[0].holidays': many(() => '2027-01-04') }), /at most 5000/],
  [
    'fixings',
    dated({
      'market.underlyings[1].fixings': Object.fromEntries(
        many((k) => [new Date(-k * 864e5).toISOString().slice(0, 10), 1]),
      ),
    }),
    /20,?000/,
  ],
  ['dates made by a rule', dated({ 'contract.maturity': 99, 'contract.averaging': EVERY_DAY }), /10,?000/],
  [
    "a note's dates",
    dated({ 'contract.payoff': { type: 'note', notional: 1, schedule: many((k) => ({ date: (k + 1) / 1e4 })) } }),
    /at most 1000/,
  ],
  [
    'dates, assets and regimes together',
    () => {
      const underlyings = many((k) => ({ name: `U${k}`, spot: 1 }), 20);
      const regimes = many((k) => ({ vols: many(() => 0.1 + k / 100, 20), correlation: 0.3 }), 64);
      const generator = many((i) => many((j) => (i === j ? -63 : 1), 64), 64);
      return refusal('price', {
        contract: {
          underlyings: underlyings.map(({ name }) => name),
          payoff: { type: 'basket', option: 'call', strike: 1 },
          maturity: 35,
          averaging: { ...EVERY_DAY, to: 35 },
        },
        market: {
          valuationDate: '2026-12-18',
          rate: 0,
          underlyings,
          model: { type: 'regime-switching', regimes, generator },
        },
      });
    },
    /too many dates, assets and regimes/,
  ],
])('%s', (_, refuse, message) => {
  expect(refuse()).toMatch(message);
});
