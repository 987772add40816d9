// better-sqlite3 comes ready built, and says so with `gypfile: false`. npm leaves that out whenever it writes the lock
// file, and npm 10 then compiles the package, or fails for want of a compiler. This puts it back.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const file = new URL('../package-lock.json', import.meta.url);
const lock = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
const sqlite = lock?.packages['node_modules/better-sqlite3'];
if (sqlite && sqlite.gypfile !== false) {
  sqlite.gypfile = false;
  writeFileSync(file, `${JSON.stringify(lock, null, 2)}\n`);
}
