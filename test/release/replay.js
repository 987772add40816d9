// Runs recorded inputs against a built checkout: the release when recording, and this one when testing.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../support/cli.js';

export const RECORDING = join(ROOT, 'test', 'fixtures', 'release-1');
export const recorded = (name) => JSON.parse(readFileSync(join(RECORDING, name), 'utf8'));

export const libraryOf = (checkout) => import(pathToFileURL(join(checkout, 'out', 'main', 'library.js')).href);

/** The answer as JSON would carry it. Bytes are recorded as a list. */
export function callLibrary(library, name, args) {
  const given = name === 'sourceOf' ? args.with(1, Uint8Array.from(args[1])) : structuredClone(args);
  return JSON.parse(JSON.stringify(library[name](...given)));
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
}

/** Runs a command with `--json`, in a folder that holds its files and `rhoscope.sqlite`. */
export function runCommand(checkout, folder, line) {
  const args = [join(checkout, 'bin', 'rhoscope.js'), '--json', '--db', 'rhoscope.sqlite', ...line.split(' ')];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return { status, output: stdout ? JSON.parse(stdout) : null };
}

/** What the compiler objects to in a user's program, and in the recorded calls written out as another. */
export function compile(checkout, folder, program, calls) {
  const written = calls
    .filter(({ call, answer }) => call !== 'sourceOf' && call !== 'validationReport' && !answer.error)
    .map(({ call, args }) => `rhoscope.${call}(${JSON.stringify(args).slice(1, -1)});`);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    types: [],
    skipLibCheck: true,
    paths: { rhoscope: [join(checkout, 'out', 'types', 'index.d.ts')] },
  };
  writeFiles(folder, {
    'program.mts': program,
    'calls.mts': ["import * as rhoscope from 'rhoscope';", ...written].join('\n'),
    'tsconfig.json': { compilerOptions, files: ['program.mts', 'calls.mts'] },
  });
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, complaints: stdout + stderr };
}
