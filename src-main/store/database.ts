// Opens the database and brings it up to date. A file that cannot be used is reported, and left as it is.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import { MIGRATIONS } from './migrations.ts';

export type Database = Sqlite.Database;

function formatVersion(database: Database, migrations: string[]): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  if (version > migrations.length) {
    throw new Error(
      `it was written by a newer Rhoscope (format ${version}; this one reads up to ${migrations.length})`,
    );
  }
  return version;
}

/** The version is read again under the write lock, as another process may be migrating the same file. */
function migrate(database: Database, migrations: string[]): void {
  const step = database.transaction(() => {
    const version = formatVersion(database, migrations);
    if (version === migrations.length) return;
    database.exec(migrations[version]);
    database.pragma(`user_version = ${version + 1}`);
  });
  while (formatVersion(database, migrations) < migrations.length) step.immediate();
}

function storageError(path: string, cause: unknown): RhoscopeError {
  if (cause instanceof RhoscopeError) return cause;
  return new RhoscopeError(
    'storage',
    '',
    `The database ${path} cannot be used: ${cause instanceof Error ? cause.message : String(cause)}.`,
  );
}

export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    database = new Sqlite(path, { timeout: 10_000 });
    formatVersion(database, migrations);
    database.pragma('journal_mode = WAL');
    // In WAL mode anything less can lose the last commits in a power cut.
    database.pragma('synchronous = FULL');
    database.pragma('foreign_keys = ON');
    // SQLite's own lower() knows only ASCII.
    database.function('fold', { deterministic: true }, (text: string) => text.toLowerCase());
    migrate(database, migrations);
    return database;
  } catch (cause) {
    database?.close();
    throw storageError(path, cause);
  }
}

/** The file is opened on first use, so that pricing works even where it cannot be. */
export class Connection {
  readonly path: string;
  private database?: Database;

  constructor(path: string) {
    this.path = path;
  }

  use<T>(work: (database: Database) => T): T {
    try {
      return work((this.database ??= openDatabase(this.path)));
    } catch (cause) {
      throw storageError(this.path, cause);
    }
  }

  /** All of the work is stored, or none. */
  atomically<T>(work: (database: Database) => T): T {
    return this.use((database) => database.transaction(work).immediate(database));
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }
}
