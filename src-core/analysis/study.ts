// Several sweeps that make one figure, with what to draw from them.
import { z } from 'zod';
import { invalid, isFailure, type Failure } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { validate, within } from '../domain/validate.ts';
import type { Request } from '../requests/flat.ts';
import type { AnyRequest } from '../requests/request.ts';
import type { Analysis } from './analysis.ts';
import { measureOf } from './measures.ts';
import { sweep, sweepSchema, type Sweep, type SweepBatch, type SweepPart, type SweepRequest } from './sweep.ts';

export const studySchema = z.strictObject({
  title: z.string().max(200).optional(),
  /** The id of a measure, such as `price`, `delta[0]` or `impliedVol`. */
  output: z.string().max(40).optional(),
  /** For two axes. */
  chart: z.enum(['lines', 'heatmap', 'surface']).optional(),
  /** A regime's number from 1, or `each` for a line for every regime. By default, the model's own start. */
  regime: z.union([z.int().min(1), z.literal('each')]).optional(),
  sweeps: z
    .array(sweepSchema.extend({ name: z.string().max(200) }))
    .min(1)
    .max(LIMITS.models),
});

export type StudyRequest<Given extends AnyRequest = Request> = Omit<z.infer<typeof studySchema>, 'sweeps'> & {
  sweeps: (SweepRequest<Given> & { name: string })[];
};

export interface Study {
  sweeps: (Sweep & { name: string })[];
}

/** Some points of one of the sweeps. */
export type StudyBatch = SweepBatch & { sweep: number };

export const study: Analysis<SweepPart & { sweep: number }, StudyBatch, Study> = {
  plan(input) {
    const { sweeps, output = 'price' } = validate(studySchema, input);
    const plans = sweeps.map(({ request, axes, implied }, i) =>
      within(`sweeps[${i}]`, () => sweep.plan({ request, axes, implied })),
    );
    if (!measureOf(sweeps[0].request, output))
      throw invalid('output', `must be an output of this trade, and ${output} is not`);
    const parts = plans.flatMap((plan, index) => plan.parts.map((part) => ({ ...part, sweep: index })));
    return {
      parts,
      assemble(batches) {
        const answers = plans.map((plan, index) => plan.assemble(batches.filter((_, k) => parts[k].sweep === index)));
        return (
          answers.find((answer): answer is Failure => isFailure(answer)) ?? {
            sweeps: answers.map((answer, i) => ({ name: sweeps[i].name, ...(answer as Sweep) })),
          }
        );
      },
    };
  },
  run: (part, report) => ({ ...sweep.run(part, report), sweep: part.sweep }),
};
