export type FailureCode =
  | 'invalid-input'
  | 'unsupported'
  | 'limit-exceeded'
  | 'not-converged'
  | 'out-of-bounds'
  | 'not-found'
  | 'storage'
  | 'cancelled'
  | 'solver-crashed'
  | 'internal';

/** What went wrong, as plain data. `field` is a path such as `model.generator[0]`, or empty. */
export interface Failure {
  error: { code: FailureCode; field: string; message: string };
}

/** Thrown inside the product; `attempt` turns it into a `Failure` at the edge. */
export class RhoscopeError extends Error {
  readonly code: FailureCode;
  readonly field: string;

  constructor(code: FailureCode, field: string, message: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

export function failure(code: FailureCode, field: string, message: string): Failure {
  return { error: { code, field, message } };
}

export function isFailure(value: unknown): value is Failure {
  return typeof value === 'object' && value !== null && 'error' in value && typeof value.error === 'object';
}

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof RhoscopeError) return failure(thrown.code, thrown.field, thrown.message);
  if (thrown instanceof RangeError && /allocation failed|memory/i.test(thrown.message))
    return failure('limit-exceeded', '', 'There is not enough memory for this job. Nothing else was lost.');
  return failure('internal', '', thrown instanceof Error ? thrown.message : String(thrown));
}

export function attempt<T>(work: () => T): T | Failure {
  try {
    return work();
  } catch (thrown) {
    return toFailure(thrown);
  }
}

export function invalid(field: string, problem: string): RhoscopeError {
  return new RhoscopeError('invalid-input', field, `${field || 'The input'} ${problem}.`);
}
