// Every database in test/fixtures/databases was written by a release, and every later one must open it whole. Never
// change one: add another with each migration.
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { RUN_KINDS } from '../../src-core/runs/kinds.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { ROOT, scratchPath } from '../support/cli.js';
import { startApp } from '../support/host.js';

const UNRELEASED_KINDS = ['noteOutlook', 'daily', 'backtest', 'reverseStress'];
const FOLDER = join(ROOT, 'test', 'fixtures', 'databases');

test("today's format has a fixture", () => {
  expect(readdirSync(FOLDER)).toContain(`format-${MIGRATIONS.length}.sqlite`);
});

test.each(readdirSync(FOLDER))('%s opens whole', async (name) => {
  const db = scratchPath(onTestFinished);
  copyFileSync(join(FOLDER, name), db);
  const stored = new Sqlite(db, { readonly: true });
  const [runs, calibrations, documents, settings] = ['runs', 'calibrations', 'documents', 'settings'].map((table) =>
    stored.prepare(`SELECT * FROM ${table}`).all(),
  );
  stored.close();
  const { call, stop } = await startApp(db);
  onTestFinished(stop);

  if (name === `format-${MIGRATIONS.length}.sqlite`)
    expect(new Set(runs.map(({ kind }) => kind))).toEqual(
      new Set(Object.keys(RUN_KINDS).filter((kind) => !UNRELEASED_KINDS.includes(kind))),
    );
  for (const { id, kind, name: title, note, request, result } of runs) {
    const run = { kind, name: title, note, request: JSON.parse(request), result: JSON.parse(result) };
    expect(await call('runs.get', { id })).toMatchObject(run);
    expect((await call('runs.export', { ids: [id], format: 'html' })).error, kind).toBeUndefined();
    if (['price', 'risk'].includes(kind)) expect((await call('runs.rerun', { id })).isSame).toBe(true);
  }
  expect([calibrations, documents, settings].map((rows) => rows.length > 0)).toEqual([true, true, true]);
  for (const { id, fit } of calibrations)
    expect((await call('calibrations.get', { id })).fit).toMatchObject(JSON.parse(fit));
  for (const { kind, name: title, content } of documents)
    expect(await call('documents.get', { kind, name: title })).toMatchObject({ content: JSON.parse(content) });
  for (const { key, value } of settings.filter((setting) => setting.key.startsWith('workspace.')))
    expect(await call('workspace.get', { part: key.split('.')[1] })).toMatchObject({ kept: JSON.parse(value) });
});
