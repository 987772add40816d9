// The database's format version is the number of migrations applied. Add to the end; never change one that is released.
// The long JSON columns come last in their tables, so that a list never has to read past them.
export const MIGRATIONS: string[] = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     note TEXT NOT NULL,
     summary TEXT NOT NULL,
     tags TEXT NOT NULL,
     is_pinned INTEGER NOT NULL,
     is_deleted INTEGER NOT NULL DEFAULT 0,
     price REAL,
     error_estimate REAL,
     created_at TEXT NOT NULL,
     app_version TEXT NOT NULL,
     request TEXT NOT NULL,
     result TEXT NOT NULL
   ) STRICT;
   CREATE INDEX runs_in_order ON runs (is_deleted, is_pinned DESC, id DESC);
   CREATE INDEX runs_by_time ON runs (created_at);
   CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   CREATE TABLE calibrations (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     source TEXT NOT NULL,
     measure TEXT NOT NULL,
     summary TEXT NOT NULL,
     origin TEXT NOT NULL,
     is_deleted INTEGER NOT NULL DEFAULT 0,
     created_at TEXT NOT NULL,
     app_version TEXT NOT NULL,
     request TEXT NOT NULL,
     fit TEXT NOT NULL
   ) STRICT;
   CREATE TABLE documents (
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     saved_at TEXT NOT NULL,
     content TEXT NOT NULL,
     PRIMARY KEY (kind, name)
   ) STRICT;
   CREATE TABLE run_calibrations (
     run_id INTEGER NOT NULL REFERENCES runs,
     calibration_id INTEGER NOT NULL REFERENCES calibrations,
     PRIMARY KEY (run_id, calibration_id)
   ) STRICT;`,
];
