// Opens a database and brings it up to date. One that is not Rhoscope's, or is a newer one's, is refused as it is.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf } from './faults.ts';
import { MIGRATIONS } from './migrations.ts';

export type Database = Sqlite.Database;

export interface OpenOptions {
  migrations?: string[];
  /** Called before each migration of a file that holds data. If it throws, the file is left as it was. */
  beforeMigration?(database: Database): void;
}

const LOCK_PATIENCE = 30_000;

function formatVersion(database: Database, migrations = MIGRATIONS): number {
  const select = `SELECT user_version, (SELECT count(*) FROM sqlite_schema), EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'runs')
    FROM pragma_user_version`;
  const [version, tables, hasRuns] = database.prepare<[], number[]>(select).raw().get() ?? [];
  if (version > migrations.length) {
    throw new Error(
      `it was written by a newer Rhoscope (format ${version}; this one reads up to ${migrations.length})`,
    );
  }
  if (version > 0 ? !hasRuns : tables > 0) throw new Error("it is another program's database");
  return version;
}

/** The version is read again under the write lock, as another process may be migrating the same file. */
function migrate(database: Database, { migrations = MIGRATIONS, beforeMigration }: OpenOptions): void {
  const step = database.transaction((version: number) => {
    if (formatVersion(database, migrations) !== version) return;
    database.exec(migrations[version]);
    database.pragma(`user_version = ${version + 1}`);
  });
  for (let version; (version = formatVersion(database, migrations)) < migrations.length; step.immediate(version))
    if (version > 0) beforeMigration?.(database);
}

/** When two processes turn a new file to WAL at once, SQLite refuses one without waiting, to avoid a deadlock. */
function useWriteAheadLog(database: Database): void {
  for (const end = Date.now() + LOCK_PATIENCE; ;) {
    try {
      return void database.pragma('journal_mode = WAL');
    } catch (cause) {
      if (!codeOf(cause).startsWith('SQLITE_BUSY') || Date.now() > end) throw cause;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + 20 * Math.random());
    }
  }
}

export function openDatabase(path: string, options: OpenOptions = {}): Database {
  mkdirSync(dirname(path), { recursive: true });
  const database = new Sqlite(path, { timeout: LOCK_PATIENCE });
  try {
    // A file may have come from elsewhere: its schema may not call functions, and its pages are checked as they are read.
    database.pragma('trusted_schema = OFF');
    database.pragma('cell_size_check = ON');
    formatVersion(database, options.migrations);
    useWriteAheadLog(database);
    // In WAL mode anything less can lose the last commits in a power cut, and macOS needs the second to reach the disk.
    database.pragma('synchronous = FULL');
    database.pragma('fullfsync = ON');
    database.pragma(`journal_size_limit = ${2 ** 24}`);
    database.pragma('foreign_keys = ON');
    // SQLite's own lower() knows only ASCII.
    database.function('fold', { deterministic: true, directOnly: true }, (text: string) => text.toLowerCase());
    migrate(database, options);
    return database;
  } catch (cause) {
    database.close();
    throw cause;
  }
}
