// What SQLite's and the system's error codes mean for the user.
import { RhoscopeError } from '../../src-core/domain/failure.ts';

const REASONS: [codes: RegExp, reason: string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/, 'the disk is full. Free some space and try again'],
  [/^SQLITE_IOERR/, 'the disk would not take or give the data. It may be full, or disconnected'],
  [
    /^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM|EROFS)/,
    'it or its folder is read-only, or cannot be opened. Check its permissions, or choose another with --db',
  ],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program has kept it locked. Try again'],
];

export function codeOf(cause: unknown): string {
  return cause instanceof Error && 'code' in cause ? String(cause.code) : '';
}

export function isDamage(cause: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(cause));
}

/** `subject` starts the sentence, such as "The database x cannot be used". */
export function storageError(subject: string, cause: unknown): RhoscopeError {
  if (cause instanceof RhoscopeError) return cause;
  const reason =
    REASONS.find(([codes]) => codes.test(codeOf(cause)))?.[1] ??
    (cause instanceof Error ? cause.message : String(cause));
  return new RhoscopeError('storage', '', `${subject}: ${reason}.`);
}
