// The database's format version is the number of migrations applied. Add to the end; never change one that is released.
export const MIGRATIONS: string[] = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     note TEXT NOT NULL,
     summary TEXT NOT NULL,
     price REAL,
     error_estimate REAL,
     created_at TEXT NOT NULL,
     app_version TEXT NOT NULL,
     request TEXT NOT NULL,
     result TEXT NOT NULL
   ) STRICT;
   CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
];
