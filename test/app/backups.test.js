import { closeSync, existsSync, openSync, readFileSync, renameSync, statSync, writeFileSync, writeSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { price } from '../../src-core/index.ts';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { runCopy } from '../../src-main/store/copy.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { Store } from '../../src-main/store/store.ts';
import { rhoscope, scratchPath } from '../support/cli.js';
import { startApp } from '../support/host.js';

const LATER = [...MIGRATIONS, 'CREATE TABLE later (x)'];

function storeAt(path = scratchPath(onTestFinished), migrations) {
  const store = new Store(path, migrations);
  onTestFinished(() => store.close());
  return store;
}

const keep = (store, name) => store.documents.replace('book', name, [{ id: name.repeat(2000) }]);
const names = (store) => store.documents.list('book');
const reasons = (store) => store.backups.list().map(({ reason }) => reason);

function setClock(time) {
  vi.useFakeTimers({ toFake: ['Date'], now: time });
  onTestFinished(() => vi.useRealTimers());
}

test('automatic backups come hourly with changes, and rotate; the others stay', () => {
  const store = storeAt();
  const start = Date.parse('2031-03-01T00:30:00Z');
  setClock(start);
  store.backUp();
  for (let day = 0; day < 10; day++) {
    for (const hour of [0, 0.2, 2, 4, 6]) {
      setClock(start + (24 * day + hour) * 3_600_000);
      keep(store, `${day} ${hour}`);
    }
  }
  expect(store.backups.list().map(({ createdAt, reason }) => `${createdAt.slice(8, 13)} ${reason}`)).toEqual([
    ...['10T06', '10T04', '10T02', '09T06', '08T06', '07T06', '06T06', '05T06', '04T06'].map(
      (time) => `${time} automatic`,
    ),
    '01T00 manual',
  ]);
});

test('the store goes on saving while another process copies it, and hears of damage that the copy finds', async () => {
  const store = storeAt();
  const copies = [];
  store.copyElsewhere = (job) => new Promise((resolve, reject) => copies.push({ job, resolve, reject }));
  keep(store, 'a');
  keep(store, 'b');
  expect([copies.length, reasons(store), names(store)]).toEqual([1, [], ['a', 'b']]);
  copies[0].resolve(runCopy(copies[0].job));
  expect(names(storeAt(copies[0].job.file))).toEqual(['a', 'b']);

  const manual = store.backUpMeanwhile();
  keep(store, 'c');
  copies[1].reject(Object.assign(new Error('malformed'), { code: 'SQLITE_CORRUPT' }));
  await expect(manual).rejects.toThrow(/is damaged. It has been set aside/);
  expect([names(store), reasons(store)]).toEqual([[], ['before-damage']]);
});

test("the app's backups are made by another process, and are whole", async () => {
  const app = await startApp(scratchPath(onTestFinished));
  onTestFinished(app.stop);
  await app.call('runs.save', { kind: 'price', request: REGIME_EXCHANGE, result: price(REGIME_EXCHANGE) });
  const making = app.call('backups.create');
  const listed = async () => (await app.call('backups.list')).backups.map(({ reason }) => reason).sort();
  expect(storeAt((await making).file).runs.list({})).toHaveLength(1);
  await expect.poll(listed).toEqual(['automatic', 'manual']);
});

test('a migration is preceded by a backup in the old format, which restores into the new', () => {
  const old = storeAt();
  keep(old, 'a');
  old.close();
  const store = storeAt(old.path, LATER);
  keep(store, 'b');
  const { file } = store.backups.list().find(({ reason }) => reason === 'before-migration');
  const backup = new Sqlite(file, { readonly: true });
  expect(backup.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length);
  backup.close();
  store.restore(file);
  expect(names(store)).toEqual(['a']);
});

test('a restore is seen by another process that has the database open, and can itself be undone', () => {
  const store = storeAt();
  const other = storeAt(store.path);
  keep(store, 'a');
  const file = store.backUp();
  const before = readFileSync(file);
  keep(other, 'b');
  const { previous } = store.restore(file);
  expect(names(other)).toEqual(['a']);
  expect(readFileSync(file).equals(before)).toBe(true);
  store.restore(previous);
  expect(names(other)).toEqual(['a', 'b']);
});

test('what is not a sound backup is refused, and changes nothing', () => {
  const store = storeAt();
  keep(store, 'a');
  const whole = readFileSync(store.backUp());
  const [newer, foreign] = [scratchPath(onTestFinished), scratchPath(onTestFinished)];
  openDatabase(newer, { migrations: LATER }).close();
  new Sqlite(foreign).exec('CREATE TABLE other (x)').close();
  for (const [source, reason] of [
    [Buffer.from('id,type\n'.repeat(100)), /not a database/],
    [Buffer.alloc(0), /empty/],
    [whole.subarray(0, whole.length / 2), /damaged/],
    [newer, /newer Rhoscope/],
    [foreign, /another program's/],
    [`${foreign}-missing`, /no backup/],
  ])
    expect(() => store.restore(source)).toThrow(reason);
  expect([names(store), reasons(store)]).toEqual([['a'], ['manual', 'automatic']]);
});

test.each([
  ['header', 0],
  ['pages', 4096],
])('a database with damaged %s is set aside whole, and the command line restores it', (_, from) => {
  const db = scratchPath(onTestFinished);
  const run = (...args) => rhoscope([...args, '--json', '--db', db], REGIME_EXCHANGE);
  run('price', '-', '--save', '--name', 'Kept');
  const handle = openSync(db, 'r+');
  writeSync(handle, Buffer.alloc(statSync(db).size - from, 'junk'), { position: from });
  closeSync(handle);
  const damaged = readFileSync(db);

  const { status, json } = run('runs', 'list');
  const [, aside] = /set aside as (.*), and an empty one.*rhoscope restore$/.exec(json().error.message);
  expect([status, existsSync(db)]).toEqual([1, false]);
  expect(readFileSync(aside).equals(damaged)).toBe(true);
  // The empty database's own backup must not hide the one that matters.
  run('price', '-', '--save', '--name', 'Meanwhile');
  expect(run('restore').json()).toMatchObject({ file: expect.stringContaining('before-damage'), runs: 1 });
  expect(run('runs', 'list').json()).toMatchObject([{ name: 'Kept' }]);
  expect(existsSync(aside)).toBe(true);
});

test.runIf(process.platform !== 'win32')(
  'a process whose database was set aside under it writes to the new one',
  () => {
    const store = storeAt();
    keep(store, 'a');
    for (const suffix of ['', '-wal', '-shm']) renameSync(store.path + suffix, `${store.path}.moved${suffix}`);
    keep(store, 'b');
    expect([names(storeAt(store.path)), names(storeAt(`${store.path}.moved`))]).toEqual([['b'], ['a']]);
  },
);

test('a file named by mistake is left alone', () => {
  const path = scratchPath(onTestFinished, 'prices.csv');
  writeFileSync(path, 'date,price\n'.repeat(100));
  expect(() => names(storeAt(path))).toThrow(/not a database/);
  expect(readFileSync(path, 'utf8')).toBe('date,price\n'.repeat(100));
});

test('the command line backs up to a new file only, and restores it elsewhere', () => {
  const [store, copy, elsewhere] = [storeAt(), scratchPath(onTestFinished), storeAt()];
  keep(store, 'a');
  expect(rhoscope(['backup', copy, '--db', store.path]).status).toBe(0);
  expect(rhoscope(['backup', copy, '--db', store.path]).stderr).toMatch(/is there already/);
  expect(rhoscope(['backups', '--db', store.path]).stdout).toMatch(/automatic\.sqlite/);
  expect(rhoscope(['restore', copy, '--db', elsewhere.path]).status).toBe(0);
  expect(names(elsewhere)).toEqual(['a']);
});

test('a page cannot name a path', async () => {
  const [store, outside] = [storeAt(), storeAt()];
  keep(outside, 'private');
  const file = outside.backUp();
  const target = scratchPath(onTestFinished);
  const app = await startApp(store.path);
  onTestFinished(app.stop);
  for (const [method, input] of [
    ['backups.read', { name: file }],
    ['backups.read', { name: '../rhoscope.sqlite' }],
    ['backups.restore', { name: file }],
    ['backups.restore', { file }],
    ['backups.create', { file: target }],
    ['runs.export', { ids: [1], format: 'csv', out: target }],
    ['inspect', { source: { name: file } }],
  ])
    expect((await app.call(method, input)).error.code, method).toMatch(/not-found|invalid-input/);
  expect([existsSync(target), names(store)]).toEqual([false, []]);
});
