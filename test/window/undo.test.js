// Whatever replaces or removes work can be undone.
import { expect } from 'vitest';
import { simulateRegimes } from '../support/simulate.js';
import { goTo, openBook, savedRun } from '../support/desk.js';
import { windowTest } from '../support/window-tests.js';

const inputsOf = (page) =>
  page
    .locator('main :is(input:not([type="file"], [aria-label^="Premium"]), select[name], select[data-hint])')
    .evaluateAll((fields) => fields.map((field) => (field.type === 'checkbox' ? field.checked : field.value)));

/** Every input on the screen must come back, and go again on Redo. It ends undone. */
async function expectUndoable({ page, button }, act) {
  const before = await inputsOf(page);
  await act();
  await expect.poll(() => inputsOf(page)).not.toEqual(before);
  const after = await inputsOf(page);
  await button('Undo').click();
  await expect.poll(() => inputsOf(page)).toEqual(before);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect.poll(() => inputsOf(page)).toEqual(after);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => inputsOf(page)).toEqual(before);
}

windowTest('the trade comes back after an example, a removed regime and a fit to four assets', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await field('contract.payoff.strike').fill('123.5');
  await button('Regime').click();
  await expectUndoable(app, () => button('Remove Calm').click());
  await expectUndoable(app, () => app.loadExample('Exchange option, table 4.3'));
  const trade = await inputsOf(page);

  const truth = { regimes: [{ vols: [0.1, 0.2], correlation: 0.3 }], generator: [[0]] };
  const series = [1, 2].flatMap((seed) => simulateRegimes(truth, 120, seed).prices);
  const day = (t) => new Date(Date.UTC(2020, 0, 6 + t + 2 * Math.floor(t / 5))).toISOString().slice(0, 10);
  const rows = series[0].map((_, t) => [day(t), ...series.map((prices) => prices[t].toFixed(4))].join());
  await button('Calibrate').click();
  await app.openTable('four.csv', ['Date,A,B,C,D', ...rows].join('\n'));
  await page.getByText('of A, B, C').waitFor();
  await field('model').selectOption('constant');
  await button('Fit the model').click();
  await button('Send to Price').waitFor();
  await button('Remove four.csv').click();
  await button('Undo').click();
  await button('Send to Price').click();
  await field('market.underlyings[3].spot').fill('55');
  await page.keyboard.press('ControlOrMeta+z');
  expect(await field('market.underlyings[3].spot').inputValue()).not.toBe('55');
  await field('market.underlyings[3].spot').fill('56');
  await button('Undo the last change').click();
  await expect.poll(() => inputsOf(page)).toEqual(trade);
  await button('Redo').click();
  expect(await field('market.underlyings[3].spot').inputValue()).toBe('56');
  expect(app.errors).toEqual([]);
});

windowTest('a book, its market and its scenarios come back after each thing that discards them', async (open) => {
  const app = await open();
  const { page, button } = app;
  await openBook(app);
  await button('Save run').click();
  await savedRun(app);
  await page.getByLabel('quantity, row 1').fill('42');
  await page.getByLabel('Spot of BETA').fill('91');
  await expectUndoable(app, () => button('Remove row 2').click());
  await expectUndoable(app, () => button('New book').click());

  const typed = await inputsOf(page);
  await button('History').click();
  await button('Reopen').click();
  expect(await page.getByLabel('quantity, row 1').inputValue()).toBe('100');
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => inputsOf(page)).toEqual(typed);

  await button('Scenarios').click();
  await button('Remove scenario 2').click();
  await expectUndoable(app, () => button('Remove scenario 1').click());
  await expectUndoable(app, () => button('Built-in set').click());

  await goTo(app, 'Market');
  await page.getByLabel('Prices jump at a switch').check();
  await page.getByLabel('Jump from Regime 1 to Regime 2 in BETA').fill('-8');
  await expectUndoable(app, () => button('Remove BETA').click());
  await expectUndoable(app, () => button('Sample').click());

  const stored = () => app.call('documents.list', { kind: 'market' });
  await button('Store the market').click();
  await button('Delete the stored market').click();
  await page.getByText('Deleted the stored close.').waitFor();
  expect(await stored()).toEqual([]);
  await button('Undo').click();
  await page.getByLabel('Open a stored market').selectOption('close');
  expect(await stored()).toEqual(['close']);
  expect(app.errors).toEqual([]);
});
