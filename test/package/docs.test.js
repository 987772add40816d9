// Runs the examples in the README and the docs, in a folder where the package is installed, and follows their links.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { price, readBook, risk, sourceOf } from '../../src-core/index.ts';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { BIN, ROOT, scratchPath } from '../support/cli.js';
import { onOne } from '../support/dated.js';
import { expectWithin, priced } from '../support/pricing.js';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (path) => readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n');
const blocks = pages.flatMap((page) =>
  [...textOf(page).matchAll(/(?:this as `(\S+)`:\n\n)?```(\w+)\n(.*?)```/gs)].map(([, file, language, code]) => ({
    title: `${page}: ${code.replace(/\s+/g, ' ').slice(0, 50)}`,
    file,
    language,
    code,
  })),
);
const written = (...languages) => blocks.filter(({ language }) => languages.includes(language));

const folder = scratchPath(afterAll, 'project');
mkdirSync(join(folder, 'node_modules'), { recursive: true });
symlinkSync(ROOT, join(folder, 'node_modules', 'rhoscope'), 'junction');
cpSync(join(ROOT, 'resources'), join(folder, 'resources'), { recursive: true });
for (const { file, code } of blocks) if (file) writeFileSync(join(folder, file), code);

const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });

/** The whole of `validate` takes a minute, so one table stands for it. */
function rhoscope(line) {
  const words = line.replace(/^(\$ )?(rhoscope|node bin\/rhoscope\.js) | +#.*/g, '').split(' ');
  const fewer = words[0] === 'validate' && !words.includes('--only') ? ['--only', 'chiarella-4'] : [];
  return node(BIN, ...words, ...fewer, '--db', 'docs.sqlite');
}

test('every example is of a kind that is run here', () => {
  expect(written('js', 'json', 'csv', 'sh', 'console', 'text')).toHaveLength(blocks.length);
});

test.each(written('js'))('$title', ({ code }) => {
  const printed = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expect(node('--input-type=module', '--eval', code)).toBe(printed.join(''));
});

test.each(written('console'))('$title', ({ code }) => {
  const [command, ...output] = code.split('\n');
  const shown = output.join('\n').replace(/…\n$/, '');
  expect(rhoscope(command).slice(0, shown.length)).toBe(shown);
});

test.each(written('sh'))('$title', ({ code }) => {
  const { scripts } = JSON.parse(textOf('package.json'));
  for (const line of code.trim().split('\n')) {
    const [, script] = /^npm (?:run )?(\w+)/.exec(line) ?? [];
    // The installs are those of install.test.js.
    if (script) expect([...Object.keys(scripts), 'install', 'pack']).toContain(script);
    else expect(rhoscope(line)).not.toBe('');
  }
});

const [MARKET, SCENARIOS] = [/^\{\s*"valuationDate/, /^\[/];

test.each(written('json').filter(({ code }) => !MARKET.test(code) && !SCENARIOS.test(code)))('$title', ({ code }) => {
  const value = JSON.parse(code);
  if (value.error) {
    const generator = [
      [-0.2, 0.3],
      [1, -1],
    ];
    expect(price({ ...REGIME_EXCHANGE, model: { ...REGIME_EXCHANGE.model, generator } })).toEqual(value);
  } else if (value.grid) expect(priced(REGIME_EXCHANGE, value).price).toBeCloseTo(18.0424, 4);
  else if (value.schedule) {
    const note = onOne({ payoff: value, initialLevels: [100], maturity: value.schedule.at(-1).date });
    expectWithin(priced(note).price, value.notional, 0.1 * value.notional);
  } else if (value.type) {
    const spots = (value.regimes?.[0] ?? value).vols.map(() => 100);
    const contract = { payoff: { type: 'basket', option: 'call', strike: 100 }, maturity: 1 };
    expect(priced({ contract, market: { spots, rate: 0.03 }, model: value }).price).toBeGreaterThan(0);
  } else expect(priced(value.request ?? value).price).toBeGreaterThan(0);
});

test('the book, the market and the scenarios go together', () => {
  const [market, scenarios] = [MARKET, SCENARIOS].map((mark) =>
    JSON.parse(written('json').find(({ code }) => mark.test(code)).code),
  );
  const { book } = readBook({ source: sourceOf('book.csv', Buffer.from(written('csv')[0].code)) });
  expect(risk({ book, market, scenarios })).toMatchObject({ isComplete: true, scenarios: [{ isComplete: true }] });
});

test('every link leads somewhere', () => {
  const anchorsIn = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of pages) {
    for (const [link, file, anchor] of textOf(page)
      .replace(/```.*?```/gs, '')
      .matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(ROOT, target)), `${page} ${link}`).toBe(true);
      if (anchor) expect(anchorsIn(target), `${page} ${link}`).toContain(anchor);
    }
  }
});
