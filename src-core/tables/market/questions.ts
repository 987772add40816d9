// An import stops at the first thing that the table does not settle.
import { RhoscopeError } from '../../domain/failure.ts';
import type { Question } from '../inspection.ts';
import { importSchema } from './request.ts';

/** `setting` is one of the request's choices, or of its source's settings. */
export type ImportQuestion = Omit<Question, 'setting'> & { setting: string };

export const isReadSetting = (setting: string): boolean => !(setting in importSchema.shape);

export class OpenQuestion extends RhoscopeError {
  readonly question: ImportQuestion;

  constructor(question: ImportQuestion) {
    const { setting, message } = question;
    super('invalid-input', isReadSetting(setting) ? `source.settings.${setting}` : setting, message);
    this.question = question;
  }
}

/** A choice is a value, or a value and its label. */
export function ask(setting: string, message: string, offered: readonly (string | [string, string])[]): never {
  const choices = offered.map((one) => {
    const [value, label] = typeof one === 'string' ? [one, one] : one;
    return { value, label };
  });
  throw new OpenQuestion({ setting, message, choices });
}

export function askFirst([question]: Question[]): void {
  if (question) throw new OpenQuestion(question);
}
