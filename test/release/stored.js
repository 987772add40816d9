// The database that the release wrote. It is only ever opened as a copy.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { RECORDING } from './replay.js';

const FILE = join(RECORDING, 'rhoscope.sqlite');

export const copyDatabase = (path) => copyFileSync(FILE, path);

/** A table's rows as the release left them, with the named columns parsed. */
function rowsOf(table, ...columns) {
  const database = new Sqlite(readFileSync(FILE));
  const rows = database.prepare(`SELECT * FROM ${table}`).all();
  database.close();
  return rows.map((row) => ({ ...row, ...Object.fromEntries(columns.map((name) => [name, JSON.parse(row[name])])) }));
}

export const RUNS = rowsOf('runs', 'tags', 'request', 'result');
export const CALIBRATIONS = rowsOf('calibrations', 'request', 'fit');
