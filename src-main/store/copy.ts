// Copies of a database that others go on writing to.
import { renameSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { codeOf } from './faults.ts';

export interface CopyJob {
  database: string;
  file: string;
}

/** SQLite's code and message, in a form that passes between processes. */
export interface CopyOutcome {
  fault?: { code: string; message: string };
}

/** A consistent copy in one file. It has its name only once it is whole. */
export function copyDatabase(database: Sqlite.Database, file: string): void {
  const partial = `${file}.${process.pid}.partial`;
  try {
    rmSync(partial, { force: true });
    database.prepare('VACUUM INTO ?').run(partial);
    renameSync(partial, file);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** For a process that does not have the database open. */
export function runCopy({ database: path, file }: CopyJob): CopyOutcome {
  let database: Sqlite.Database | undefined;
  try {
    database = new Sqlite(path, { readonly: true, fileMustExist: true });
    database.pragma('trusted_schema = OFF');
    database.pragma('cell_size_check = ON');
    copyDatabase(database, file);
    return {};
  } catch (cause) {
    return { fault: { code: codeOf(cause), message: cause instanceof Error ? cause.message : String(cause) } };
  } finally {
    database?.close();
  }
}
