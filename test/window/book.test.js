import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { readBook, risk, sourceOf } from '../../src-core/index.ts';
import { BOOK_CSV, MARKET } from '../support/day.js';
import { goTo, openBook } from '../support/desk.js';
import { windowTest } from '../support/window-tests.js';

const { book } = readBook({ source: sourceOf('desk.csv', Buffer.from(BOOK_CSV)) });

async function save({ page, button }, name) {
  await button('Save run').click();
  await page.getByRole('dialog').getByLabel('Name').fill(name);
  await page.getByRole('dialog').getByLabel(/^Tags/).fill('daily');
  await button('Save').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

windowTest('a whole day: import, shock, save, change the market, save, compare, export', async (open) => {
  const app = await open();
  const { page, button } = app;
  await openBook(app);
  const morning = await app.price();
  expect(morning).toBeCloseTo(risk({ book, market: MARKET }).value, 0);

  await button('Scenarios').click();
  await button('Scenario').click();
  await page.getByLabel('Name of scenario 1').fill('BETA falls');
  await page.getByLabel('Spot (%), scenario 1').fill('BETA -10');
  await page.getByLabel('Scenario to break down').selectOption('BETA falls');
  await page.getByRole('row', { name: '<b>hedge</b> -450' }).waitFor();
  await save(app, 'Morning');
  await page.getByLabel('Spot of BETA').fill('95');
  const evening = await app.price();
  await save(app, 'Evening');

  await button('History').click();
  await page.getByLabel('Compare Morning').check();
  await page.getByRole('row', { name: 'Spot of BETA 90 95' }).waitFor();
  await page.getByText('The figures').click();
  const spots = await page
    .getByRole('region', { name: 'Waterfall' })
    .getByRole('row', { name: /^Spots/ })
    .getByRole('cell')
    .first()
    .textContent();
  expect(Math.abs(Number(spots) - (evening - morning))).toBeLessThan(1);

  await page.getByLabel('Search runs').fill('morn');
  await page.getByRole('heading', { name: 'Morning' }).waitFor();
  await button('Rerun').click();
  await page.getByText(/^The same answer today/).waitFor();
  await page.evaluate(() => {
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => create((globalThis.exported = blob));
  });
  await page.getByLabel('Export', { exact: true }).selectOption('csv');
  await page.waitForFunction(() => globalThis.exported);
  expect(await page.evaluate(() => globalThis.exported.text())).toContain('"BETA falls"');

  await button('Delete').click();
  await page.getByText('No run matches').waitFor();
  await button('Undo').click();
  await button('Reopen').click();
  expect(await app.price()).toBeCloseTo(morning, 0);
  expect(app.errors).toEqual([]);
});

windowTest('a bad cell fails alone, and unsaved work and stored books survive a restart', async (open) => {
  const app = await open();
  await app.field('contract.payoff.strike').fill('94.25');
  await openBook(app);
  await app.button('Store the book').click();
  await app.page.getByText('Stored desk.').waitFor();
  await app.page.getByLabel('strike, row 1').fill('ninety');
  await app.page.keyboard.press('Tab');
  await app.page.getByText('Incomplete value').waitFor();
  await app.page.locator('[aria-label="strike, row 1"][aria-invalid="true"]').waitFor();
  await expect.poll(async () => (await app.call('workspace.get', { part: 'book' })).kept.rows[0].strike).toBe('ninety');
  await app.close();

  const again = await open();
  expect(await again.field('contract.payoff.strike').inputValue()).toBe('94.25');
  await again.button('Book').click();
  await again.page.getByText('Incomplete value').waitFor();
  await again.page.getByLabel('Open a stored book').selectOption('desk');
  await again.page.getByText('Incomplete value').waitFor({ state: 'detached' });
  expect(await again.price()).toBeCloseTo(risk({ book, market: MARKET }).value, 0);
  expect(again.errors).toEqual([]);
});

windowTest(
  'a trade goes from Price to the book, and through each model, a grid, value at risk and jumps',
  async (open) => {
    const app = await open();
    const { page, button } = app;
    await openBook(app);
    await button('Price').click();
    await button('Add to book').click();
    await button('Add').click();
    await button('Book').click();
    await page.getByText('4 positions', { exact: true }).waitFor();
    for (const model of ['stochastic-correlation', 'constant', 'regime-switching']) {
      await goTo(app, 'Market');
      await app.field('model').selectOption(model);
      await goTo(app, 'Book');
      expect(await app.price()).toBeGreaterThan(0);
      expect(await page.getByRole('alert').allTextContents()).toEqual([]);
    }

    await button('Ladders and grids').click();
    await page.getByLabel('Scenario to break down').selectOption('Spot +20%, Correlation 0');
    await page.getByRole('row', { name: '<b>hedge</b> 900' }).waitFor();
    await button('Value at risk').click();
    await page.getByLabel('Scenarios from').selectOption('historical');
    await app.openTable(
      'prices.csv',
      readFileSync(new URL('../../resources/samples/simulated-prices.csv', import.meta.url)),
    );
    await button('Compute').click();
    await page.getByRole('rowheader', { name: 'Value at risk (99%, 10 days)' }).waitFor();

    await goTo(app, 'Market');
    await page.getByLabel('Prices jump at a switch').check();
    await page.getByLabel('Jump from Regime 1 to Regime 2 in ALPHA').fill('-8');
    await page.getByLabel('Regime 2 rate').fill('1');
    await goTo(app, 'Book');
    await button('Trades').click();
    await button('Remove row 4').click();
    const market = structuredClone(MARKET);
    market.model.switchJumps = [0, 1].map((from) => [0, 1].map((to) => [from < to ? -0.08 : 0, 0]));
    market.model.regimes[1].rate = 0.01;
    expect(await app.price()).toBeCloseTo(risk({ book, market }).value, 0);

    // A pasted note is no import.
    await page.evaluate((text) => navigator.clipboard.writeText(text), 'Two\nlines');
    await button('Save run').click();
    const note = page.getByRole('dialog').getByRole('textbox', { name: 'Note' });
    await note.press('ControlOrMeta+v');
    expect(await note.inputValue()).toBe('Two\nlines');
    expect(app.errors).toEqual([]);
  },
);

windowTest('a slider moves the P&L, which can be kept as a scenario', async (open) => {
  const app = await open();
  const { page, button } = app;
  await openBook(app);
  await button('What if').click();
  await page.getByRole('slider', { name: 'Spots' }).fill('-10');
  await page.getByRole('slider', { name: 'Vols' }).press('ArrowRight');
  await page.getByText('Spots -10%, Vols +0.25 points', { exact: true }).waitFor();
  const shown = await page.locator('output[aria-label="P&L"][aria-busy="false"]').textContent();
  const { scenarios } = risk({
    book,
    market: MARKET,
    scenarios: [{ name: '', spot: -0.1, vol: 0.0025 }],
  });
  expect(Math.abs(Number(shown.replaceAll(',', '')) - scenarios[0].pnl)).toBeLessThan(2 * scenarios[0].errorEstimate);

  await button('Add to scenarios').click();
  await button('Scenarios').click();
  expect(await page.getByLabel('Spot (%), scenario 1', { exact: true }).inputValue()).toBe('-10');
  expect(app.errors).toEqual([]);
});
