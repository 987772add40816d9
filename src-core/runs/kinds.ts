// Every kind of run that can be saved, under the name of the analysis that makes it.
import type { Kind, Table, Value } from './kind.ts';
import * as pricing from './pricing-kinds.ts';
import * as risk from './risk-kinds.ts';
import * as validation from './validation-kinds.ts';

export const RUN_KINDS = { ...pricing, ...risk, ...validation };

export type RunKind = keyof typeof RUN_KINDS;

/** A request with its result, told apart by `kind`. */
export type Outcome = {
  [Name in RunKind]: (typeof RUN_KINDS)[Name] extends Kind<infer Input, infer Answer>
    ? { kind: Name; request: Input; result: Answer }
    : never;
}[RunKind];

export interface RunFacts {
  id: number;
  name: string;
  note: string;
  tags: string[];
  /** ISO 8601, in UTC. */
  createdAt: string;
  appVersion: string;
}

export type SavedRun = RunFacts & Outcome;

const kindOf = ({ kind }: Outcome): Kind<unknown, unknown> => RUN_KINDS[kind];

export const summaryOf = (run: Outcome): string => kindOf(run).summary(run.request);
export const valuesOf = (run: Outcome): Value[] => kindOf(run).values(run.request, run.result);
export const tablesOf = (run: Outcome): Table[] => kindOf(run).tables(run.request, run.result);

export function warningsOf({ result }: Outcome): string[] {
  return 'warnings' in result ? result.warnings : [];
}
