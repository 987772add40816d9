// The built app, with real solver processes and a real database.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { price } from '../../src-core/index.ts';
import { PRESETS } from '../../src-renderer/trade/presets.ts';
import { expectWithin } from '../support/pricing.js';
import { windowTest } from '../support/window-tests.js';

windowTest('edit, see the price change, save, restart, reopen', async (open) => {
  const first = await open();
  const { name, request } = PRESETS[0];
  await first.loadExample(name);
  expectWithin(await first.price(), price(request).price, 1e-3);
  await first.field('market.model.regimes[1].correlation').fill('0,9');
  await first.field('contract.maturity').fill('6M');
  const edited = await first.price();
  const regimes = request.model.regimes.with(1, { ...request.model.regimes[1], correlation: 0.9 });
  expectWithin(
    edited,
    price({ ...request, contract: { ...request.contract, maturity: 0.5 }, model: { ...request.model, regimes } }).price,
    1e-3,
  );
  await first.chartsDrawn();

  await first.button('Save run').click();
  await first.page.getByRole('dialog').getByLabel('Name').fill('Tighter <b>crisis</b>');
  await first.page.getByRole('textbox', { name: 'Note' }).fill('For the Monday meeting');
  await first.button('Save').click();
  await first.page.getByText('Saved as run 1.').waitFor();
  expect(first.errors).toEqual([]);
  await first.close();

  const second = await open();
  await second.button('History').click();
  await second.page.getByRole('heading', { name: 'Tighter <b>crisis</b>' }).waitFor();
  await second.page.getByText('For the Monday meeting').waitFor();
  expect(await second.price()).toBe(edited);
  await second.button('Reopen').click();
  expect(await second.field('market.model.regimes[1].correlation').inputValue()).toBe('0.9');
  expect(await second.field('contract.maturity').inputValue()).toBe('6M');
  expect(await second.price()).toBe(edited);
  expect(second.errors).toEqual([]);
});

windowTest('a solver killed in mid-job is reported, and the next request is priced', async (open) => {
  const { page, field, button, call, loadExample, price: shownPrice } = await open();
  await loadExample('Five-asset basket put');
  await field('method.tolerance').fill('1e-9');
  await page.getByText(/[\d,]+ paths/).waitFor();
  for (const pid of (await call('app.info')).solvers) process.kill(pid, 'SIGKILL');
  await page.getByRole('alert').getByText('The solver process stopped').waitFor();

  await button('Try again').click();
  await button('Cancel').click();
  await page.getByText('Cancelled.').waitFor();
  await loadExample('Exchange option, table 4.3');
  expectWithin(await shownPrice(), 18.1883, 2e-4);
});

windowTest('a bad input is marked with its reason, and nothing typed is lost', async (open) => {
  const { page, field, button, price: shownPrice } = await open();
  const before = await shownPrice();
  const correlation = field('market.model.regimes[1].correlation[0][1]');
  await correlation.fill('1.7');
  await page.getByRole('alert').getByText('Crisis correlation of ACME and BOLT must be at most 1.').waitFor();
  expect(await correlation.getAttribute('aria-invalid')).toBe('true');
  expect(await page.locator('output').getAttribute('aria-busy')).toBe('true');
  expect(await button('Save run').isDisabled()).toBe(true);
  await field('model').selectOption('constant');
  await field('model').selectOption('regime-switching');
  expect(await correlation.inputValue()).toBe('1.7');
  await correlation.fill('80%');
  expect(await shownPrice()).toBe(before);
  await field('market.underlyings[0].dividendYield').fill('-62');
  await page.getByText('Did you mean -0.62%?').waitFor();
});

const SMALL = PRESETS.filter(({ request }) => request.market.spots.length < 3);

async function expectEveryView({ page, loadExample, chartsDrawn, price: shownPrice }, presets) {
  for (const { name, request } of presets) {
    await loadExample(name);
    expectWithin(await shownPrice(), price(request).price, 2e-3, name);
    for (const view of await page.getByLabel('Which view').locator('option').allTextContents()) {
      await page.getByLabel('Which view').selectOption(view);
      await chartsDrawn();
      expect(await page.getByText(/have no value|no exercise boundary/).count(), `${name}: ${view}`).toBe(0);
    }
  }
}

windowTest('every European example prices and draws every view', async (open) => {
  const app = await open();
  await expectEveryView(
    app,
    SMALL.filter(({ request }) => !request.contract.exercise),
  );
  expect(app.errors).toEqual([]);
});

windowTest('every American example prices and draws every view, and says whether to exercise', async (open) => {
  const app = await open();
  const { page, field, loadExample, errors, price: shownPrice } = app;
  await expectEveryView(
    app,
    SMALL.filter(({ request }) => request.contract.exercise),
  );

  await loadExample('American put, two regimes, table 4');
  expectWithin(await shownPrice(), 1.971995, 1e-4);
  expect(await page.locator('.advice').textContent()).toBe('Hold');
  await field('market.underlyings[0].spot').fill('3.5');
  expect(await shownPrice()).toBe(5.5);
  expect(await page.locator('.advice').textContent()).toBe('Exercise now');
  expect(errors).toEqual([]);
});

windowTest('cross-check, and taking a table or a chart away', async (open) => {
  const { downloaded, page, button, loadExample, chartsDrawn } = await open();
  await loadExample('Spread call, table 5.4');
  await page.getByLabel('What to chart').selectOption('Cega');
  await chartsDrawn();
  await page.evaluate(() => (navigator.clipboard.writeText = async (text) => (globalThis.copied = text)));
  await button('Copy Prices and Greeks').click();
  expect(await page.evaluate(() => globalThis.copied)).toMatch(/^Price\tError bar\tDelta S1.*\n4\.7544\d*\t/);
  const picture = await downloaded(() => button('Save Cega against spot as PNG').click());
  expect(readFileSync(picture).subarray(1, 4).toString()).toBe('PNG');
  await button('Cross-check').click();
  await page.getByText('All 3 engines with error bars agree').waitFor();
  expect(await page.getByRole('dialog').getByRole('rowheader').allTextContents()).toEqual([
    'mixture',
    'pde',
    'asymptotic',
    'monte-carlo',
  ]);
});
