// Saved calibrations, each with the data and settings that it was fitted to.
import type { HistoryFitRequest } from '../../src-core/calibration/history/index.ts';
import type { Fit, HistoryFit, QuotesFit } from '../../src-core/calibration/fit.ts';
import type { QuotesFitRequest } from '../../src-core/calibration/quotes/index.ts';
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Connection } from './connection.ts';

export type Calibrated =
  | { source: 'history'; request: HistoryFitRequest; fit: HistoryFit }
  | { source: 'quotes'; request: QuotesFitRequest; fit: QuotesFit };

export interface CalibrationSummary {
  id: number;
  name: string;
  source: Calibrated['source'];
  measure: Fit['measure'];
  summary: string;
  /** The names of the files that the data came from. */
  origin: string;
  createdAt: string;
  appVersion: string;
}

export type Calibration = CalibrationSummary & Calibrated;

const SUMMARY_COLUMNS =
  'id, name, source, measure, summary, origin, created_at AS createdAt, app_version AS appVersion';

export class Calibrations {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  save(calibration: Omit<CalibrationSummary, 'id'> & { request: unknown; fit: unknown }): number {
    const insert = `INSERT INTO calibrations (name, source, measure, summary, origin, created_at, app_version, request, fit)
      VALUES (@name, @source, @measure, @summary, @origin, @createdAt, @appVersion, @request, @fit)`;
    const row = { ...calibration, request: JSON.stringify(calibration.request), fit: JSON.stringify(calibration.fit) };
    return this.connection.atomically((database) => Number(database.prepare(insert).run(row).lastInsertRowid));
  }

  /** Saves one that came from another database, unless it is here already. */
  adopt(calibration: Parameters<Calibrations['save']>[0]): number {
    const select = 'SELECT id FROM calibrations WHERE created_at = ? AND fit = ?';
    const known = this.connection.use((database) =>
      database
        .prepare<[string, string], number>(select)
        .pluck()
        .get(calibration.createdAt, JSON.stringify(calibration.fit)),
    );
    return known ?? this.save(calibration);
  }

  /** Newest first. */
  list(): CalibrationSummary[] {
    const select = `SELECT ${SUMMARY_COLUMNS} FROM calibrations WHERE NOT is_deleted ORDER BY id DESC`;
    return this.connection.use((database) => database.prepare<[], CalibrationSummary>(select).all());
  }

  /** A deleted one too, since runs may refer to it. */
  get(id: number): Calibration {
    return this.connection.use((database) => {
      const select = `SELECT ${SUMMARY_COLUMNS}, request, fit FROM calibrations WHERE id = ?`;
      const row = database.prepare<[number], CalibrationSummary & { request: string; fit: string }>(select).get(id);
      if (!row) throw this.missing(id);
      return { ...row, request: JSON.parse(row.request), fit: JSON.parse(row.fit) };
    });
  }

  update(id: number, { name, isDeleted }: { name?: string; isDeleted?: boolean }): void {
    const update =
      'UPDATE calibrations SET name = coalesce(?, name), is_deleted = coalesce(?, is_deleted) WHERE id = ?';
    const { changes } = this.connection.atomically((database) =>
      database.prepare(update).run(name ?? null, isDeleted === undefined ? null : Number(isDeleted), id),
    );
    if (changes === 0) throw this.missing(id);
  }

  private missing(id: number): RhoscopeError {
    return new RhoscopeError('not-found', 'id', `There is no calibration ${id} in ${this.connection.path}.`);
  }
}
