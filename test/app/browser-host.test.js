import { request as send } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startHost } from '../../scripts/local-app.ts';
import { price } from '../../src-core/index.ts';
import { REGIME_BASKET_PUT } from '../../src-core/requests/examples.ts';
import { scratchPath } from '../support/cli.js';
import { startApp } from '../support/host.js';
import { expectAgreement } from '../support/pricing.js';
import { withTerms } from '../support/random-trades.js';
import { SLOW_REQUEST } from '../support/slow-request.js';

const db = scratchPath(afterAll);
let host, url;
beforeAll(async () => {
  host = await startHost(['--browser', '--db', db]);
  url = new URL(host.url);
});
afterAll(() => host.stop());

/** Always to the host under test; only the path and the headers vary. */
function ask(path, headers = {}, body) {
  return new Promise((resolve, reject) => {
    const options = { host: url.hostname, port: url.port, path, headers, method: body ? 'POST' : 'GET' };
    send(options, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on('error', reject)
      .end(body);
  });
}

const LIST = JSON.stringify({ method: 'runs.list', input: {} });

test('it serves the window and the service on loopback, under a strict policy', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  const page = await ask(url.pathname);
  expect(page.body).toContain('<title>Rhoscope</title>');
  expect(page.headers['content-security-policy']).toContain("default-src 'none'");
  expect(JSON.parse((await ask(`${url.pathname}call`, { origin: url.origin }, LIST)).body)).toEqual({ reply: [] });
  expect((await ask(`${url.pathname}call`, { origin: url.origin }, '{')).status).toBe(400);
});

test('it refuses a missing or wrong token, and a foreign Host or Origin', async () => {
  const call = `${url.pathname}call`;
  const answers = await Promise.all([
    ask('/'),
    ask('/index.html'),
    ask('/call', { origin: url.origin }, LIST),
    ask(`/${'x'.repeat(32)}/call`, { origin: url.origin }, LIST),
    ask(url.pathname, { host: 'rebound.test' }),
    ask(call, { origin: 'http://other.test' }, LIST),
    ask(call, { origin: 'null' }, LIST),
    ask(call, {}, LIST),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 403));
});

test('it serves nothing from outside its folder', async () => {
  for (const path of ['../main/cli.js', '..%2fmain%2fcli.js', 'assets/../../main/cli.js', '..\\main\\cli.js']) {
    expect((await ask(url.pathname + path)).status).toBe(404);
  }
});

test('without Electron it says why in one line and uses the browser, with a new token', async () => {
  const other = await startHost(['--db', db], {
    ELECTRON_OVERRIDE_DIST_PATH: scratchPath(onTestFinished, 'nowhere'),
    DISPLAY: ':99',
  });
  await other.stop();
  expect(other.errors()).toMatch(
    /^Opening in the browser, because Electron cannot run here: its binary is not in .*\n$/,
  );
  expect(new URL(other.url).pathname).not.toBe(url.pathname);
});

test('the price on screen does not wait behind other work, and a slow one sends a quick price ahead', async () => {
  const { post, stop } = await startApp(db, { flags: ['--workers', '1'] });
  onTestFinished(stop);
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  await post('price', SLOW_REQUEST, controller.signal);
  const american = { ...withTerms(REGIME_BASKET_PUT, { exercise: { style: 'american' } }), greeks: true };
  const lines = (await (await post('livePrice', american)).text()).trim().split('\n');
  const [{ update }, { reply }] = [lines[0], lines.at(-1)].map((line) => JSON.parse(line));
  expect(reply).toEqual(price(american));
  expect(update.partial.greeks).toBeUndefined();
  expectAgreement(update.partial, reply);
});
