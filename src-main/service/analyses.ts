// Runs an analysis of the core over the solver pool.
import { setMaxListeners } from 'node:events';
import { ANALYSES, type AnalysisName, type AnswerOf } from '../../src-core/analyses.ts';
import type { Failure } from '../../src-core/domain/failure.ts';
import type { Progress } from '../../src-core/engines/engine.ts';
import { cancelled, type SolverPool } from '../jobs/pool.ts';

/** `partial` is the output of a part that has just finished, where there are several. */
export interface Update extends Progress {
  partial?: unknown;
}

export interface CallOptions {
  signal?: AbortSignal;
  onUpdate?: (update: Update) => void;
}

export async function runOnPool<Name extends AnalysisName>(
  pool: SolverPool,
  analysis: Name,
  input: unknown,
  { signal, onUpdate }: CallOptions,
): Promise<AnswerOf<Name> | Failure> {
  const { parts, assemble } = ANALYSES[analysis].plan(input);
  const fractions = parts.map(() => 0);
  const report = (part: number, { fraction, message }: Progress, partial?: unknown): void => {
    fractions[part] = fraction;
    if (!signal?.aborted) onUpdate?.({ fraction: fractions.reduce((a, b) => a + b) / parts.length, message, partial });
  };
  if (signal) setMaxListeners(0, signal);
  let finished = 0;
  const outputs = await Promise.all(
    parts.map(async (part, i) => {
      const output = await pool.run({ analysis, part }, { signal, onProgress: (progress) => report(i, progress) });
      if (parts.length > 1) report(i, { fraction: 1, message: `${++finished} of ${parts.length} parts done` }, output);
      return output;
    }),
  );
  return signal?.aborted ? cancelled() : (assemble(outputs) as AnswerOf<Name> | Failure);
}
