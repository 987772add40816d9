// The package as a user gets it: installed outside the checkout, from a tarball and from a git URL. It needs the registry.
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { price } from '../../src-core/index.ts';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { ROOT, scratchPath } from '../support/cli.js';
import { startApp } from '../support/host.js';
import { isLong } from '../support/long.js';
import { referenceCases } from '../support/pricing.js';

const QUIETLY = '--prefer-offline --no-audit --no-fund --loglevel=error';
const isWindows = process.platform === 'win32';
/** Without what `npm test` adds, so that the machine's own Node and settings are used. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
  ),
  PATH: process.env.PATH.split(isWindows ? ';' : ':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(isWindows ? ';' : ':'),
};
const shell = (command, cwd, input) => execSync(command, { cwd, env, input, encoding: 'utf8', stdio: 'pipe' });

function newFolder() {
  const folder = scratchPath(onTestFinished, 'project');
  mkdirSync(folder);
  return folder;
}

/** `modules` is the node_modules folder that holds the package. */
async function expectWorking(command, modules) {
  const here = dirname(modules);
  const db = scratchPath(onTestFinished);
  const result = JSON.parse(
    shell(`"${command}" price - --save --json --db "${db}"`, here, JSON.stringify(REGIME_EXCHANGE)),
  );
  expect(result).toEqual({ ...price(REGIME_EXCHANGE), runId: 1 });
  const { request: note } = referenceCases('structured').find(({ id }) => id === 'note-3-constant');
  const quick = { ...note, method: { paths: 4096 }, greeks: true };
  const priced = JSON.parse(shell(`"${command}" price - --json --db "${db}"`, here, JSON.stringify(quick)));
  expect([priced.engine, priced.price]).toEqual(['monte-carlo', price(quick).price]);

  const app = await startApp(db, { bin: join(modules, 'rhoscope', 'bin', 'rhoscope.js') });
  onTestFinished(app.stop);
  const [, script] = /src="\.\/([^"]+)"/.exec(await (await fetch(app.url)).text());
  expect((await fetch(app.url + script)).status).toBe(200);
  expect(await app.call('runs.list')).toHaveLength(1);
  expect((await app.call('runs.export', { ids: [1], format: 'xlsx' })).base64).toMatch(/^UEs/);

  writeFileSync(
    join(here, 'use.mts'),
    `import { isFailure, price, type Request } from 'rhoscope';
     const request: Request = ${JSON.stringify(REGIME_EXCHANGE)};
     // @ts-expect-error: an engine that does not exist
     const wrong: Request = { ...request, method: { engine: 'guess' } };
     const result = price(request);
     const value: number = isFailure(result) ? 0 : result.price;
     console.log(value, isFailure(price(wrong)));`,
  );
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '--strict', '--module', 'nodenext', 'use.mts'], { cwd: here, encoding: 'utf8' });
  expect(shell('node use.mjs', here)).toBe(`${result.price} true\n`);
}

test('from a tarball, into a project', { timeout: 1_200_000 }, async () => {
  const project = newFolder();
  shell(`npm pack --loglevel=error --pack-destination "${project}"`, ROOT);
  const [tarball] = readdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "allowScripts": { "node": true, "better-sqlite3": false } }');
  shell(`npm install ${QUIETLY} ./${tarball}`, project);
  await expectWorking(join(project, 'node_modules', '.bin', 'rhoscope'), join(project, 'node_modules'));
});

test.runIf(isLong)('from a git URL, globally', { timeout: 1_200_000 }, async () => {
  const [repository, prefix] = [newFolder(), newFolder()];
  const isSource = (path) => !/^(\.git|node_modules|out|dist)$|\.generated\./.test(relative(ROOT, path));
  cpSync(ROOT, repository, { recursive: true, filter: isSource });
  for (const command of [
    'init -q',
    'add .',
    '-c user.name=test -c user.email= -c commit.gpgsign=false commit -q -m copy',
  ])
    shell(`git ${command}`, repository);
  shell(
    `npm install ${QUIETLY} --global --install-links --prefix "${prefix}" "git+${pathToFileURL(repository)}"`,
    prefix,
  );
  await expectWorking(
    join(prefix, isWindows ? '' : 'bin', 'rhoscope'),
    join(prefix, isWindows ? '' : 'lib', 'node_modules'),
  );
});
