// Records what a release gives and stores: `node test/release/record.js BUILT_CHECKOUT FOLDER`, on Node 24.
// FOLDER must already hold program.mts, a user's program that names every exported type.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { openWindow } from '../support/window.js';
import { commandFiles, COMMANDS } from './commands.js';
import { thinned } from './departures.js';
import { libraryCalls } from './library-calls.js';
import { callLibrary, compile, libraryOf, runCommand, writeFiles } from './replay.js';
import { workInWindow } from './window-work.js';

assert.equal(process.argv.length, 4, 'Give a built checkout, and the folder to record into.');
const [checkout, target] = process.argv.slice(2).map((path) => resolve(path));
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'rhoscope-')));
const read = (...path) => readFileSync(join(...path), 'utf8');
const library = await libraryOf(checkout);

/** An entry to a line. */
function write(name, entries) {
  const lines = entries.map((entry) => JSON.stringify(entry).replaceAll(JSON.stringify(folder).slice(1, -1), '.'));
  writeFileSync(join(target, name), `[\n${lines.join(',\n')}\n]\n`);
}

function recordLibrary() {
  const calls = libraryCalls(library).map(([name, call, ...args]) => {
    const answer = thinned(callLibrary(library, call, args));
    assert.equal(library.isFailure(answer), name.startsWith('refused'), `${name}: ${JSON.stringify(answer.error)}`);
    return { call, name, args, answer };
  });
  assert.deepEqual(new Set(calls.map(({ call }) => call)), new Set(Object.keys(library)));
  write('library.json', calls);
  return calls;
}

function checkProgram(calls) {
  const program = read(target, 'program.mts');
  const exported = read(checkout, 'out', 'types', 'index.d.ts').match(/^export (type )?\{[^}]*\}/gm);
  for (const name of exported.join().match(/\b[A-Z]\w+/g))
    assert.ok(program.match(new RegExp(`\\b${name}\\b`, 'g'))?.length > 1, `program.mts does not use ${name}.`);
  assert.deepEqual(compile(checkout, folder, program, calls), { status: 0, complaints: '' });
}

function recordCommands() {
  const files = commandFiles(library);
  writeFiles(folder, files);
  // A file of runs from another database, for `runs import`.
  runCommand(checkout, folder, 'price put.json --save --name Imported --tag abroad --db other.sqlite');
  runCommand(checkout, folder, 'runs export 1 --out released-runs.json --db other.sqlite');
  files['released-runs.json'] = JSON.parse(read(folder, 'released-runs.json'));
  write('files.json', Object.entries(files));
  write(
    'commands.json',
    COMMANDS.map((line) => ({ line, ...thinned(runCommand(checkout, folder, line)) })),
  );
  return files;
}

function recordSchemas(calls, files) {
  const schemas = readdirSync(join(checkout, 'out', 'schemas')).map((name) => name.split('.')[0]);
  const accepted = (...names) =>
    calls.filter(({ call, answer }) => names.includes(call) && !answer.error).map(({ args }) => args[0]);
  const samples = {
    request: accepted('price'),
    ...Object.fromEntries(['compare', 'sweep', 'study', 'convergence'].map((name) => [name, accepted(name)])),
    book: accepted('risk').map(({ book }) => book),
    market: accepted('risk').map(({ market }) => market),
    scenarios: [files['scenarios.json'], library.builtInScenarios(files['market.json'])],
    runs: [files['released-runs.json'], JSON.parse(read(folder, 'runs.json'))],
  };
  assert.deepEqual(new Set(Object.keys(samples)), new Set(schemas));
  write('schema-samples.json', Object.entries(samples));
}

/** Adds the window's work to what the commands stored. */
async function recordDatabase(files) {
  const db = join(folder, 'rhoscope.sqlite');
  const app = await openWindow(db, 'light', join(checkout, 'bin', 'rhoscope.js'));
  try {
    write('window.json', await workInWindow(app, files));
    assert.deepEqual(app.errors, []);
  } finally {
    await app.close();
  }
  const copy = join(target, 'rhoscope.sqlite');
  rmSync(copy, { force: true });
  const database = new Sqlite(db);
  database.prepare('VACUUM INTO ?').run(copy);
  database.close();
}

try {
  const calls = recordLibrary();
  checkProgram(calls);
  const files = recordCommands();
  recordSchemas(calls, files);
  await recordDatabase(files);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
