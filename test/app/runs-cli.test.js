import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { rhoscope, ROOT, scratchPath } from '../support/cli.js';
import { BOOK_CSV, MARKET } from '../support/day.js';

const DB = scratchPath(afterAll);
const path = (name) => join(dirname(DB), name);
const run = (args, input, db = DB) => rhoscope([...args, '--db', db, '--json'], input);
const ids = (...filter) =>
  run(['runs', 'list', ...filter])
    .json()
    .map(({ id }) => id);
const book = (market = 'market.json') => [path('book.csv'), '--market', path(market)];
const NAME = "=cmd|' /C x'!A0 <script>'); DROP TABLE runs; --";

beforeAll(() => {
  const [alpha, beta] = MARKET.underlyings;
  const later = { ...MARKET, valuationDate: '2030-01-22', underlyings: [alpha, { ...beta, spot: 93 }] };
  const files = {
    'book.csv': BOOK_CSV,
    'market.json': MARKET,
    'later.json': later,
    'shocks.json': [{ name: 'Null' }, { name: 'Fall', spot: { BETA: -0.1 } }],
  };
  for (const [name, content] of Object.entries(files))
    writeFileSync(path(name), typeof content === 'string' ? content : JSON.stringify(content));
  run([
    'risk',
    ...book(),
    '--scenarios',
    path('shocks.json'),
    '--greeks',
    '--save',
    '--name',
    NAME,
    '--tag',
    'Überblick',
  ]);
  run(['risk', ...book('later.json'), '--save', '--note', 'A week on, 100%']);
  run([
    'calibrate',
    'history',
    join(ROOT, 'resources/samples/simulated-prices.csv'),
    '--columns',
    'ALPHA,BETA',
    '--model',
    'constant',
    '--save',
  ]);
  run(['price', '-', '--save', '--calibration', '1'], REGIME_EXCHANGE);
  run(['risk-grid', ...book(), '--axis', 'spot=-0.1:0.1:3', '--axis', 'vol:ALPHA=0:0.1:2', '--save']);
  run(['var', ...book(), '--paths', '200', '--save']);
  run(['var', ...book(), '--history', join(ROOT, 'resources/samples/simulated-prices.csv'), '--save']);
});

test('risk gives values and P&L, and a bad row fails alone', () => {
  const { positions, scenarios } = run(['runs', 'show', '1']).json().result;
  expect(positions[2]).toMatchObject({ id: '<b>hedge</b>', value: 4500 });
  expect(scenarios.map(({ byTrade }) => byTrade[2])).toEqual([0, -450]);
  writeFileSync(path('bad.csv'), BOOK_CSV.replace(',95,', ',ninety,'));
  const bad = run(['risk', path('bad.csv'), '--market', path('market.json')]);
  expect(bad.status).toBe(1);
  expect(bad.json()).toMatchObject({
    isComplete: false,
    positions: [{ error: { message: expect.stringMatching(/strike/) } }, {}, { value: 4500 }],
  });
});

test('runs are found by words in any case, by kind and by tag', () => {
  expect(ids('--search', 'ÜBER drop')).toEqual([1]);
  expect(ids('--search', '100%')).toEqual([2]);
  expect(ids('--kind', 'valueAtRisk')).toEqual([6, 5]);
  expect(ids('--tag', 'Überblick')).toEqual([1]);
  expect(ids('--since', '2999-01-01')).toEqual([]);
});

test('a pinned run comes first, and a deletion can be undone', () => {
  run(['runs', 'pin', '2']);
  run(['runs', 'delete', '4', '5']);
  expect([ids(), ids('--deleted')]).toEqual([
    [2, 6, 3, 1],
    [5, 4],
  ]);
  run(['runs', 'restore', '4', '5']);
  expect(run(['runs', 'delete', '4', '99']).status).toBe(1);
  expect(ids()).toEqual([2, 6, 5, 4, 3, 1]);
});

test('two runs are compared, and the waterfall adds up to the change in the stored values', () => {
  const { inputs, results, explanation } = run(['runs', 'compare', '1', '2']).json();
  expect(inputs).toContainEqual({ field: 'market.underlyings[1].spot', values: [90, 93] });
  const [before, after] = results[0].values;
  const total = explanation.steps.reduce((sum, { change }) => sum + change, 0);
  expect(Math.abs(total - (after.value - before.value))).toBeLessThanOrEqual(
    before.errorEstimate + after.errorEstimate + explanation.errorEstimate,
  );
  expect(explanation.steps.filter(({ change }) => change !== 0).map(({ step }) => step)).toEqual(['time', 'spots']);
});

test.each(['1', '3', '4', '5', '6'])('run %s gives the same answer again', (id) => {
  expect(run(['runs', 'rerun', id]).json()).toMatchObject({ isSame: true, changes: [] });
});

test('a rerun notices a stored price that is off by more than its error bar', () => {
  const db = scratchPath(onTestFinished);
  run(['price', '-', '--save'], REGIME_EXCHANGE, db);
  new Sqlite(db).exec("UPDATE runs SET result = json_set(result, '$.price', price + 0.01)").close();
  const again = run(['runs', 'rerun', '1'], undefined, db);
  expect(again.status).toBe(1);
  expect(again.json().changes.map(({ name }) => name)).toEqual(['Price']);
});

test('exported runs import unchanged, with their calibrations, and only once', () => {
  const other = scratchPath(onTestFinished);
  const all = ['1', '2', '3', '4', '5', '6'];
  run(['runs', 'export', ...all, '--out', path('runs.json')]);
  expect(run(['runs', 'import', path('runs.json')], undefined, other).json().added).toBe(6);
  expect(run(['runs', 'import', path('runs.json')], undefined, other).json().added).toBe(0);
  for (const command of [...all.map((id) => ['runs', 'show', id]), ['calibrations', 'show', '1']])
    expect(run(command, undefined, other).json()).toEqual(run(command).json());
});

test('a file with one bad run imports none, and names it', () => {
  const other = scratchPath(onTestFinished);
  run(['runs', 'export', '1', '3', '--out', path('two.json')]);
  const file = JSON.parse(readFileSync(path('two.json')));
  delete file.runs[1].result.price;
  expect(run(['runs', 'import', '-'], file, other).json().error.field).toBe('runs[1].result');
  expect(run(['runs', 'import', '-'], { ...file, version: 2 }, other).json().error.message).toMatch(/newer/);
  expect(run(['runs', 'list'], undefined, other).json()).toEqual([]);
});

test('in every export, numbers are numbers and typed text stays text', () => {
  const exported = (extension) => {
    expect(run(['runs', 'export', '1', '--out', path(`run.${extension}`)]).status).toBe(0);
    return readFileSync(path(`run.${extension}`));
  };
  const parts = Object.fromEntries(
    Object.entries(unzipSync(exported('xlsx'))).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );
  expect(parts['xl/workbook.xml']).toContain('name="Inputs"');
  expect(parts['xl/worksheets/sheet1.xml']).toMatch(/<c r="B4"(?![^>]*t="s")[^>]*><v>4500<\/v>/);
  expect(parts['xl/sharedStrings.xml']).toMatch(/>007<.*>=SUM\(A1\)<.*>&lt;b&gt;hedge/s);
  expect(Object.values(parts).join()).not.toMatch(/<f[ >]/);

  const csv = exported('csv').toString();
  expect(csv).toContain('"<b>hedge</b>",4500,');
  expect(csv).not.toMatch(/(^|,)"?[=@]/m);
  expect(exported('html').toString()).not.toMatch(/<script|<b>/);
});
