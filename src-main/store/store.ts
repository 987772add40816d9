// Saved runs and settings. The file is opened on first use, so that pricing works even where it cannot be.
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import { openDatabase, storageError, type Database } from './database.ts';

export interface RunSummary {
  id: number;
  kind: string;
  name: string;
  note: string;
  /** One line on what was run. */
  summary: string;
  price: number | null;
  errorEstimate: number | null;
  /** ISO 8601, in UTC. */
  createdAt: string;
  appVersion: string;
}

export interface Run extends RunSummary {
  request: unknown;
  result: unknown;
}

const SUMMARY_COLUMNS = `id, kind, name, note, summary, price, error_estimate AS errorEstimate, created_at AS createdAt,
  app_version AS appVersion`;

export class Store {
  readonly path: string;
  private database?: Database;

  constructor(path: string) {
    this.path = path;
  }

  saveRun(run: Omit<Run, 'id'>): number {
    const insert = `INSERT INTO runs (kind, name, note, summary, price, error_estimate, created_at, app_version, request, result)
      VALUES (@kind, @name, @note, @summary, @price, @errorEstimate, @createdAt, @appVersion, @request, @result)`;
    const row = { ...run, request: JSON.stringify(run.request), result: JSON.stringify(run.result) };
    return this.use((database) => Number(database.prepare(insert).run(row).lastInsertRowid));
  }

  /** Newest first, starting below the id `before`. */
  listRuns({ before = Number.MAX_SAFE_INTEGER, limit = -1 }: { before?: number; limit?: number }): RunSummary[] {
    const select = `SELECT ${SUMMARY_COLUMNS} FROM runs WHERE id < ? ORDER BY id DESC LIMIT ?`;
    return this.use((database) => database.prepare<[number, number], RunSummary>(select).all(before, limit));
  }

  getRun(id: number): Run {
    return this.use((database) => {
      const select = `SELECT ${SUMMARY_COLUMNS}, request, result FROM runs WHERE id = ?`;
      const row = database.prepare<[number], RunSummary & { request: string; result: string }>(select).get(id);
      if (!row) throw new RhoscopeError('not-found', 'id', `There is no run ${id} in ${this.path}.`);
      return { ...row, request: JSON.parse(row.request), result: JSON.parse(row.result) };
    });
  }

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

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private use<T>(work: (database: Database) => T): T {
    try {
      return work((this.database ??= openDatabase(this.path)));
    } catch (cause) {
      throw storageError(this.path, cause);
    }
  }
}
