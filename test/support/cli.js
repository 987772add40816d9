import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin', 'rhoscope.js');

/** Runs the built command line. An input that is not text or bytes is sent as JSON. */
export function rhoscope(args, input, variables = {}) {
  const sent =
    input === undefined || typeof input === 'string' || Buffer.isBuffer(input) ? input : JSON.stringify(input);
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    input: sent,
    env: { ...process.env, ...variables },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A path in a new folder, which `afterwards` is asked to remove. */
export function scratchPath(afterwards, name = 'rhoscope.sqlite') {
  const folder = mkdtempSync(join(tmpdir(), 'rhoscope-'));
  afterwards(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return join(folder, name);
}
