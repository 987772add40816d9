// What the release stored opens whole at the command line.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { ROOT, scratchPath } from '../support/cli.js';
import { startApp } from '../support/host.js';
import { departures } from './departures.js';
import { runCommand } from './replay.js';
import { CALIBRATIONS, copyDatabase, RUNS } from './stored.js';

const db = scratchPath(afterAll);
copyDatabase(db);
const command = (line) => runCommand(ROOT, dirname(db), line);

function outputOf(line) {
  const { status, output } = command(line);
  expect(status, `${line}: ${output?.error?.message}`).toBe(0);
  return output;
}

test('every run is listed, pinned or deleted as it was', () => {
  const listed = [...outputOf('runs list'), ...outputOf('runs list --deleted')].sort((a, b) => a.id - b.id);
  expect(listed).toMatchObject(
    RUNS.map(({ id, name, price, is_pinned, is_deleted }) => ({
      id,
      name,
      price,
      isPinned: is_pinned === 1,
      isDeleted: is_deleted === 1,
    })),
  );
});

test.each(RUNS)('the $kind run $name shows and reruns', ({ id, kind, name, note, tags, request, result }) => {
  expect(outputOf(`runs show ${id}`)).toMatchObject({ kind, name, note, tags, request, result });
  const { status, output } = command(`runs rerun ${id}`);
  expect(departures(kind, result, output.result)).toEqual([]);
  // With other random numbers, a simulated value at risk may rightly be called different: its bar is one standard error.
  if (request.method !== 'model') expect([status, output.changes]).toEqual([0, []]);
});

test('every run is compared with another', () => {
  for (const runs of [RUNS.slice(0, 9), RUNS.slice(9)]) {
    const { results } = outputOf(`runs compare ${runs.map(({ id }) => id).join(' ')}`);
    runs.forEach(({ name }, k) => expect(results.filter(({ values }) => values[k]).length, name).toBeGreaterThan(0));
  }
  for (const names of [
    ['Spread', 'Fitted'],
    ['Morning', 'Evening'],
  ]) {
    const [from, to] = names.map((name) => RUNS.find((run) => run.name === name));
    const { explanation } = outputOf(`runs compare ${from.id} ${to.id}`);
    const bars = explanation.errorEstimate + from.error_estimate + to.error_estimate;
    expect(Math.abs(explanation.change - (to.price - from.price))).toBeLessThanOrEqual(bars);
  }
});

test('every run is exported, and imported elsewhere', () => {
  outputOf(`runs export ${RUNS.map(({ id }) => id).join(' ')} --out all.json`);
  const { runs } = JSON.parse(readFileSync(join(dirname(db), 'all.json'), 'utf8'));
  expect(runs).toMatchObject(RUNS.map(({ kind, name, request, result }) => ({ kind, name, request, result })));
  expect(outputOf('runs import all.json --db other.sqlite').added).toBe(RUNS.length);
});

// Through the service that `runs export` calls, which saves starting the command line fifty times.
test('every run is exported as a workbook, CSV and a report', async () => {
  const { call, stop } = await startApp(db);
  onTestFinished(stop);
  for (const { id, name } of RUNS)
    for (const [format, held] of Object.entries({ xlsx: 'xl/workbook.xml', csv: name, html: name })) {
      const { base64, error } = await call('runs.export', { ids: [id], format });
      expect(error).toBeUndefined();
      expect(Buffer.from(base64, 'base64').toString(), `${name}.${format}`).toContain(held);
    }
});

test.each(CALIBRATIONS)('the calibration $name shows, with its data', ({ id, name, source, request, fit }) => {
  expect(outputOf(`calibrations show ${id}`)).toMatchObject({ name, source, request, fit });
});
