// Puts a backup's contents in place of the database's, in one transaction, so that it is safe while others have the
// database open. The backup itself is only read: it is checked and migrated as a copy.
import { copyFileSync, existsSync, mkdtempSync, rmSync, statSync, writeFileSync, chmodSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt, RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Connection } from './connection.ts';
import { openDatabase, type Database } from './database.ts';
import { isDamage, storageError } from './faults.ts';

export interface Restored {
  runs: number;
  /** The backup of what was there before. */
  previous: string;
}

function prepare(source: string | Uint8Array, copy: string, migrations?: string[]): void {
  if (typeof source !== 'string') writeFileSync(copy, source);
  else {
    if (!existsSync(source)) throw new RhoscopeError('not-found', 'file', `There is no backup ${source}.`);
    // A database that was copied by hand may have its last commits in a log.
    for (const suffix of ['', '-wal'].filter((ending) => existsSync(source + ending))) {
      copyFileSync(source + suffix, copy + suffix);
      chmodSync(copy + suffix, 0o600);
    }
  }
  if (statSync(copy).size === 0) throw new Error('it is empty');
  const database = openDatabase(copy, { migrations });
  try {
    if (database.pragma('integrity_check', { simple: true }) !== 'ok') throw new Error('it is damaged');
  } finally {
    database.close();
  }
}

function replaceRows(database: Database): number {
  const select = "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'";
  const tables = database.prepare<[], string>(select).pluck().all();
  database.pragma('defer_foreign_keys = ON');
  for (const table of tables) database.exec(`DELETE FROM main."${table}"`);
  for (const table of tables) database.exec(`INSERT INTO main."${table}" SELECT * FROM backup."${table}"`);
  return database.prepare<[], number>('SELECT count(*) FROM main.runs WHERE NOT is_deleted').pluck().get() ?? 0;
}

/** `source` is a path, or a file's bytes. */
export function restore(connection: Connection, source: string | Uint8Array): Restored {
  const folder = mkdtempSync(join(tmpdir(), 'rhoscope-'));
  const copy = join(folder, 'backup.sqlite');
  try {
    try {
      prepare(source, copy, connection.migrations);
    } catch (cause) {
      const subject = `${typeof source === 'string' ? source : 'That file'} cannot be restored, and nothing was changed`;
      throw storageError(subject, isDamage(cause) ? new Error('it is damaged, or is not a database') : cause);
    }
    const keep = (): string => connection.use((database) => connection.backups.add(database, 'before-restore'));
    // The first try sets a damaged database aside.
    const kept = attempt(keep);
    const previous = typeof kept === 'string' ? kept : keep();
    return connection.use((database) => {
      database.prepare('ATTACH ? AS backup').run(copy);
      try {
        return { runs: database.transaction(replaceRows).immediate(database), previous };
      } finally {
        database.exec('DETACH backup');
      }
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
