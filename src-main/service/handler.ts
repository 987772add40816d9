// One thing that the service can be asked: the schema of its input, and the work.
import type { z } from 'zod';
import type { SolverPool } from '../jobs/pool.ts';
import type { Store } from '../store/store.ts';
import type { CallOptions } from './analyses.ts';

export interface Context extends CallOptions {
  pool: SolverPool;
  /** One process, for the price on screen. */
  livePool: SolverPool;
  store: Store;
  version: string;
}

export interface Handler<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  run(input: z.output<Schema>, context: Context): Output | Promise<Output>;
}

export function handler<Schema extends z.ZodType, Output>(
  input: Schema,
  run: Handler<Schema, Output>['run'],
): Handler<Schema, Output> {
  return { input, run };
}
