// Checks a run that is to be saved, and writes its line for the history.
import { z } from 'zod';
import { ANALYSES } from '../../src-core/analyses.ts';
import { attempt, invalid, isFailure } from '../../src-core/domain/failure.ts';
import { within } from '../../src-core/domain/validate.ts';
import { RUN_KINDS, summaryOf, tablesOf, valuesOf, type Outcome, type RunKind } from '../../src-core/runs/kinds.ts';
import type { NewRun } from '../store/runs.ts';

const object = z.looseObject({});

export const kindSchema = z.enum(Object.keys(RUN_KINDS) as RunKind[]);

/** What a user says of a run. */
export const remarksSchema = z.strictObject({
  name: z.string().max(200).optional(),
  note: z.string().max(20_000).optional(),
  tags: z
    .array(z.string().trim().max(60))
    .max(30)
    .transform((tags) => [...new Set(tags.filter(Boolean))])
    .optional(),
  isPinned: z.boolean().optional(),
});

export const newRunSchema = remarksSchema.extend({ kind: kindSchema, request: object, result: object });

export function runToSave(
  { kind, name, note = '', tags = [], isPinned = false, request, result }: z.infer<typeof newRunSchema>,
  appVersion: string,
): NewRun {
  within('request', () => ANALYSES[kind].plan(request));
  const outcome = { kind, request, result } as unknown as Outcome;
  // A result that cannot be laid out now could never be shown later.
  const values = attempt(() => tablesOf(outcome) && valuesOf(outcome));
  if (isFailure(values) || !values.every(({ value }) => Number.isFinite(value)))
    throw invalid('result', `is not the result of a run of kind ${kind}`);
  const headline = RUN_KINDS[kind].hasHeadline ? values.at(0) : undefined;
  const summary = summaryOf(outcome);
  return {
    kind,
    name: name?.trim() || summary.slice(0, 200),
    note,
    tags,
    isPinned,
    summary,
    price: headline?.value ?? null,
    errorEstimate: headline?.errorEstimate ?? null,
    createdAt: new Date().toISOString(),
    appVersion,
    request,
    result,
  };
}
