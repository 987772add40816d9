// How often the error bars hold on random trades. docs/validation.md has the method.
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { YARDSTICK } from '../prices.ts';
import { printTable } from '../table.ts';
import { timeQuantLib } from '../timing.ts';
import { failedTrial, tryTrade, type Trial } from './judge.ts';
import { drawTrade, KINDS } from './kinds.ts';
import { coverageTable, remarksOn } from './report.ts';

/** For one trade with its Greeks and its judge. One that takes longer is stopped, and counts as failed. */
const PATIENCE = 120_000;

async function tryAll(first: number, count: number, names?: string[], log?: string): Promise<Trial[]> {
  const trials: Trial[] = [];
  let next = first;
  const work = async (): Promise<void> => {
    let worker: Worker | undefined;
    while (next < first + count) {
      const seed = next++;
      worker ??= new Worker(import.meta.filename, { workerData: names });
      worker.postMessage(seed);
      const [trial] = await once(worker, 'message', { signal: AbortSignal.timeout(PATIENCE) }).catch(async (cause) => {
        await worker?.terminate();
        worker = undefined;
        return [failedTrial(seed, names, String(cause))];
      });
      if (trials.push(trial) % 500 === 0) console.error(`${trials.length} of ${count}`);
      if (log) appendFileSync(log, `${JSON.stringify(trial)}\n`);
    }
    await worker?.terminate();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return trials.sort((a, b) => a.seed - b.seed);
}

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values: flags } = parseArgs({
    options: { trades: text, first: text, kinds: text, show: text, log: text },
  });
  const names = flags.kinds?.split(',');
  if (names?.some((name) => !(name in KINDS))) throw new Error(`--kinds are among ${Object.keys(KINDS).join(', ')}.`);
  if (flags.show) return console.log(JSON.stringify(drawTrade(Number(flags.show), names).request));
  const yardstick = timeQuantLib(YARDSTICK)?.milliseconds;
  const trials = await tryAll(Number(flags.first ?? 1), Number(flags.trades ?? 12_000), names, flags.log);
  console.log(yardstick ? `A yardstick is ${yardstick.toFixed(0)} ms.` : 'QuantLib was not found, so times are in ms.');
  for (const what of ['price', 'greeks'] as const) printTable(coverageTable(trials, what, yardstick));
  console.log(['', ...remarksOn(trials, yardstick)].join('\n'));
}

if (isMainThread) await main();
else parentPort?.on('message', (seed: number) => parentPort?.postMessage(tryTrade(seed, workerData)));
