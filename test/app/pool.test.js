import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { REGIME_EXCHANGE } from '../../src-core/domain/examples.ts';
import { forkSolver } from '../../src-main/jobs/fork.ts';
import { SolverPool } from '../../src-main/jobs/pool.ts';
import { ROOT } from '../support/cli.js';
import { SLOW_REQUEST } from '../support/slow-request.js';

const QUICK = { analysis: 'price', part: REGIME_EXCHANGE };
const SLOW = { analysis: 'price', part: SLOW_REQUEST };

function poolOf(size, spawn = forkSolver(join(ROOT, 'out', 'main', 'solver.js'))) {
  const pool = new SolverPool(spawn, size);
  onTestFinished(() => pool.close());
  return pool;
}

const expectGone = (pid) => vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), 20_000);

test('a crash fails only the job that was running', async () => {
  const pool = poolOf(1);
  const crashing = pool.run(SLOW, { onProgress: () => pool.processIds.forEach((pid) => process.kill(pid, 'SIGKILL')) });
  const waiting = pool.run(QUICK);
  expect((await crashing).error.code).toBe('solver-crashed');
  expect((await waiting).price).toBeCloseTo(18.1883, 3);
});

test('cancelling stops a running job and drops a waiting one', async () => {
  const pool = poolOf(1);
  const controller = new AbortController();
  let pid;
  const onProgress = () => {
    [pid] = pool.processIds;
    controller.abort();
  };
  const outputs = await Promise.all([
    pool.run(SLOW, { signal: controller.signal, onProgress }),
    pool.run(SLOW, { signal: controller.signal }),
    pool.run(QUICK),
  ]);
  expect(outputs.map((output) => output.error?.code)).toEqual(['cancelled', 'cancelled', undefined]);
  await expectGone(pid);
});

test('it starts no more processes than its size, and closing ends them', async () => {
  const pool = poolOf(2);
  await Promise.all(Array.from({ length: 12 }, () => pool.run(QUICK)));
  const pids = pool.processIds;
  expect(pids).toHaveLength(2);
  pool.close();
  await Promise.all(pids.map(expectGone));
});

test('a solver that cannot start fails its jobs and does not loop', async () => {
  const spawn = vi.fn(({ onExit }) => (setImmediate(onExit), { send() {}, kill() {} }));
  const pool = poolOf(2, spawn);
  const outputs = await Promise.all([1, 2, 3].map(() => pool.run(QUICK)));
  expect(outputs.map(({ error }) => error.code)).toEqual(['solver-crashed', 'solver-crashed', 'solver-crashed']);
  expect(spawn).toHaveBeenCalledTimes(3);
});
