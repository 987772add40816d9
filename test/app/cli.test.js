import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { version } from '../../package.json';
import { price } from '../../src-core/index.ts';
import { REGIME_BASKET_PUT, REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { rhoscope, ROOT, scratchPath } from '../support/cli.js';
import { isLong } from '../support/long.js';
import { SLOW_REQUEST } from '../support/slow-request.js';

test('price gives what the library gives, as JSON or as a table', () => {
  const request = { ...REGIME_EXCHANGE, greeks: true };
  const run = rhoscope(['price', '-', '--json'], request);
  expect([run.status, run.stderr]).toEqual([0, '']);
  expect(run.json()).toEqual(JSON.parse(JSON.stringify(price(request))));
  expect(rhoscope(['price', '-'], request).stdout).toMatch(
    /Price 18\.188\d+ ± .*\(mixture\)[^]*Calm +Crisis[^]*Vega 1 \(per vol pt\) +0\.16/,
  );
});

test('the built package exports the library by name', () => {
  const script = `import { price } from 'rhoscope'; console.log(price(${JSON.stringify(REGIME_EXCHANGE)}).price)`;
  expect(Number(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT }))).toBe(
    price(REGIME_EXCHANGE).price,
  );
});

test('in a batch each request fails alone, and the order is kept', () => {
  const run = rhoscope(
    ['price', '-', '--json'],
    [REGIME_BASKET_PUT, { ...REGIME_EXCHANGE, extra: 1 }, null, REGIME_EXCHANGE],
  );
  expect(run.status).toBe(1);
  expect(run.json()).toMatchObject([
    { price: price(REGIME_BASKET_PUT).price },
    { error: { field: 'extra' } },
    { error: { code: 'invalid-input' } },
    { price: price(REGIME_EXCHANGE).price },
  ]);
});

test('a simulation gives the same answer whatever the number of processes', () => {
  const batch = [1, 2, 3].map((seed) => ({ ...SLOW_REQUEST, method: { seed } }));
  const [one, three] = ['1', '3'].map((workers) =>
    rhoscope(['price', '-', '--json', '--workers', workers], batch).json(),
  );
  expect(three).toEqual(one);
  expect(new Set(one.map((result) => result.price)).size).toBe(3);
});

test('saved runs are listed and shown whole', () => {
  const db = ['--db', scratchPath(onTestFinished)];
  expect(rhoscope(['runs', 'list', '--json', ...db]).json()).toEqual([]);
  const { runId, ...result } = rhoscope(
    ['price', '-', '--json', '--save', '--name', 'Q4 hedge', '--note', "'); DROP TABLE runs; --", ...db],
    REGIME_EXCHANGE,
  ).json();
  rhoscope(['price', '-', '--save', ...db], [REGIME_BASKET_PUT, {}]);
  expect(rhoscope(['runs', 'list', '--json', ...db]).json()).toMatchObject([
    { id: 2, name: expect.stringContaining('Basket put') },
    { id: runId, name: 'Q4 hedge' },
  ]);
  const run = rhoscope(['runs', 'show', String(runId), '--json', ...db]).json();
  expect(run).toMatchObject({ request: REGIME_EXCHANGE, result, appVersion: version, note: "'); DROP TABLE runs; --" });
  expect(Date.parse(run.createdAt)).not.toBeNaN();
  expect(rhoscope(['runs', 'show', '1', ...db]).stdout).toMatch(/Q4 hedge[^]*Price 18\.188/);
  expect(rhoscope(['runs', 'show', '9', ...db])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no run 9'),
  });
});

test('a result that cannot be saved is still printed', () => {
  const db = scratchPath(onTestFinished);
  writeFileSync(db, 'This is not a database, and it is long enough to be sure of that.');
  const run = rhoscope(['price', '-', '--json', '--save', '--db', db], REGIME_EXCHANGE);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('Not saved') });
  expect(run.json().price).toBeCloseTo(18.1883, 3);
});

test('cross-check lists every engine that can price the trade', () => {
  const { engines, agree } = rhoscope(['cross-check', '-', '--json'], REGIME_EXCHANGE).json();
  expect([agree, engines.map(({ engine }) => engine)]).toEqual([true, ['mixture', 'fourier', 'pde', 'monte-carlo']]);
});

test.each([
  [['price']],
  [['prise', 'x']],
  [['price', '-', '--workers', '0']],
  [['runs', 'show', 'x']],
  [['--nonsense']],
])('wrong usage exits 2: %j', (args) => {
  expect(rhoscope(args, '')).toMatchObject({ status: 2, stdout: '' });
});

test('files are read with a byte-order mark or in UTF-16, and faults give the place', () => {
  const text = JSON.stringify(REGIME_EXCHANGE, undefined, 1);
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  ]) {
    expect(rhoscope(['price', '-', '--json'], bytes).json().price).toBeCloseTo(18.1883, 3);
  }
  const file = scratchPath(onTestFinished, 'trade.json');
  expect(rhoscope(['price', file])).toMatchObject({ status: 1, stderr: expect.stringContaining('no such file') });
  writeFileSync(file, '{\n "contract": {\n  "maturity": 1,,\n');
  expect(rhoscope(['price', file, '--json']).json().error.message).toContain('trade.json, line 3, column 17');
});

test('validate recomputes published tables, and writes its report', { timeout: 900_000 }, () => {
  const report = scratchPath(onTestFinished, 'report.html');
  const only = ['christara-4.4', 'leung-5.5', 'thesis-2.3', 'thesis-2.5', 'chiarella-4'];
  const run = rhoscope(['validate', '--json', '--html', report, ...(isLong ? [] : ['--only', ...only])]);
  const [{ passed, failed, tables }, count] = [run.json(), isLong ? 45 : only.length];
  expect(tables.filter(({ verdict }) => verdict !== 'pass')).toEqual([]);
  expect([run.status, passed, failed]).toEqual([0, count, 0]);
  expect(readFileSync(report, 'utf8')).toContain(
    `Of ${count} tables: ${isLong ? '17 to the printed digits, 20 in order or limit, 8' : '4 to the printed digits, 1 in order or limit, 0'} with a known gap, and 0 failed`,
  );
});

test.each([
  [['compare', '-'], { request: REGIME_EXCHANGE }, /Matching Jacobi[^]*Model risk/],
  [
    ['sweep', '-'],
    {
      request: REGIME_BASKET_PUT,
      axes: [{ field: 'contract.payoff.strike', values: [190, 210] }],
      implied: 'correlation',
    },
    /Implied[^]*0\.1\d+/,
  ],
  [['convergence', '-'], { request: REGIME_EXCHANGE }, /Richardson[^]*18\.188/],
  [['study', 'christara-4.1'], undefined, /Figure 4\.1[^]*18\.553/],
  [['mesh-study', '--data', 'call'], undefined, /Quantisation/],
  [['splitting-study'], undefined, /Their ADI/],
  [['validate', '--only', 'thesis-2.5'], undefined, /0\.010504[^]*Of 1 table: 1 to the printed digits/],
])('%j prints its answer, and a saved run shows the same', (args, input, expected) => {
  const db = ['--db', scratchPath(onTestFinished)];
  const run = rhoscope([...args, '--save', ...db], input);
  expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(expected) });
  expect(rhoscope(['runs', 'show', '1', ...db]).stdout).toContain(run.stdout);
});
