// The folder beside the database that holds its backups, and any damaged database that was set aside. A file's name says
// when and why it was made.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { copyDatabase } from './copy.ts';
import type { Database } from './database.ts';

const REASONS = ['automatic', 'manual', 'before-migration', 'before-restore', 'before-damage', 'damaged'] as const;
export type Reason = (typeof REASONS)[number];

export interface Backup {
  name: string;
  file: string;
  reason: Reason;
  createdAt: string;
  bytes: number;
}

const NAME = new RegExp(`^(\\d{4}-\\d\\d-\\d\\dT\\d\\d)-(\\d\\d)-(\\d\\d\\.\\d{3}Z)-(${REASONS.join('|')})\\.sqlite$`);
const HOUR = 3_600_000;
/** Automatic backups kept: the newest few, and the last of each of the latest days that have one. */
const [NEWEST_KEPT, DAYS_KEPT] = [3, 7];

export class BackupFolder {
  readonly path: string;

  constructor(database: string) {
    this.path = `${database}-backups`;
  }

  /** Newest first. */
  private files(): Backup[] {
    const names = existsSync(this.path) ? readdirSync(this.path).sort().reverse() : [];
    return names.flatMap((name) => {
      const [, hour, minute, second, reason] = NAME.exec(name) ?? [];
      const file = join(this.path, name);
      const bytes = hour ? statSync(file, { throwIfNoEntry: false })?.size : undefined;
      if (bytes === undefined) return [];
      return { name, file, reason: reason as Reason, createdAt: `${hour}:${minute}:${second}`, bytes };
    });
  }

  list(): Backup[] {
    return this.files().filter(({ reason }) => reason !== 'damaged');
  }

  lastDamaged(): Backup | undefined {
    return this.files().find(({ reason }) => reason === 'damaged');
  }

  /** A name that no file has yet. */
  newFile(reason: Reason, time = Date.now()): string {
    mkdirSync(this.path, { recursive: true });
    const file = join(this.path, `${new Date(time).toISOString().replaceAll(':', '-')}-${reason}.sqlite`);
    return existsSync(file) ? this.newFile(reason, time + 1) : file;
  }

  add(database: Database, reason: Reason): string {
    const file = this.newFile(reason);
    copyDatabase(database, file);
    return file;
  }

  private automatic(): Backup[] {
    return this.files().filter(({ reason }) => reason === 'automatic');
  }

  /** Whether there is no automatic backup from the last hour. */
  isDue(): boolean {
    return !this.automatic().some(({ createdAt }) => Math.abs(Date.now() - Date.parse(createdAt)) < HOUR);
  }

  /** Only automatic backups are ever removed. */
  prune(): void {
    const days = new Set<string>();
    this.automatic().forEach(({ file, createdAt }, i) => {
      const isLastOfDay = days.size < days.add(createdAt.slice(0, 10)).size;
      if (i >= NEWEST_KEPT && !(isLastOfDay && days.size <= DAYS_KEPT)) rmSync(file, { force: true });
    });
    // What a killed process left half written.
    for (const file of readdirSync(this.path).map((name) => join(this.path, name))) {
      const changed = /\.partial(-journal)?$/.test(file) && statSync(file, { throwIfNoEntry: false })?.mtimeMs;
      if (changed && Date.now() - changed > HOUR) rmSync(file, { force: true });
    }
  }

  /** Moves a closed database here with its log, and takes the last automatic backup out of the rotation. */
  setAside(database: string): string {
    const file = this.newFile('damaged');
    for (const suffix of ['', '-wal', '-shm'])
      if (existsSync(database + suffix)) renameSync(database + suffix, file + suffix);
    const last = this.files().find(({ reason }) => reason === 'automatic');
    if (last) renameSync(last.file, this.newFile('before-damage', Date.parse(last.createdAt)));
    return file;
  }
}
