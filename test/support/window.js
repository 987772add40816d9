// Starts the built app with a database of its own, and gives a Playwright page on its window: in Electron when its
// binary is present, and otherwise through the browser host in a Chromium-family browser found on the machine.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { CHROMIUM, startHost } from '../../scripts/local-app.ts';
import { ROOT } from './cli.js';

function findElectron() {
  const folder = join(ROOT, 'node_modules', 'electron');
  if (!existsSync(join(folder, 'path.txt'))) return undefined;
  return [join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'))].find(existsSync);
}

const electronBinary = findElectron();
export const isElectron = Boolean(electronBinary);
export const hasWindow = isElectron || Boolean(CHROMIUM);

async function openInBrowser(db, colorScheme, bin) {
  const host = await startHost(['--browser', '--db', db], {}, bin);
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [
      '--disable-quic',
      '--enable-unsafe-swiftshader',
      '--disable-gpu-compositing',
      '--disable-gpu-rasterization',
      '--disable-accelerated-2d-canvas',
    ],
  });
  const context = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    colorScheme,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  const downloaded = async (act) => (await Promise.all([page.waitForEvent('download'), act()]))[0].path();
  return { page, downloaded, url: host.url, close: () => browser.close().finally(host.stop) };
}

async function openInElectron(db, colorScheme) {
  const args = [
    ROOT,
    `--db=${db}`,
    `--user-data-dir=${db}-profile`,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const app = await _electron.launch({ executablePath: electronBinary, args, colorScheme });
  const page = await app.firstWindow();
  await page.setViewportSize({ width: 1366, height: 768 });
  let count = 0;
  // Electron would ask where to save, in a dialog that Playwright cannot answer.
  const downloaded = async (act) => {
    const path = `${db}-download-${++count}`;
    await app.evaluate(({ session }, target) => {
      globalThis.downloading = new Promise((resolve) =>
        session.defaultSession.once('will-download', (_event, item) => {
          item.setSavePath(target);
          item.once('done', () => resolve());
        }),
      );
    }, path);
    await act();
    await app.evaluate(() => globalThis.downloading);
    return path;
  };
  return { page, downloaded, close: () => app.close() };
}

/** `bin` starts another checkout, in the browser. */
export async function openWindow(db, colorScheme = 'light', bin = undefined) {
  const open = electronBinary && !bin ? openInElectron : openInBrowser;
  const { page, url, close, downloaded } = await open(db, colorScheme, bin);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  if (url) await page.goto(url);

  const field = (name) => page.locator(`[name="${name}"]`);
  return {
    page,
    errors,
    requests,
    /** The path of the file that the action saves. */
    downloaded,
    close,
    field,
    button: (name) => page.getByRole('button', { name, exact: true }),
    /** Gives the screen's table reader a file. */
    openTable: (name, text) =>
      page
        .locator('input[type="file"]:not([accept])')
        .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) }),
    loadExample: (name) => page.getByLabel('Load an example').selectOption(name),
    /** The price on screen, once it belongs to the inputs on screen. */
    price: async () => Number((await page.locator('output[aria-busy="false"]').textContent()).replaceAll(',', '')),
    chartsDrawn: () =>
      page.waitForFunction(
        () => !document.querySelector('[aria-busy="true"]') && document.querySelector('.plot canvas'),
        null,
        // The default looks on every frame, which keeps the browser drawing while the solvers need the cores.
        { polling: 100, timeout: 60_000 },
      ),
    call: (method, input = {}) =>
      page.evaluate(
        async (message) => {
          if (globalThis.rhoscope) return globalThis.rhoscope.call(-1, message);
          return (await (await fetch('call', { method: 'POST', body: JSON.stringify(message) })).json()).reply;
        },
        { method, input },
      ),
  };
}
