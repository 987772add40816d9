// What the parts of the benchmark share, and a calibration to history.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  calibrateHistory,
  isFailure,
  readHistory,
  sourceOf,
  type Failure,
  type PriceHistory,
} from '../src-core/index.ts';
import { forkSolver } from '../src-main/jobs/fork.ts';
import { SolverPool } from '../src-main/jobs/pool.ts';
import { time } from './timing.ts';

export const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** One of the tests' files of inputs. */
export function fixture<T>(name: string): T {
  return JSON.parse(readFileSync(inProject(`test/fixtures/${name}.json`), 'utf8'));
}

export function sound<T>(answer: T | Failure): T {
  if (isFailure(answer)) throw new Error(answer.error.message);
  return answer;
}

export async function withPool<T>(processes: number, work: (pool: SolverPool) => Promise<T>): Promise<T> {
  const pool = new SolverPool(forkSolver(inProject('out/main/solver.js')), processes);
  return work(pool).finally(() => pool.close());
}

export function sampleHistory(
  file = inProject('resources/samples/simulated-prices.csv'),
  columns = 'ALPHA,BETA',
): PriceHistory {
  return sound(readHistory({ sources: [sourceOf(file, readFileSync(file))], columns: columns.split(',') })).history;
}

export function timeHistoryFit(history: PriceHistory): [work: string, milliseconds: number] {
  const { value, milliseconds } = time(() => sound(calibrateHistory({ history, starts: 20, compareUpTo: 1 })));
  return [
    `Two regimes, 20 starts, ${value.observations} returns of ${history.names.join(' and ')}, one process`,
    milliseconds,
  ];
}
