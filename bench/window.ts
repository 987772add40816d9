// What an analyst waits for: the first price after starting the app, and a new one after each keystroke.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { chromium, type Page } from 'playwright-core';
import { CHROMIUM, startHost, type Host } from '../scripts/local-app.ts';
import type { Table } from './table.ts';
import { median } from './timing.ts';

const KEYSTROKES = 16;
const STARTS = 3;
const BROWSER_SETTLING = 1500;
const EXAMPLES: [name: string, target: number][] = [
  ['Basket put, calm and crisis', 100],
  ['Exchange option, table 4.3', 100],
  ['Spread call, table 5.4', 100],
  ['Knock-in put with crash jumps', 100],
  ['American put, two regimes, table 4', 500],
  ['American spread call', 500],
];
const PRICE = 'output[aria-busy="false"]';

/** From the input event to the first frame that has the new price and Greeks. */
function timeKeystroke(page: Page, text: string): Promise<number> {
  return page.evaluate(
    async ([value, selector]) => {
      const frame = (): Promise<number> => new Promise(requestAnimationFrame);
      const input = document.querySelector('[name="market.underlyings[0].spot"]') as HTMLInputElement;
      const start = performance.now();
      input.value = value;
      input.dispatchEvent(new Event('input', { bubbles: true }));
      do await frame();
      while (!document.querySelector(selector));
      return performance.now() - start;
    },
    [text, PRICE],
  );
}

/** The pauses vary, so that keystrokes land before, during and after the drawing of the charts. */
async function timeTyping(page: Page, example: string): Promise<number[]> {
  await page.getByLabel('Load an example').selectOption(example);
  await page.locator(PRICE).waitFor();
  const spot = Number(await page.locator('[name="market.underlyings[0].spot"]').inputValue());
  const times: number[] = [];
  for (let key = 1; key <= KEYSTROKES; key++) {
    await pause(80 + 110 * (key % 4));
    times.push(await timeKeystroke(page, (spot * (1 + key / 200)).toFixed(2)));
  }
  return times;
}

/** From each move of a slider on the sample desk to the first frame that has a P&L for it. Some interrupt a refinement. */
async function timeSliding(page: Page): Promise<number[]> {
  await page.getByRole('button', { name: 'Book', exact: true }).click();
  await page.getByRole('button', { name: 'What if' }).click();
  await page.locator('output[aria-label="P&L"][aria-busy="false"]').waitFor();
  const times: number[] = [];
  for (let move = 1; move <= KEYSTROKES; move++) {
    await pause(move % 4 === 0 ? 700 : 30);
    const time = await page.evaluate(
      async ([slider, value]) => {
        const shown = (): string | null | undefined => document.querySelector('[data-move]')?.textContent;
        const [input, before] = [document.querySelector(`#move-${slider}`) as HTMLInputElement, shown()];
        const start = performance.now();
        input.value = value;
        input.dispatchEvent(new Event('input', { bubbles: true }));
        do await new Promise(requestAnimationFrame);
        while (shown() === before);
        return performance.now() - start;
      },
      [['spot', 'vol', 'correlation'][move % 3], String(move % 3 === 0 ? -move : move)],
    );
    times.push(time);
  }
  return times;
}

/** Starts the app on a new database, and returns the time to its first price. */
async function inNewApp(executablePath: string, use: (page: Page) => Promise<void>): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'rhoscope-'));
  const browser = await chromium.launch({ executablePath });
  let host: Host | undefined;
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await pause(BROWSER_SETTLING);
    const began = performance.now();
    host = await startHost(['--browser', '--db', join(folder, 'bench.sqlite')]);
    await page.goto(host.url, { waitUntil: 'commit' });
    await page.waitForFunction((selector) => document.querySelector(selector) !== null, PRICE);
    const milliseconds = performance.now() - began;
    await use(page);
    return milliseconds;
  } finally {
    await Promise.all([browser.close(), host?.stop()]);
    rmSync(folder, { recursive: true });
  }
}

export async function timeWindow(): Promise<Table> {
  const table: Table = { columns: ['In the window', 'Median ms', 'Slowest ms', 'Target ms'], rows: [] };
  if (!CHROMIUM) return { ...table, rows: [['No Chromium-family browser was found']] };
  const add = (name: string, times: number[], target: number): unknown =>
    table.rows.push([name, median(times), Math.max(...times), target]);
  const type = async (page: Page): Promise<void> => {
    for (const [example, target] of EXAMPLES) add(`Keystroke: ${example}`, await timeTyping(page, example), target);
    add('Slider: a rough P&L of the sample desk', await timeSliding(page), 200);
  };
  const starts: number[] = [];
  for (let round = 1; round <= STARTS; round++)
    starts.push(await inNewApp(CHROMIUM, round === STARTS ? type : async () => {}));
  add('Start to first price, in a browser that is already open', starts, 2000);
  return table;
}
