import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { rhoscope, ROOT, scratchPath } from '../support/cli.js';

const [PRICES, QUOTES] = ['prices', 'quotes'].map((name) =>
  join(ROOT, 'resources', 'samples', `simulated-${name}.csv`),
);

function fileOf(name, text) {
  const path = scratchPath(onTestFinished, name);
  writeFileSync(path, text);
  return path;
}

test('inspect lists the series, oldest first', () => {
  const { series, suggested } = rhoscope([
    'inspect',
    fileOf('a.csv', 'Date;Open;Close\n14.01.2021;1,5;2,5\n13.01.2021;1,25;2,25\n'),
    '--json',
  ]).json();
  expect(suggested).toBe('Close');
  expect(series[1]).toEqual({
    name: 'Close',
    count: 2,
    firstDate: '2021-01-13',
    lastDate: '2021-01-14',
    first: 2.25,
    last: 2.5,
  });
});

test('a doubt about dates is asked, and a flag settles it', () => {
  const file = fileOf('a.csv', 'Date,Close\n01/02/2021,5\n03/04/2021,6\n');
  expect(rhoscope(['inspect', file])).toMatchObject({ status: 1, stderr: expect.stringMatching(/--date-order/) });
  expect(rhoscope(['inspect', file, '--date-order', 'day-first', '--json']).json().series[0].firstDate).toBe(
    '2021-02-01',
  );
});

test('a history is fitted and saved, and a run records that it used it', () => {
  const db = ['--db', scratchPath(onTestFinished), '--json'];
  const fit = rhoscope([
    'calibrate',
    'history',
    PRICES,
    '--columns',
    'beta,alpha',
    '--from',
    '2020-01-07',
    '--compare-up-to',
    '2',
    '--save',
    '--name',
    'Pair',
    ...db,
  ]).json();
  expect(fit).toMatchObject({ observations: 1499, measure: 'real-world', calibrationId: 1 });
  // The sample was simulated with these vols.
  fit.model.regimes
    .flatMap(({ vols }) => vols)
    .forEach((vol, k) => expect(vol).toBeCloseTo([0.16, 0.12, 0.34, 0.3][k], 1));
  expect(rhoscope(['calibrations', 'show', '1', ...db]).json().request.history.names).toEqual(['BETA', 'ALPHA']);

  const trade = { contract: { payoff: { type: 'exchange' }, maturity: 1 }, market: { spots: [100, 100], rate: 0 } };
  expect(rhoscope(['price', '-', '--calibration', '1', '--save', ...db], trade).status).toBe(0);
  expect(rhoscope(['runs', 'show', '1', ...db]).json()).toMatchObject({
    request: { model: fit.model },
    calibrations: [{ id: 1, name: 'Pair' }],
  });
});

test('quotes are fitted, with a parameter held', () => {
  const fit = rhoscope(['calibrate', 'quotes', QUOTES, '--jumps', '--fix', 'generator[1][0]=4', '--json']).json();
  expect(fit.rmseVol).toBeLessThan(0.001);
  expect(fit.model.generator[1][0]).toBe(4);
  expect(fit.model.switchJumps[0][1][0]).toBeCloseTo(-0.08, 2);
});

test('wrong usage is exit 2, and bad data exit 1', () => {
  expect(rhoscope(['calibrate', 'history', PRICES, '--from', 'March']).status).toBe(2);
  expect(rhoscope(['calibrate', 'history', PRICES, '--columns', 'DELTA'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/DELTA/),
  });
});
