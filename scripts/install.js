// Installs a checkout's packages. npm is run on Node 24, because it silently skips any optional package that wants a
// newer Node than its own, and the bundler's native bindings are such packages. That Node is kept outside node_modules,
// which npm empties first.
import { execSync, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isNodeRecent, NODE_FILE } from '../bin/node-binary.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** In the checkout, as a running program can be moved only within its disk, and a temporary folder may forbid programs. */
const SCRATCH = join(ROOT, '.setup');
const QUIETLY = ['--no-audit', '--no-fund', '--loglevel=error'];
// A global install hands its settings down to here.
const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project', RHOSCOPE_SETUP: '1' };

/** @param {string} name */
const readJson = (name) => JSON.parse(readFileSync(join(ROOT, name), 'utf8'));

/**
 * Exits if the command fails.
 * @param {string} command a whole line for the shell, if there are no `args`
 * @param {string[]} [args]
 */
export function run(command, args = [], cwd = ROOT) {
  const { status, error } = spawnSync(command, args, { cwd, env, shell: args.length === 0, stdio: ['ignore', 2, 2] });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {string} npm's script. Its command would choose a Node for itself. */
function findNpm() {
  const running = process.env.npm_execpath;
  if (running?.endsWith('npm-cli.js')) return running;
  return execSync('npm exec --call "node -p process.env.npm_execpath"', { cwd: ROOT, env, encoding: 'utf8' }).trim();
}

/** @returns {string} */
function newFolder() {
  mkdirSync(SCRATCH, { recursive: true });
  return mkdtempSync(join(SCRATCH, 'node-'));
}

/**
 * npm scripts, this one included, run on the packaged Node. Windows cannot delete a running program but can move it, so
 * each name of that file is moved out. A copy takes its place, for the next start if the install fails.
 * @returns {string} where the running Node now is
 */
function releasePackagedNode() {
  const home = join(ROOT, 'node_modules', 'node');
  const nested = join(home, 'node_modules');
  const packages = [home, ...(existsSync(nested) ? readdirSync(nested).map((name) => join(nested, name)) : [])];
  let running = realpathSync(process.execPath);
  for (const binary of packages.map((folder) => join(folder, 'bin', NODE_FILE)).filter(existsSync)) {
    const moved = join(newFolder(), NODE_FILE);
    if (realpathSync(binary) === running) running = moved;
    renameSync(binary, moved);
    copyFileSync(moved, binary);
  }
  return running;
}

/**
 * The same version as the checkout's, so npm's cache serves the second download.
 * @param {string} node
 * @param {string} npm
 * @returns {string} the binary
 */
function fetchRecentNode(node, npm) {
  const folder = newFolder();
  const dependencies = { node: readJson('package.json').optionalDependencies.node };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies, allowScripts: { node: true } }));
  run(node, [npm, 'install', ...QUIETLY], folder);
  const binary = join(folder, 'node_modules', 'node', 'bin', NODE_FILE);
  if (existsSync(binary)) return binary;
  console.error(`npm did not set up its "node" package. Turn off npm's ignore-scripts, or install Node 24 or newer.`);
  process.exit(1);
}

/** @returns {boolean} whether npm skipped a native package for this machine, as it does when run by hand on an old Node */
export function lacksNativePackage() {
  const natives = Object.entries(readJson('package-lock.json').packages)
    .filter(([, { os, cpu }]) => os?.includes(process.platform) && cpu?.includes(process.arch))
    .map(([path]) => path);
  // Linux needs the build for only one of its C libraries.
  const family = (/** @type {string} */ path) => path.replace(/-(gnu|musl)\w*$/, '');
  const present = new Set(natives.filter((path) => existsSync(join(ROOT, path))).map(family));
  return natives.some((path) => !present.has(family(path)));
}

export function install() {
  console.error("Installing Rhoscope's packages…");
  const npm = findNpm();
  const running = releasePackagedNode();
  run(isNodeRecent() ? running : fetchRecentNode(running, npm), [npm, 'ci', '--include=dev', ...QUIETLY]);
}

export function removeScratch() {
  try {
    rmSync(SCRATCH, { recursive: true, force: true });
  } catch {
    // On Windows the Node that was moved here is still running. The next start removes it.
  }
}
