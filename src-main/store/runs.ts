// Saved runs. A deleted run is only hidden, so that it can be brought back, until the deleted runs are purged.
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Outcome, RunFacts, RunKind } from '../../src-core/runs/kinds.ts';
import type { Connection } from './connection.ts';

export interface RunSummary extends RunFacts {
  kind: RunKind;
  /** One line on what was run. */
  summary: string;
  /** The figure that stands for the run, if one does: a price, a book's value, a value at risk. */
  price: number | null;
  errorEstimate: number | null;
  isPinned: boolean;
  isDeleted: boolean;
}

export type Run = RunSummary & Outcome & { calibrations: { id: number; name: string }[] };
export type NewRun = Omit<RunSummary, 'id' | 'isDeleted'> & { request: unknown; result: unknown };
export type RunChange = Partial<Pick<RunSummary, 'name' | 'note' | 'tags' | 'isPinned' | 'isDeleted'>>;

export interface RunFilter {
  /** Words that must all be in the name, note, summary or tags. */
  search?: string;
  kind?: RunKind;
  tags?: string[];
  isPinned?: boolean;
  isDeleted?: boolean;
  /** ISO 8601 times. */
  since?: string;
  limit?: number;
}

type Row = Omit<RunSummary, 'tags' | 'isPinned' | 'isDeleted'> & { tags: string; isPinned: number; isDeleted: number };

const SUMMARY_COLUMNS = `id, kind, name, note, summary, tags, is_pinned AS isPinned, is_deleted AS isDeleted, price,
  error_estimate AS errorEstimate, created_at AS createdAt, app_version AS appVersion`;

const flag = (value?: boolean): number | null => (value === undefined ? null : Number(value));

function summaryOf(row: Row): RunSummary {
  return { ...row, tags: JSON.parse(row.tags), isPinned: row.isPinned === 1, isDeleted: row.isDeleted === 1 };
}

export class Runs {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  save(run: NewRun, calibrations: number[] = []): number {
    const insert = `INSERT INTO runs (kind, name, note, summary, tags, is_pinned, price, error_estimate, created_at, app_version, request, result)
      VALUES (@kind, @name, @note, @summary, @tags, @isPinned, @price, @errorEstimate, @createdAt, @appVersion, @request, @result)`;
    const link = 'INSERT OR IGNORE INTO run_calibrations SELECT ?, id FROM calibrations WHERE id = ?';
    const [tags, request, result] = [run.tags, run.request, run.result].map((value) => JSON.stringify(value));
    return this.connection.atomically((database) => {
      const id = Number(
        database.prepare(insert).run({ ...run, isPinned: flag(run.isPinned), tags, request, result }).lastInsertRowid,
      );
      for (const calibration of calibrations) database.prepare(link).run(id, calibration);
      return id;
    });
  }

  /** The id of a run with the same time, request and result. */
  find({ createdAt, request, result }: NewRun): number | undefined {
    const select = 'SELECT id FROM runs WHERE created_at = ? AND request = ? AND result = ?';
    return this.connection.use((database) =>
      database
        .prepare<string[], number>(select)
        .pluck()
        .get(createdAt, JSON.stringify(request), JSON.stringify(result)),
    );
  }

  /** Pinned runs first, and then the newest. */
  list({ search = '', kind, tags = [], isPinned, isDeleted = false, since, limit = -1 }: RunFilter): RunSummary[] {
    const words = search.toLowerCase().split(/\s+/).filter(Boolean);
    const conditions = [
      ['is_deleted = ?', flag(isDeleted)],
      ['is_pinned = ?', flag(isPinned)],
      ['kind = ?', kind ?? null],
      ['created_at >= ?', since ?? null],
      ...tags.map((tag) => ['? IN (SELECT value FROM json_each(tags))', tag]),
      ...words.map((word) => [
        "instr(fold(concat_ws(' ', name, note, summary, (SELECT group_concat(value) FROM json_each(tags)))), ?)",
        word,
      ]),
    ].filter(([, value]) => value !== null);
    const select = `SELECT ${SUMMARY_COLUMNS} FROM runs WHERE ${conditions.map(([condition]) => condition).join(' AND ')}
      ORDER BY is_pinned DESC, id DESC LIMIT ?`;
    return this.connection.use((database) =>
      database
        .prepare<unknown[], Row>(select)
        .all(...conditions.map(([, value]) => value), limit)
        .map(summaryOf),
    );
  }

  tags(): string[] {
    const select =
      "SELECT DISTINCT value FROM runs, json_each(runs.tags) WHERE tags <> '[]' AND NOT is_deleted ORDER BY value";
    return this.connection.use((database) => database.prepare<[], string>(select).pluck().all());
  }

  get(id: number): Run {
    return this.connection.use((database) => {
      const select = `SELECT ${SUMMARY_COLUMNS}, request, result FROM runs WHERE id = ?`;
      const row = database.prepare<[number], Row & { request: string; result: string }>(select).get(id);
      if (!row) throw this.missing(id);
      const linked = 'SELECT id, name FROM run_calibrations JOIN calibrations ON id = calibration_id WHERE run_id = ?';
      const calibrations = database.prepare<[number], Run['calibrations'][number]>(linked).all(id);
      return { ...summaryOf(row), request: JSON.parse(row.request), result: JSON.parse(row.result), calibrations };
    });
  }

  update(ids: number[], { name, note, tags, isPinned, isDeleted }: RunChange): void {
    const update = `UPDATE runs SET name = coalesce(?, name), note = coalesce(?, note), tags = coalesce(?, tags),
      is_pinned = coalesce(?, is_pinned), is_deleted = coalesce(?, is_deleted) WHERE id = ?`;
    const values = [name ?? null, note ?? null, tags ? JSON.stringify(tags) : null, flag(isPinned), flag(isDeleted)];
    this.connection.atomically((database) => {
      for (const id of ids) if (database.prepare(update).run(...values, id).changes === 0) throw this.missing(id);
    });
  }

  /** Removes the deleted runs for good, and counts them. */
  purge(): number {
    return this.connection.atomically((database) => {
      database.exec('DELETE FROM run_calibrations WHERE run_id IN (SELECT id FROM runs WHERE is_deleted)');
      return database.prepare('DELETE FROM runs WHERE is_deleted').run().changes;
    });
  }

  private missing(id: number): RhoscopeError {
    return new RhoscopeError('not-found', 'id', `There is no run ${id} in ${this.connection.path}.`);
  }
}
