// Everything that is kept between launches, in one SQLite file.
import { Calibrations } from './calibrations.ts';
import { Connection } from './database.ts';
import { Documents } from './documents.ts';
import { Runs } from './runs.ts';

export class Store extends Connection {
  readonly runs = new Runs(this);
  readonly calibrations = new Calibrations(this);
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
}
