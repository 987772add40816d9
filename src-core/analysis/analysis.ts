// An analysis is cut into parts that do not depend on each other, so that the library can run them in turn and the app
// can spread them over its solver processes. Parts and their outputs are plain data.
import { attempt, type Failure } from '../domain/failure.ts';
import type { ReportProgress } from '../engines/engine.ts';

export interface Plan<Part, Output, Answer> {
  parts: Part[];
  /** A part that failed is there as its failure. */
  assemble(outputs: (Output | Failure)[]): Answer | Failure;
}

export interface Analysis<Part, Output, Answer> {
  /** Validates the input, and does no heavy work. */
  plan(input: unknown): Plan<Part, Output, Answer>;
  run(part: Part, report: ReportProgress): Output;
}

export interface RunOptions {
  onProgress?: ReportProgress;
}

export function singlePart<Input, Answer>(
  parse: (input: unknown) => Input,
  run: (input: Input, report: ReportProgress) => Answer,
): Analysis<Input, Answer, Answer> {
  return { plan: (input) => ({ parts: [parse(input)], assemble: ([answer]) => answer }), run };
}

/** Runs an analysis in this process. It never throws: bad input comes back as a failure that names the field. */
export function runAnalysis<Part, Output, Answer>(
  analysis: Analysis<Part, Output, Answer>,
  input: unknown,
  { onProgress }: RunOptions = {},
): Answer | Failure {
  return attempt(() => {
    const { parts, assemble } = analysis.plan(input);
    const run = (part: Part, i: number): Output =>
      analysis.run(part, ({ fraction, message }) => onProgress?.({ fraction: (i + fraction) / parts.length, message }));
    return assemble(parts.map((part, i) => attempt(() => run(part, i))));
  });
}
