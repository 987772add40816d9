// Nothing that was saved is lost, and nothing is left running.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { price } from '../../src-core/index.ts';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { Store } from '../../src-main/store/store.ts';
import { copyDatabase, RUNS } from '../release/stored.js';
import { BIN, rhoscope, scratchPath } from '../support/cli.js';
import { startApp } from '../support/host.js';
import { isLong } from '../support/long.js';
import { EVE } from '../support/note-desk.js';
import { randomSource } from '../support/random-trades.js';
import { SLOW_REQUEST } from '../support/slow-request.js';

const RUN = { kind: 'price', request: REGIME_EXCHANGE, result: price(REGIME_EXCHANGE) };
const KILLS = isLong ? 1000 : 40;
const isPosix = process.platform !== 'win32';

function storeAt(path) {
  const store = new Store(path);
  onTestFinished(() => store.close());
  return store;
}

/** A killed process that nobody has reaped yet still has its id. */
function isRunning(pid) {
  try {
    return isPosix
      ? !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).includes('Z')
      : process.kill(pid, 0);
  } catch (cause) {
    if (cause.code === 'ENOENT') throw cause;
    return false;
  }
}

test(
  `killed ${KILLS} times while it saves and rolls in the release's database, the app keeps every run that it acknowledged, and whole days only`,
  { timeout: KILLS * 10_000 },
  async () => {
    const db = scratchPath(onTestFinished);
    copyDatabase(db);
    const random = randomSource(1);
    const acknowledged = new Map();
    let count = 0;
    const DATES = ['2030-04-12', '2030-04-15'];
    // Each roll marks both of its markets and the work on screen with its own number.
    const rollsKept = new Set();
    const expectOneWholeDay = () => {
      const store = new Store(db);
      const marks = store.atomically(() => [
        store.getSetting('workspace.risk')?.mark,
        ...DATES.map((date) => `Close (${date})`).map((name) =>
          store.documents.list('market').includes(name)
            ? store.documents.get('market', name).underlyings[0].spot
            : undefined,
        ),
      ]);
      store.close();
      expect(marks).toEqual(Array(3).fill(marks[0]));
      rollsKept.add(marks[0]);
    };
    const life = async (delay) => {
      const app = await startApp(db);
      // Saving needs no solver, and starting it would double the test's time.
      for (const pid of (await app.call('app.info')).solvers) process.kill(pid, 'SIGKILL');
      const save = async () => {
        const name = `Run ${++count}`;
        const reply = await app
          .call('runs.save', { ...RUN, name, note: 'x'.repeat((count * 7919) % 20_000) })
          .catch(() => {});
        if (!reply) return false;
        expect(reply.error).toBeUndefined();
        return acknowledged.set(reply.id, name);
      };
      const roll = () => {
        const mark = ++count;
        const underlyings = EVE.underlyings.map(({ name }) => ({ name, spot: mark }));
        const markets = DATES.map((valuationDate) => ({ ...EVE, valuationDate, underlyings }));
        return app.call('day.keepRoll', { name: 'Close', markets, work: { mark } }).catch(() => {});
      };
      // Every tenth is killed while it may still be opening the database.
      if (delay > 4) await Promise.all([save(), roll()]);
      const saving = [save, roll, save, roll].map(async (write) => {
        while (await write());
      });
      await pause(delay);
      app.child.kill('SIGKILL');
      await Promise.all([...saving, app.stop()]);
      expectOneWholeDay();
    };
    // Two at a time, so that each is also killed under the other's feet.
    const delays = Array.from({ length: KILLS }, () => random.between(0, 40));
    await Promise.all(
      [0, 1].map(async () => {
        while (delays.length > 0) await life(delays.pop());
      }),
    );
    const store = storeAt(db);
    expect(store.use((database) => database.pragma('integrity_check', { simple: true }))).toBe('ok');
    expect(acknowledged.size).toBeGreaterThan(KILLS);
    expect(rollsKept.size).toBeGreaterThan(KILLS / 4);
    for (const [id, name] of acknowledged) expect(store.runs.get(id)).toMatchObject({ name, result: RUN.result });
    for (const { id, result } of RUNS) expect(store.runs.get(id).result).toEqual(result);
    expect(store.backups.lastDamaged()).toBeUndefined();
  },
);

// The format has not changed since the release, so this migration stands in for the next: it rewrites every run.
const MIGRATION = `ALTER TABLE runs ADD COLUMN size INTEGER; UPDATE runs SET size = length(result);
  CREATE TABLE copies AS SELECT a.id, b.request FROM runs a, runs b`;
const MIGRATOR = `
  import { MIGRATIONS } from ${JSON.stringify(new URL('../../src-main/store/migrations.ts', import.meta.url))};
  import { Store } from ${JSON.stringify(new URL('../../src-main/store/store.ts', import.meta.url))};
  const store = new Store(process.argv[1], [...MIGRATIONS, ${JSON.stringify(MIGRATION)}]);
  process.send('started', () => process.send(store.runs.list({}).length));
  setInterval(() => {}, 1000);`;

test(
  `killed ${KILLS / 4} times while it migrates the release's database, it leaves the old format or the new, whole`,
  { timeout: KILLS * 10_000 },
  async () => {
    const [random, formats] = [randomSource(2), new Set()];
    /** With no delay it is left to finish. Gives the milliseconds that it ran for. */
    const life = async (delay) => {
      const db = scratchPath(onTestFinished);
      copyDatabase(db);
      const child = spawn(process.execPath, ['--input-type=module', '--eval', MIGRATOR, db], {
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      });
      await once(child, 'message');
      const start = performance.now();
      await (delay === undefined ? once(child, 'message') : pause(delay));
      const lived = performance.now() - start;
      child.kill('SIGKILL');
      await once(child, 'exit');
      const left = new Sqlite(db);
      const format = left.pragma('user_version', { simple: true });
      const hasColumn = left.pragma('table_info(runs)').some(({ name }) => name === 'size');
      left.close();
      expect(hasColumn).toBe(format > MIGRATIONS.length);
      formats.add(format);
      const store = new Store(db, [...MIGRATIONS, MIGRATION]);
      for (const { id, result } of RUNS) expect(store.runs.get(id).result).toEqual(result);
      expect(store.backups.list().map(({ reason }) => reason)).toContain('before-migration');
      store.close();
      return lived;
    };
    const whole = await life();
    for (let kill = 0; kill < KILLS / 4; kill++) await life(kill && random.between(0, whole));
    expect(formats.size).toBe(2);
  },
);

test('the app and the command line write at the same time, from a database that does not exist yet', async () => {
  const db = scratchPath(onTestFinished);
  const file = scratchPath(onTestFinished, 'requests.json');
  writeFileSync(file, JSON.stringify(Array(40).fill(REGIME_EXCHANGE)));
  const app = await startApp(db);
  onTestFinished(app.stop);
  let areRunning = true;
  const commands = Promise.all(
    [1, 2].map(() =>
      promisify(execFile)(process.execPath, [BIN, 'price', file, '--save', '--json', '--workers', '1', '--db', db]),
    ),
  ).finally(() => (areRunning = false));
  const ids = [];
  while (areRunning) ids.push((await app.call('runs.save', RUN)).id);
  for (const { stdout } of await commands) ids.push(...JSON.parse(stdout).map(({ runId }) => runId));
  const listed = (await app.call('runs.list')).map(({ id }) => id);
  expect(listed.sort()).toEqual(ids.sort());
});

test('a full disk is named as such, loses nothing, and is no harm once there is room', () => {
  const store = storeAt(scratchPath(onTestFinished));
  const run = { ...RUN, name: '', note: 'x'.repeat(50_000), summary: '', tags: [], isPinned: false };
  const save = () => store.runs.save({ ...run, price: 1, errorEstimate: 0, createdAt: '', appVersion: '' });
  const allow = (pages) => store.use((database) => database.pragma(`max_page_count = ${pages}`));
  save();
  allow(1);
  expect(save).toThrow(/the disk is full/);
  allow(1e6);
  expect([save(), store.runs.list({}).length]).toEqual([2, 2]);
});

test.runIf(isPosix)('a read-only folder is named as such', () => {
  const path = scratchPath(onTestFinished);
  storeAt(scratchPath(onTestFinished)).runs.list({});
  chmodSync(dirname(path), 0o555);
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    expect(() => storeAt(path).runs.list({})).toThrow(/folder is read-only.*--db/);
  } finally {
    if (isRoot) process.seteuid(0);
  }
});

test('the command line still prints a result that it cannot save', () => {
  const file = scratchPath(onTestFinished, 'a-file');
  writeFileSync(file, '');
  const { status, stderr, json } = rhoscope(
    ['price', '-', '--save', '--json', '--db', `${file}/x.sqlite`],
    REGIME_EXCHANGE,
  );
  expect([status, json().price]).toEqual([1, RUN.result.price]);
  expect(stderr).toMatch(/^Not saved: The database .* cannot be used/);
});

test.each(['SIGKILL', 'SIGTERM'])('no solver outlives an app that ends by %s, even in mid-job', async (signal) => {
  const app = await startApp(scratchPath(onTestFinished));
  await app.post('price', SLOW_REQUEST);
  const { solvers } = await app.call('app.info');
  expect(solvers.map(isRunning)).toEqual([true, true]);
  app.child.kill(signal);
  await vi.waitFor(() => expect(solvers.map(isRunning)).toEqual([false, false]), 10_000);
});

test('the app ends when the launcher that started it is killed', async () => {
  const launcher = scratchPath(onTestFinished, 'launcher.mjs');
  writeFileSync(
    launcher,
    `import { spawn } from 'node:child_process';
     const env = { ...process.env, RHOSCOPE_LAUNCHER: process.pid };
     spawn(process.execPath, [${JSON.stringify(BIN)}, ...process.argv.slice(2)], { stdio: 'inherit', env });`,
  );
  const app = await startApp(scratchPath(onTestFinished), { bin: launcher });
  const { solvers } = await app.call('app.info');
  app.child.kill('SIGKILL');
  await vi.waitFor(() => expect(app.call('app.info')).rejects.toThrow(), 10_000);
  await vi.waitFor(() => expect(solvers.some(isRunning)).toBe(false), 10_000);
});
