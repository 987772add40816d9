#!/usr/bin/env node
// Starts the command line. This file must run on Node 20, where the SQLite binding would crash, so it hands over to the
// Node that is installed with the package whenever the system's is older.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isNodeRecent, packagedNode } from './node-binary.js';

const entry = new URL('../out/main/cli.js', import.meta.url);
const checkoutSetup = new URL('../scripts/setup.js', import.meta.url);
if (!existsSync(entry) && existsSync(checkoutSetup)) await import(checkoutSetup.href);

if (isNodeRecent()) await import(entry.href);
else {
  const child = spawn(packagedNode(), [fileURLToPath(entry), ...process.argv.slice(2)], {
    stdio: 'inherit',
    env: { ...process.env, RHOSCOPE_LAUNCHER: String(process.pid) },
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? 1));
}
