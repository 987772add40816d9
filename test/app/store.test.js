import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../src-main/store/database.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { Store } from '../../src-main/store/store.ts';
import { ROOT, scratchPath } from '../support/cli.js';

const RUN = {
  kind: 'price',
  name: 'ρ',
  note: '',
  summary: '',
  tags: ['a'],
  isPinned: false,
  price: 1,
  errorEstimate: 0,
  createdAt: '2030-01-01T00:00:00.000Z',
  appVersion: '1',
  request: { a: [0.1] },
  result: { b: 1e-300 },
};

test('a new database is in WAL mode at the latest version, and runs page newest first', () => {
  const store = new Store(scratchPath(onTestFinished));
  const ids = [1, 2, 3].map(() => store.runs.save(RUN));
  expect(store.runs.get(ids[1])).toEqual({ id: 2, ...RUN, isDeleted: false, calibrations: [] });
  expect(store.runs.list({ limit: 2 }).map(({ id }) => id)).toEqual([3, 2]);
  store.close();
  const database = openDatabase(store.path);
  expect(['journal_mode', 'user_version'].map((name) => database.pragma(name, { simple: true }))).toEqual([
    'wal',
    MIGRATIONS.length,
  ]);
  database.close();
});

test('a migration that fails leaves the version and the tables as they were', () => {
  const path = scratchPath(onTestFinished);
  expect(() => openDatabase(path, { migrations: [...MIGRATIONS, 'CREATE TABLE half (x); NOT SQL'] })).toThrow(
    /syntax error/,
  );
  const database = openDatabase(path);
  expect(database.prepare("SELECT count(*) FROM sqlite_schema WHERE name = 'half'").pluck().get()).toBe(0);
  database.close();
});

test('a database from a newer version is refused untouched', () => {
  const path = scratchPath(onTestFinished);
  openDatabase(path, { migrations: [...MIGRATIONS, 'CREATE TABLE later (x)'] }).close();
  const before = readFileSync(path);
  const store = new Store(path);
  expect(() => store.runs.list({})).toThrow(/newer Rhoscope/);
  expect(() => store.restore(join(ROOT, 'test/fixtures/databases/format-1.sqlite'))).toThrow(/newer Rhoscope/);
  expect(readFileSync(path).equals(before)).toBe(true);
});
