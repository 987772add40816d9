// What the commands do. Each returns whether all went well.
import { writeFile } from 'node:fs/promises';
import { version } from '../../../package.json';
import { isFailure, RhoscopeError, toFailure, type Failure } from '../../../src-core/domain/failure.ts';
import type { Comparison, CrossCheck, Risk, Study, Sweep, Validation } from '../../../src-core/index.ts';
import type { Outcome, RunKind } from '../../../src-core/runs/kinds.ts';
import { validationReport } from '../../../src-core/validation/report.ts';
import type { CallOptions } from '../../service/analyses.ts';
import type { Service, ServiceSettings } from '../../service/service.ts';
import { answerText } from './text.ts';

export interface Options extends ServiceSettings {
  json?: boolean;
  save?: boolean;
  name?: string;
  note?: string;
  tag?: string[];
  /** A saved calibration, whose model takes the place of the input's. */
  calibration?: number;
  /** Where to write a validation's report. */
  html?: string;
}

export function print<T>(answer: T | Failure, { json }: Options, text: (answer: T) => string): boolean {
  if (json) console.log(JSON.stringify(answer, undefined, 2));
  else if (isFailure(answer)) console.error(`Error: ${answer.error.message}`);
  else console.log(text(answer));
  return !isFailure(answer);
}

/** One line on standard error, rewritten in place, and only for a person at a terminal. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export const PROGRESS: CallOptions = {
  onUpdate: ({ fraction, message }) => showProgress(`${Math.round(100 * fraction)}% ${message}`),
};

/** For the steps of a command that cannot go on after a failure. */
export function orThrow<T>(answer: T | Failure): T {
  if (isFailure(answer)) throw new RhoscopeError(answer.error.code, answer.error.field, answer.error.message);
  return answer;
}

/** An answer can be complete and still bad news. */
function isSound(
  answer: Partial<CrossCheck & Sweep & Study & Comparison & Validation & Pick<Risk, 'isComplete' | 'scenarios'>>,
): boolean {
  const { agree = true, failed = 0, points = [], sweeps = [], models = [], isComplete = true, scenarios = [] } = answer;
  return (
    agree &&
    isComplete &&
    [...scenarios, ...points].every((point) => !('firstFailure' in point && point.firstFailure)) &&
    failed === 0 &&
    ![...points, ...models.map(({ result }) => result)].some(isFailure) &&
    sweeps.every(isSound)
  );
}

async function writeReport(file: string, validation: Validation): Promise<boolean> {
  try {
    await writeFile(file, validationReport(validation, version, new Date().toISOString()));
    return true;
  } catch (cause) {
    console.error(`The report was not written: ${toFailure(cause).error.message}`);
    return false;
  }
}

/** Runs one input, or each of an array, in which case the output is an array in the same order. */
export async function analyse(service: Service, kind: RunKind, given: unknown, options: Options): Promise<boolean> {
  const inputs: unknown[] = Array.isArray(given) ? given : [given];
  let finished = 0;
  const answers: object[] = await Promise.all(
    inputs.map(async (input) => {
      const answer = await service.call(kind, input, inputs.length === 1 ? PROGRESS : {});
      showProgress(++finished < inputs.length ? `${finished} of ${inputs.length} done` : '');
      return answer;
    }),
  );

  let isWell = answers.every((answer) => !isFailure(answer) && isSound(answer));
  for (const [i, answer] of options.save ? answers.entries() : []) {
    if (isFailure(answer)) continue;
    const saved = await service.call('runs.save', {
      kind,
      name: options.name,
      note: options.note,
      tags: options.tag,
      request: { ...(inputs[i] as object) },
      result: { ...answer },
      calibrations: options.calibration ? [options.calibration] : [],
    });
    console.error(isFailure(saved) ? `Not saved: ${saved.error.message}` : `Saved as run ${saved.id}.`);
    if (isFailure(saved)) isWell = false;
    else answers[i] = { ...answer, runId: saved.id };
  }

  if (options.html && !isFailure(answers[0]))
    isWell = (await writeReport(options.html, answers[0] as Validation)) && isWell;

  const textOf = (answer: object, i: number): string =>
    isFailure(answer)
      ? `Error: ${answer.error.message}`
      : answerText({ kind, request: inputs[i], result: answer } as Outcome);
  if (Array.isArray(given))
    print(answers, options, (all) => all.map((answer, i) => `[${i + 1}] ${textOf(answer, i)}`).join('\n\n'));
  else print(answers[0], options, (answer) => textOf(answer, 0));
  return isWell;
}
