// What passes between the pool and a solver process. A process runs one job at a time.
import type { AnalysisName } from '../../src-core/analyses.ts';
import type { Progress } from '../../src-core/engines/engine.ts';
import type { CopyJob } from '../store/copy.ts';

export type SolverJob = { analysis: AnalysisName; part: unknown } | { copy: CopyJob };

/** Only `done` ends a job: a killed process can exit with code 0. */
export type SolverMessage =
  { type: 'ready' } | { type: 'progress'; progress: Progress } | { type: 'done'; output: unknown };

export interface SolverEvents {
  onMessage(message: SolverMessage): void;
  onExit(): void;
}

export interface SolverProcess {
  readonly pid: number | undefined;
  send(job: SolverJob): void;
  kill(): void;
}

/** Supplied by the host. */
export type SpawnSolver = (events: SolverEvents) => SolverProcess;
