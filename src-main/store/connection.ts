// The open database. It is opened on first use, so that pricing works even where it cannot be.
import { existsSync, statSync } from 'node:fs';
import { attempt, isFailure, RhoscopeError } from '../../src-core/domain/failure.ts';
import { BackupFolder } from './backup-folder.ts';
import type { CopyJob } from './copy.ts';
import { openDatabase, type Database } from './database.ts';
import { codeOf, isDamage, storageError } from './faults.ts';

export class Connection {
  readonly path: string;
  readonly backups: BackupFolder;
  readonly migrations?: string[];
  /** Where it is set, automatic and manual backups do not hold up this process. */
  copyElsewhere?: (job: CopyJob) => Promise<void>;
  private rotating?: Promise<void>;
  /** What a copy elsewhere found. It is acted on at the next use, which can tell the user. */
  private damage?: unknown;
  private database?: Database;
  /** Of the file that is open, which another process may set aside. */
  private inode?: bigint;
  private depth = 0;

  constructor(path: string, migrations?: string[]) {
    this.path = path;
    this.backups = new BackupFolder(path);
    this.migrations = migrations;
  }

  use<T>(work: (database: Database) => T): T {
    if (this.depth > 0 && this.database) return work(this.database);
    this.depth++;
    try {
      const [database, damage] = [this.opened(), this.damage];
      this.damage = undefined;
      if (damage) throw damage;
      return work(database);
    } catch (cause) {
      if (isDamage(cause) && this.isOurs(cause)) throw this.setAside();
      throw storageError(`The database ${this.path} cannot be used`, cause);
    } finally {
      this.depth--;
    }
  }

  /** All of the work is stored, or none. A backup that fails does not undo it, and is tried again after the next change. */
  atomically<T>(work: (database: Database) => T): T {
    const isOutermost = this.depth === 0;
    return this.use((database) => {
      const done = database.transaction(work).immediate(database);
      try {
        if (isOutermost && !database.memory) this.rotate(database);
      } catch (cause) {
        if (isDamage(cause)) throw cause;
      }
      return done;
    });
  }

  /** Rejects with SQLite's own error. */
  protected async copyBy(copy: (job: CopyJob) => Promise<void>, file: string): Promise<void> {
    const inode = this.use(() => this.inode);
    await copy({ database: this.path, file }).catch((cause: unknown) => {
      if (isDamage(cause) && this.inodeNow() === inode) this.damage = cause;
      throw cause;
    });
  }

  private rotate(database: Database): void {
    if (this.rotating || !this.backups.isDue()) return;
    if (!this.copyElsewhere) {
      this.backups.add(database, 'automatic');
      return this.backups.prune();
    }
    this.rotating = this.copyBy(this.copyElsewhere, this.backups.newFile('automatic'))
      .then(() => this.backups.prune())
      .catch(() => {})
      .finally(() => (this.rotating = undefined));
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private inodeNow(): bigint | undefined {
    return statSync(this.path, { bigint: true, throwIfNoEntry: false })?.ino;
  }

  private opened(): Database {
    if (this.database && this.inodeNow() === this.inode) return this.database;
    this.close();
    this.inode = this.inodeNow();
    this.database = openDatabase(this.path, {
      migrations: this.migrations,
      beforeMigration: (database) => this.backups.add(database, 'before-migration'),
    });
    this.inode = this.inodeNow();
    return this.database;
  }

  /** A file that is no database at all may be one that `--db` named by mistake. */
  private isOurs(cause: unknown): boolean {
    return codeOf(cause) !== 'SQLITE_NOTADB' || /\.(sqlite3?|db)$/i.test(this.path) || existsSync(this.backups.path);
  }

  private setAside(): RhoscopeError {
    this.close();
    const moved = attempt(() =>
      this.inodeNow() === this.inode ? this.backups.setAside(this.path) : this.backups.path,
    );
    const [latest] = this.backups.list();
    const message = [
      `The database ${this.path} is damaged.`,
      isFailure(moved)
        ? `It could not be set aside (${moved.error.message}): close Rhoscope everywhere and try again.`
        : `It has been set aside as ${moved}, and an empty one takes its place.`,
      latest
        ? `To restore the backup of ${latest.createdAt}, use Backups in the app, or run: rhoscope restore`
        : 'There is no automatic backup. To restore a copy of your own, use Backups in the app, or run: rhoscope restore FILE',
    ];
    return new RhoscopeError('storage', '', message.join(' '));
  }
}
