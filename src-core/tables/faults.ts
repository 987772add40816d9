// The wording shared by the reader's errors and warnings.
import { RhoscopeError } from '../domain/failure.ts';
import { tooLarge } from '../domain/limits.ts';
import { TABLE_LIMITS } from './limits.ts';

const LISTED = 10;

export function unreadable(file: string, problem: string, field = ''): RhoscopeError {
  return new RhoscopeError('invalid-input', field, `${file} ${problem}.`);
}

export function checkSize(file: string, size: { rows: number; columns: number; cells: number }): void {
  for (const unit of ['rows', 'columns', 'cells'] as const) {
    if (size[unit] > TABLE_LIMITS[unit]) throw tooLarge(file, TABLE_LIMITS[unit], unit);
  }
}

export function listOf(items: readonly (string | number)[]): string {
  const rest = items.length - LISTED;
  return items.slice(0, LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function rowsNamed(rows: readonly (string | number)[]): string {
  return `${rows.length === 1 ? 'row' : 'rows'} ${listOf(rows)}`;
}
