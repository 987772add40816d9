// The saved daily runs, by book and valuation date.
import type { DailyFigure } from '../../src-core/day/answers.ts';
import type { DailyInput } from '../../src-core/day/inputs.ts';
import type { Connection } from './connection.ts';

export interface Day {
  id: number;
  date: string;
  currency: string | null;
  figures: DailyFigure[];
}

const DAILY = "FROM runs WHERE kind = 'daily' AND NOT is_deleted";
const [BOOK, DATE] = ["request ->> '$.bookName'", "request ->> '$.market.valuationDate'"];

export class Days {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** The one that was run last comes first. */
  books(): string[] {
    const select = `SELECT ${BOOK} AS book ${DAILY} GROUP BY book ORDER BY max(id) DESC`;
    return this.connection.use((database) => database.prepare<[], string>(select).pluck().all());
  }

  /** The last run of each date, the earliest date first. */
  series(bookName: string): Day[] {
    const select = `SELECT id, ${DATE} AS date, result ->> '$.currency' AS currency, result ->> '$.figures' AS figures
      FROM runs WHERE id IN (SELECT max(id) ${DAILY} AND ${BOOK} = ? GROUP BY ${DATE}) ORDER BY date`;
    return this.connection.use((database) =>
      database
        .prepare<[string], Omit<Day, 'figures'> & { figures: string }>(select)
        .all(bookName)
        .map((row) => ({ ...row, figures: JSON.parse(row.figures) })),
    );
  }

  /** The book and market of the last run on the latest earlier date. */
  before(bookName: string, date: string): DailyInput['previous'] {
    const select = `SELECT request FROM runs WHERE id =
      (SELECT id ${DAILY} AND ${BOOK} = ? AND ${DATE} < ? ORDER BY ${DATE} DESC, id DESC LIMIT 1)`;
    const text = this.connection.use((database) =>
      database.prepare<string[], string>(select).pluck().get(bookName, date),
    );
    if (text === undefined) return undefined;
    const { book, market }: DailyInput = JSON.parse(text);
    return { book, market };
  }
}
