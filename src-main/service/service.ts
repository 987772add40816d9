// The one service behind all three hosts. A host supplies a transport and a way to start solver processes.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { toFailure } from '../../src-core/domain/failure.ts';
import { validate } from '../../src-core/domain/validate.ts';
import { version } from '../../package.json';
import { inBackground } from '../jobs/background.ts';
import { SolverPool } from '../jobs/pool.ts';
import type { SpawnSolver } from '../jobs/protocol.ts';
import { Store } from '../store/store.ts';
import type { CallOptions } from './analyses.ts';
import { Copier } from './copier.ts';
import type { Handler } from './handler.ts';
import { HANDLERS, type Call, type MethodName } from './handlers.ts';

export interface ServiceSettings {
  db?: string;
  workers?: number;
}

export interface Service {
  /** Takes a `{ method, input }` that nobody has checked. It never rejects: a fault comes back as a failure. */
  handle(message: unknown, options?: CallOptions): Promise<unknown>;
  call: Call;
  store: Store;
  /** Starts solvers ahead of the first job: the one for the price on screen, if there is a window. */
  warmUp(count?: number): void;
  close(): void;
}

const MOST_DEFAULT_WORKERS = 8;
const messageSchema = z.strictObject({ method: z.enum(Object.keys(HANDLERS) as MethodName[]), input: z.unknown() });

export function createService(spawn: SpawnSolver, { db, workers }: ServiceSettings, hasWindow = false): Service {
  const store = new Store(db ?? join(envPaths('rhoscope', { suffix: '' }).data, 'rhoscope.sqlite'));
  const pool = new SolverPool(
    hasWindow ? inBackground(spawn) : spawn,
    workers ?? Math.min(MOST_DEFAULT_WORKERS, availableParallelism()),
  );
  const livePool = new SolverPool(spawn, 1);
  const copier = new Copier(inBackground(spawn));
  // A command has nobody else to answer, and must not end before its backup does.
  if (hasWindow) store.copyElsewhere = copier.copy;
  const handle: Service['handle'] = async (message, options) => {
    try {
      const { method, input } = validate(messageSchema, message);
      const handler: Handler = HANDLERS[method];
      return await handler.run(validate(handler.input, input), { ...options, pool, livePool, store, version });
    } catch (thrown) {
      return toFailure(thrown);
    }
  };
  return {
    handle,
    call: ((method, input, options) => handle({ method, input }, options)) as Call,
    store,
    warmUp: (count) => (hasWindow ? livePool : pool).warmUp(count),
    close() {
      pool.close();
      livePool.close();
      copier.close();
      store.close();
    },
  };
}
