import { expect } from 'vitest';
import { price } from '../../src-core/index.ts';
import { simulateRegimes } from '../support/simulate.js';
import { windowTest } from '../support/window-tests.js';

const TRUTH = {
  regimes: [
    { vols: [0.1, 0.15], correlation: 0.1 },
    { vols: [0.35, 0.4], correlation: 0.7 },
  ],
  generator: [
    [-4, 4],
    [8, -8],
  ],
};

/** Newest first, with decimal commas and one price below zero. */
function pricesFile() {
  const [a, b] = simulateRegimes(TRUTH, 700, 5).prices;
  a[300] = -1;
  const rows = a.map((_, t) => {
    const date = new Date(Date.UTC(2020, 0, 6 + t + 2 * Math.floor(t / 5))).toLocaleDateString('de', {
      timeZone: 'UTC',
    });
    return `${date};${[a[t], b[t]].map((level) => level.toFixed(4).replace('.', ',')).join(';')}`;
  });
  return ['Datum;Nord;Süd', ...rows.reverse()].join('\r\n');
}

windowTest('from a file to a fit to a priced trade, whose run names its calibration', async (open) => {
  const app = await open();
  const { page, button } = app;
  await button('Calibrate').click();
  await app.openTable('kurse.csv', pricesFile());
  expect(await page.getByRole('alert').textContent()).toMatch(/402/);
  await page.getByLabel('Leave out repeated').check();
  await button('Fit the model').click();
  await page.getByLabel('Name of the calibration').fill('Two indices');
  await app.chartsDrawn();
  expect(await page.locator('.plot canvas').count()).toBe(3);
  await button('Send to Price').click();
  const shown = await app.price();

  await button('Save run').click();
  await button('Save').click();
  await page.getByText('Saved as run 1.').waitFor();
  const [run, { fit }] = [await app.call('runs.get', { id: 1 }), await app.call('calibrations.get', { id: 1 })];
  expect(run.calibrations).toEqual([{ id: 1, name: 'Two indices' }]);
  expect(run.request.contract.underlyings).toEqual(['Nord', 'Süd']);
  expect(fit.model.regimes[1].vols[0]).toBeCloseTo(0.35, 1);
  expect(shown).toBeCloseTo(price({ ...run.request, market: { ...run.request.market, model: fit.model } }).price, 2);

  await app.field('market.model.regimes[0].vols[0]').fill('11');
  await app.price();
  await button('Save run').click();
  await button('Save').click();
  await page.getByText('Saved as run 2.').waitFor();
  expect((await app.call('runs.get', { id: 2 })).calibrations).toEqual([]);

  // The fit knows nothing of the book's underlyings, so it replaces the market only when asked.
  const ownNames = async () =>
    (await app.call('workspace.get', { part: 'risk' })).kept?.ownMarket.draft.underlyings.map(({ name }) => name) ?? [];
  await page.getByText('Temporary market:').waitFor();
  expect(await ownNames()).not.toContain('Nord');
  await button('Make this my market').click();
  await expect.poll(ownNames).toEqual(['Nord', 'Süd']);
  expect(await page.getByText('Temporary market:').count()).toBe(0);
  expect(app.errors).toEqual([]);
});

windowTest('quotes are fitted, held, renamed, compared and sent to Compare', async (open) => {
  const app = await open();
  const { page, button } = app;
  await button('Calibrate').click();
  await button('From quotes').click();
  await button('Use a simulated sample').click();
  await button('Fit the model').click();
  await button('Save calibration').click();
  await page.getByText('Hold parameters fixed').click();
  await page.getByLabel('Hold Vol in regime 1 at').fill('12');
  await button('Fit the model').click();
  await page.getByRole('cell', { name: 'fixed', exact: true }).waitFor();
  await button('Save calibration').click();
  await page.getByText('Saved as calibration 2.').waitFor();

  await button('Saved').click();
  await page.getByLabel('Name of the calibration').fill('Held');
  await page.keyboard.press('Enter');
  await page.getByLabel('Compare Held').waitFor();
  await page.getByLabel(/^Compare simulated/).check();
  await page.getByRole('cell', { name: '12, fixed' }).waitFor();
  await page.getByRole('button', { name: /^Held/ }).click();
  await button('Send to Compare').click();
  await page.getByLabel('Add a calibration').selectOption('1');
  await page.getByRole('columnheader', { name: /^simulated-quotes/ }).waitFor();
  expect(app.errors).toEqual([]);
});

windowTest('pasted cells are read, and a doubt about their dates is asked', async (open) => {
  const { page, button, errors } = await open();
  await button('Calibrate').click();
  await page.evaluate((text) => {
    const clipboardData = new globalThis.DataTransfer();
    clipboardData.setData('text/plain', text);
    globalThis.dispatchEvent(new globalThis.ClipboardEvent('paste', { clipboardData }));
  }, 'Date\tClose\n01/02/2021\t5\n03/04/2021\t6\n');
  await page.getByRole('status').getByRole('button').first().click();
  await page.getByRole('cell', { name: '2021-02-01' }).waitFor();
  expect(errors).toEqual([]);
});
