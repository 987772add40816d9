// Everything that a window or the command line can ask. The clients' types derive from this table.
import { z } from 'zod';
import type { AnalysisName, AnswerOf } from '../../src-core/analyses.ts';
import type { Failure } from '../../src-core/domain/failure.ts';
import type { SolverPool } from '../jobs/pool.ts';
import type { Store } from '../store/store.ts';
import { runOnPool, type CallOptions } from './analyses.ts';
import { newRunSchema, runToSave } from './saving.ts';

export interface Context extends CallOptions {
  pool: SolverPool;
  store: Store;
  version: string;
}

export interface Handler<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  run(input: z.output<Schema>, context: Context): Output | Promise<Output>;
}

function handler<Schema extends z.ZodType, Output>(
  input: Schema,
  run: Handler<Schema, Output>['run'],
): Handler<Schema, Output> {
  return { input, run };
}

/** An analysis validates its own input, in the same way for the library. */
function analysis<Name extends AnalysisName>(name: Name): Handler<z.ZodUnknown, AnswerOf<Name> | Failure> {
  return handler(z.unknown(), (input, context) => runOnPool(context.pool, name, input, context));
}

const nothing = z.strictObject({});
const id = z.int().min(1);
const preferences = z.strictObject({ theme: z.enum(['light', 'dark']).optional() });

export const HANDLERS = {
  price: analysis('price'),
  crossCheck: analysis('crossCheck'),
  sweep: analysis('sweep'),
  study: analysis('study'),
  compare: analysis('compare'),
  convergence: analysis('convergence'),
  meshStudy: analysis('meshStudy'),
  splittingStudy: analysis('splittingStudy'),
  validate: analysis('validate'),
  lifetime: analysis('lifetime'),

  'runs.save': handler(newRunSchema, (run, { store, version }) => ({ id: store.saveRun(runToSave(run, version)) })),
  'runs.list': handler(z.strictObject({ before: id.optional(), limit: id.optional() }), (page, { store }) =>
    store.listRuns(page),
  ),
  'runs.get': handler(z.strictObject({ id }), (input, { store }) => store.getRun(input.id)),

  'preferences.get': handler(
    nothing,
    (_, { store }) => preferences.safeParse(store.getSetting('preferences')).data ?? {},
  ),
  'preferences.set': handler(preferences, (value, { store }) => {
    store.setSetting('preferences', value);
    return value;
  }),
  'app.info': handler(nothing, (_, { version, store, pool }) => ({
    version,
    database: store.path,
    solvers: pool.processIds,
  })),
};

export type MethodName = keyof typeof HANDLERS;
export type InputOf<Name extends MethodName> = z.input<(typeof HANDLERS)[Name]['input']>;
export type OutputOf<Name extends MethodName> = Exclude<Awaited<ReturnType<(typeof HANDLERS)[Name]['run']>>, Failure>;
export type Call = <Name extends MethodName>(
  method: Name,
  input: InputOf<Name>,
  options?: CallOptions,
) => Promise<OutputOf<Name> | Failure>;
