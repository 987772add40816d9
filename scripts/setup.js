// Makes a checkout ready to run: installs and builds whatever is missing or out of date. It is plain JavaScript with no
// dependencies, because it runs before there are any, on Node 20. All that it prints goes to standard error.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { install, lacksNativePackage, removeScratch, ROOT, run } from './install.js';
import './mend-lock.js';

/**
 * @param {string} path
 * @returns {number} when the file, or anything in the folder, last changed; 0 if it is missing
 */
function changedAt(path) {
  const full = join(ROOT, path);
  if (!existsSync(full)) return 0;
  const stats = statSync(full);
  return Math.max(
    stats.mtimeMs,
    ...(stats.isDirectory() ? readdirSync(full).map((name) => changedAt(join(path, name))) : []),
  );
}

// As npm's `prepare` step it runs within an install, which lacks the build tools only when that is from a git URL.
const isInstalled = process.argv.includes('--prepare')
  ? changedAt('node_modules/typescript/package.json') > 0
  : changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json') - 5000;
// The install that this script starts runs it again, as that step.
if (!process.env.RHOSCOPE_SETUP) {
  if (!isInstalled || lacksNativePackage()) install();
  removeScratch();
}
const sources = ['src-core', 'src-main', 'src-renderer', 'scripts', 'package.json', 'electron.vite.config.ts'];
if (changedAt('out/types/index.d.ts') < Math.max(...sources.map(changedAt))) run('npm run build');
