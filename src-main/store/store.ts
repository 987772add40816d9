// Everything that is kept between launches, in one SQLite file.
import { existsSync } from 'node:fs';
import { attempt, isFailure, RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Backup } from './backup-folder.ts';
import { Calibrations } from './calibrations.ts';
import { Connection } from './connection.ts';
import { copyDatabase } from './copy.ts';
import { Days } from './days.ts';
import { Documents } from './documents.ts';
import { isDamage, storageError } from './faults.ts';
import { restore, type Restored } from './restore.ts';
import { Runs } from './runs.ts';

/** The name of the last damaged file that the user has decided about. */
const HEEDED = 'heededDamage';

export class Store extends Connection {
  readonly runs = new Runs(this);
  readonly calibrations = new Calibrations(this);
  readonly days = new Days(this);
  readonly documents = new Documents(this);

  getSetting(key: string): unknown {
    return this.use((database) => {
      const text = database.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key);
      return text === undefined ? undefined : JSON.parse(text);
    });
  }

  setSetting(key: string, value: unknown): void {
    this.use((database) =>
      database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, JSON.stringify(value)),
    );
  }

  /** To a new file, or else to the folder of backups. Returns the file. */
  backUp(file?: string): string {
    if (file && existsSync(file))
      throw new RhoscopeError('storage', 'file', `${file} is there already. Name a new file.`);
    return this.use((database) => {
      try {
        if (!file) return this.backups.add(database, 'manual');
        copyDatabase(database, file);
        return file;
      } catch (cause) {
        throw isDamage(cause)
          ? cause
          : storageError(`The backup ${file ?? `in ${this.backups.path}`} cannot be written`, cause);
      }
    });
  }

  /** To the folder of backups, without holding up this process if it can be helped. */
  async backUpMeanwhile(): Promise<string> {
    if (!this.copyElsewhere) return this.backUp();
    try {
      const file = this.backups.newFile('manual');
      await this.copyBy(this.copyElsewhere, file);
      return file;
    } catch (cause) {
      // If the database is damaged, using it sets it aside and says so.
      if (isDamage(cause)) this.use(() => {});
      throw storageError(`The backup in ${this.backups.path} cannot be written`, cause);
    }
  }

  restore(source: string | Uint8Array): Restored {
    const restored = restore(this, source);
    this.heedDamage();
    return restored;
  }

  unheededDamage(): Backup | undefined {
    const heeded = this.getSetting(HEEDED);
    const damaged = this.backups.lastDamaged();
    return damaged?.name === heeded ? undefined : damaged;
  }

  heedDamage(): void {
    const damaged = this.backups.lastDamaged();
    if (damaged) this.setSetting(HEEDED, damaged.name);
  }

  /** After damage, later backups are of the empty database that took its place. */
  likeliestBackup(): Backup | undefined {
    const found = attempt(() => this.unheededDamage());
    const damaged = isFailure(found) ? this.backups.lastDamaged() : found;
    return this.backups
      .list()
      .find(({ reason, createdAt }) => reason !== 'before-restore' && !(damaged && createdAt > damaged.createdAt));
  }
}
