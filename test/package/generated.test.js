// What the build writes beside the code: the JSON Schemas, and the licence notices.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { paperStudies, price, readBook, sourceOf } from '../../src-core/index.ts';
import { REGIME_EXCHANGE as request } from '../../src-core/requests/examples.ts';
import { ROOT } from '../support/cli.js';
import { BOOK_CSV, MARKET } from '../support/day.js';
import { referenceCases } from '../support/pricing.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const misspelt = { ...request, greek: true };
const axes = [{ field: 'market.rate', from: 0, to: 0.1 }];
const run = { kind: 'price', request, result: price(request), createdAt: '2030-01-01T00:00:00.000Z', appVersion: '1' };

const DATED = ['dated', 'structured', 'choices'].flatMap(referenceCases).map((item) => item.request);
const NOTE = DATED.find(({ contract }) => contract.payoff.type === 'note');

/** Files that are valid, and then one that is not. */
const FORMATS = {
  request: [['european', 'papers', 'early-exercise'].flatMap(referenceCases).map((item) => item.request), misspelt],
  'dated-request': [DATED, { ...DATED[0], greek: true }],
  outlook: [[{ ...NOTE, price: 98 }], { ...NOTE, price: 'par' }],
  compare: [
    [{ request, models: [{ name: 'A', model: request.model }] }],
    { request, models: [{ name: 'A', model: {} }] },
  ],
  sweep: [[{ request, axes }], { request: misspelt, axes }],
  study: [paperStudies().map(({ study }) => study), { sweeps: [{ name: 'A', request: misspelt, axes }] }],
  convergence: [[{ request, levels: 3 }], { request, levels: 30 }],
  book: [[readBook({ source: sourceOf('book.csv', Buffer.from(BOOK_CSV)) }).book], [{ strike: [] }]],
  market: [[MARKET], { ...MARKET, rate: '3%' }],
  scenarios: [[[{ name: 'A', spot: { '*': -0.1 }, vol: 0.1 }]], [{ name: 'A', spots: 1 }]],
  limits: [[[{ figure: 'Value at risk', max: 5e4 }]], [{ figure: 'Vega', most: 1 }]],
  runs: [[{ format: 'rhoscope-runs', version: 1, runs: [run] }], { format: 'rhoscope-runs', version: 2, runs: [] }],
};

test.each(readdirSync(join(ROOT, 'out', 'schemas')))('%s takes valid files and refuses a wrong one', (name) => {
  const check = new Ajv({ strict: false, validateFormats: false }).compile(JSON.parse(read('out', 'schemas', name)));
  const [valid, wrong] = FORMATS[name.split('.')[0]];
  for (const file of valid) expect(check(JSON.parse(JSON.stringify(file))), JSON.stringify(check.errors)).toBe(true);
  expect(check(wrong)).toBe(false);
});

test('the notices name every package that the source imports, with the text of its licence', () => {
  const sources = ['src-core', 'src-main', 'src-renderer'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => /\.(ts|svelte)$/.test(name))
      .map((name) => read(folder, name)),
  );
  const imports = sources.flatMap((text) => [
    ...text.matchAll(/(?:from |import |import\()'((?:@[\w-]+\/)?\w[\w-]*)['/]/g),
  ]);
  const packages = [...new Set(imports.map(([, name]) => name))].filter(
    (name) => !['electron', 'rhoscope'].includes(name),
  );
  const sections = read('out', 'renderer', 'third-party-notices.txt').split(/\n-{80}\n\n/);
  expect(packages).toContain('svelte');
  for (const name of packages)
    expect(sections.find((text) => text.startsWith(`${name} `)) ?? '', name).toMatch(/copyright/i);
});
