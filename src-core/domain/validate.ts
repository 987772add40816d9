// Runs a zod schema and words its first complaint for an analyst, with the path of the field at fault.
import type { z } from 'zod';
import { invalid, RhoscopeError } from './failure.ts';

/** A key that is blank, or padded with spaces, would not show. */
const shown = (key: string): string => (key && key === key.trim() ? key : JSON.stringify(key));

function fieldPath(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i ? '.' : ''}${shown(String(key))}`)).join('');
}

const KINDS: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
};

function oneOf(values: readonly unknown[]): string {
  return `must be one of ${values.map((value) => JSON.stringify(value)).join(', ')}`;
}

function bound(origin: string, side: string, limit: number | bigint): string {
  if (origin === 'array') return `must have ${side} ${limit} ${limit === 1 ? 'entry' : 'entries'}`;
  return origin === 'string' ? `must have ${side} ${limit} characters` : `must be ${side} ${limit}`;
}

function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is required' : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      if (issue.origin === 'string' && issue.minimum === 1) return 'must not be empty';
      return bound(issue.origin, issue.inclusive ? 'at least' : 'above', issue.minimum);
    case 'too_big':
      return bound(issue.origin, issue.inclusive ? 'at most' : 'below', issue.maximum);
    case 'invalid_value':
      return issue.input === undefined ? 'is required' : oneOf(issue.values);
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options) ? oneOf(issue.options) : 'has the wrong form';
    case 'unrecognized_keys':
      return 'is not a known field';
    default:
      return undefined;
  }
}

/** A misspelt key also leaves a required one missing; naming the unknown key is the more useful of the two. */
function mostTelling(issues: readonly z.core.$ZodIssue[], prefix: PropertyKey[]): [PropertyKey[], string] {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...prefix, ...issue.path];
  if (issue.code === 'unrecognized_keys') return [[...path, issue.keys[0]], issue.message];
  if (issue.code === 'invalid_union') {
    const fitting = issue.errors.find(([first]) => first.path.length > 0 || first.code !== 'invalid_type');
    if (fitting) return mostTelling(fitting, path);
  }
  return [path, issue.message];
}

export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: complaint });
  if (parsed.success) return parsed.data;
  const [path, problem] = mostTelling(parsed.error.issues, []);
  throw invalid(fieldPath(path), problem);
}

/** Runs a check on a part of a larger input, so that a fault names its field by the whole path. */
export function within<T>(prefix: string, check: () => T): T {
  try {
    return check();
  } catch (fault) {
    if (!(fault instanceof RhoscopeError)) throw fault;
    const field = fault.field ? `${prefix}.${fault.field}` : prefix;
    throw new RhoscopeError(fault.code, field, fault.message.replace(fault.field || 'The input', field));
  }
}

export function requireLength(field: string, list: unknown[] | undefined, length: number, why: string): void {
  if (list && list.length !== length) {
    throw invalid(field, `must have ${length} ${length === 1 ? 'entry' : 'entries'} (${why}), not ${list.length}`);
  }
}
