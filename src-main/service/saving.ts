// Checks a run that is to be saved, and writes its line for the history.
import { z } from 'zod';
import { describeTrade } from '../../src-core/analysis/describe.ts';
import { ANALYSES } from '../../src-core/analyses.ts';
import type { StudyRequest } from '../../src-core/analysis/study.ts';
import { parseRequest } from '../../src-core/domain/rules.ts';
import { validate, within } from '../../src-core/domain/validate.ts';
import type { Run } from '../store/store.ts';

const object = z.looseObject({});
const quoteSchema = z.looseObject({ price: z.number(), errorEstimate: z.number().min(0) });
const tradeOf = (input: unknown): string => describeTrade(parseRequest(validate(object, input).request));

/** How each kind of run that can be saved is described. */
const SUMMARIES = {
  price: (input: unknown) => describeTrade(parseRequest(input)),
  crossCheck: (input: unknown) => `Cross-check: ${describeTrade(parseRequest(input))}`,
  sweep: (input: unknown) => `Sweep: ${tradeOf(input)}`,
  study: (input: unknown) =>
    `${(input as StudyRequest).title ?? 'Study'}: ${tradeOf((input as StudyRequest).sweeps[0])}`,
  compare: (input: unknown) => `Models compared: ${tradeOf(input)}`,
  convergence: (input: unknown) => `Convergence: ${tradeOf(input)}`,
  meshStudy: () => 'Mesh study',
  splittingStudy: () => 'Splitting against ADI',
  validate: () => 'Published tables',
};

export type RunKind = keyof typeof SUMMARIES;

export const newRunSchema = z.strictObject({
  kind: z.enum(Object.keys(SUMMARIES) as RunKind[]),
  name: z.string().max(200).optional(),
  note: z.string().max(20_000).optional(),
  request: object,
  result: object,
});

export function runToSave(
  { kind, name, note = '', request, result }: z.infer<typeof newRunSchema>,
  appVersion: string,
): Omit<Run, 'id'> {
  within('request', () => ANALYSES[kind].plan(request));
  const quote = kind === 'price' ? within('result', () => validate(quoteSchema, result)) : undefined;
  const summary = SUMMARIES[kind](request);
  return {
    kind,
    name: name?.trim() || summary,
    note,
    summary,
    price: quote?.price ?? null,
    errorEstimate: quote?.errorEstimate ?? null,
    createdAt: new Date().toISOString(),
    appVersion,
    request,
    result,
  };
}
