import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const LEAST_MAJOR = 24;
export const NODE_FILE = process.platform === 'win32' ? 'node.exe' : 'node';

/** @returns {boolean} */
export function isNodeRecent() {
  return Number.parseInt(process.versions.node, 10) >= LEAST_MAJOR;
}

/**
 * The binary of the optional `node` package. Without it there is no way on, so this explains and exits.
 * @returns {string}
 */
export function packagedNode() {
  const folders = createRequire(import.meta.url).resolve.paths('node') ?? [];
  const binaries = folders.map((folder) => join(folder, 'node', 'bin', NODE_FILE));
  const binary = binaries.find((path) => existsSync(path) && existsSync(join(dirname(path), '..', 'package.json')));
  if (binary) return binary;
  console.error(`Rhoscope needs Node ${LEAST_MAJOR} or newer, or its optional "node" package, which is not installed.`);
  process.exit(1);
}
