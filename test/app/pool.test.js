import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { forkSolver } from '../../src-main/jobs/fork.ts';
import { SolverPool } from '../../src-main/jobs/pool.ts';
import { ROOT } from '../support/cli.js';
import { SLOW_REQUEST } from '../support/slow-request.js';

const QUICK = { analysis: 'price', part: REGIME_EXCHANGE };
const SLOW = { analysis: 'price', part: SLOW_REQUEST };

function poolOf(size, spawn = forkSolver(join(ROOT, 'out', 'main', 'solver.js')), patience) {
  const pool = new SolverPool(spawn, size, patience);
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

test.runIf(process.platform !== 'win32')('a solver that hangs is stopped, and fails only its own job', async () => {
  const pool = poolOf(1, undefined, 4000);
  let pid;
  const hanging = pool.run(SLOW, { onProgress: () => process.kill((pid = pool.processIds[0]), 'SIGSTOP') });
  const waiting = pool.run(QUICK);
  expect((await hanging).error.message).toMatch(/no progress for 4 seconds/);
  expect((await waiting).price).toBeCloseTo(18.1883, 3);
  await expectGone(pid);
});

test('a solver that runs out of memory fails only its own job', async () => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=48');
  onTestFinished(() => vi.unstubAllEnvs());
  const pool = poolOf(1);
  const source = {
    name: 'wide.csv',
    base64: Buffer.from('1.5,2.5,3.5,4.5,5.5,6.5\n'.repeat(500_000)).toString('base64'),
  };
  const [exhausting, waiting] = await Promise.all([
    pool.run({ analysis: 'inspect', part: { source } }),
    pool.run(QUICK),
  ]);
  expect(exhausting.error).toMatchObject({ code: 'solver-crashed', message: expect.stringContaining('memory') });
  expect(waiting.price).toBeCloseTo(18.1883, 3);
});
