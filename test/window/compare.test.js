import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { price } from '../../src-core/index.ts';
import { PRESETS } from '../../src-renderer/trade/presets.ts';
import { expectWithin } from '../support/pricing.js';
import { windowTest } from '../support/window-tests.js';

const axis = (page, name) => page.getByRole('group', { name, exact: true });

/** The numbers behind the chart on screen. */
async function chartRows({ page, chartsDrawn }) {
  await chartsDrawn();
  await page.evaluate(() => (navigator.clipboard.writeText = async (text) => (globalThis.copied = text)));
  await page.getByRole('button', { name: /^Copy the numbers/ }).click();
  return (await page.evaluate(() => globalThis.copied)).split('\n').map((line) => line.split('\t'));
}

async function saveAndFind({ page, button }, name) {
  await button('Save run').click();
  await page.getByRole('dialog').getByLabel('Name').fill(name);
  await button('Save').click();
  await page.getByText(/Saved as run/).waitFor();
  await button('History').click();
  await page.getByRole('heading', { name, exact: true }).waitFor();
}

windowTest('models side by side, with one pinned', async (open) => {
  const app = await open();
  await app.button('Compare').click();
  await app.button('Pin this model').click();
  await app.field('model').selectOption('stochastic-correlation');
  await app.page.getByRole('columnheader', { name: 'Stochastic correlation' }).waitFor();
  expect(
    await app.page.getByRole('region', { name: 'Models side by side' }).getByRole('columnheader').allTextContents(),
  ).toEqual(['Model', 'Stochastic correlation', 'Matching constant', 'Pinned 1: 2 regimes']);
  await saveAndFind(app, 'Three models');
  await app.page.getByText(/^Model risk/).waitFor();
  expect(app.errors).toEqual([]);
});

windowTest('a 41 by 41 sweep is drawn, turned into a surface, saved and shown again', async (open) => {
  const app = await open();
  const { page, button } = app;
  await app.loadExample(PRESETS[0].name);
  await button('Compare').click();
  await button('Sweep').click();
  await axis(page, 'Vary').getByLabel('From', { exact: true }).fill('1Y');
  await axis(page, 'And vary').getByRole('combobox').selectOption({ label: 'Crisis correlation' });
  await axis(page, 'And vary').getByLabel('From', { exact: true }).fill('0.7');
  const rows = await chartRows(app);
  expect([rows.length, rows[1].length, rows.flat().includes('')]).toEqual([42, 42, false]);
  expectWithin(Number(rows[1][1]), price(PRESETS[0].request).price, 1e-3);
  await page.getByLabel('Draw as').selectOption('surface');
  await saveAndFind(app, 'Expiry and correlation');
  expect(await chartRows(app)).toEqual(rows);
  expect(app.errors).toEqual([]);
});

windowTest('a smile is drawn, and its gaps are explained', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await field('payoff').selectOption('vanilla');
  await button('Compare').click();
  await button('Smile').click();
  const calm = (await chartRows(app)).filter(([name]) => name === 'Calm').map(([, , vol]) => Number(vol));
  expect(Math.min(...calm)).toBeLessThan(Math.min(calm[0], calm.at(-1)));
  expect(calm.every((vol) => vol > 16 && vol < 34)).toBe(true);
  await axis(page, 'Vary').getByLabel('From', { exact: true }).fill('1');
  await page
    .getByText(/points have no value.*no time value/)
    .first()
    .waitFor();
  expect(app.errors).toEqual([]);
});

windowTest('a sweep streams in, is cancelled half way, and the app carries on', async (open) => {
  const app = await open();
  const { page, button, loadExample } = app;
  await loadExample('American spread call');
  await button('Compare').click();
  await button('Sweep').click();
  await axis(page, 'Vary').getByLabel('Points').fill('201');
  await page.getByText(/\d+ of \d+ parts done/).waitFor();
  await button('Cancel').click();
  await page.getByText('Cancelled.').waitFor();
  expect(await button('Save run').isDisabled()).toBe(true);
  const values = (await chartRows(app)).slice(1).map(([, , value]) => value);
  expect([values.includes(''), values.some(Number)]).toEqual([true, true]);
  await button('Price').click();
  expectWithin(await app.price(), 12.426, 2e-3);
  expect(app.errors).toEqual([]);
});

windowTest('a validation run is shown, exported and saved', async (open) => {
  const app = await open();
  const { page, button } = app;
  await button('Validate').click();
  await page.getByRole('columnheader', { name: 'Richardson' }).waitFor();
  for (const tab of ['Mesh study', 'Splitting against ADI']) {
    await button(tab).click();
    await app.chartsDrawn();
  }
  await button('Published tables').click();
  await page.getByText('Of 1 table: 1 to the printed digits').waitFor();
  await page.getByRole('combobox').selectOption('chiarella');
  await button('Recompute the tables').click();
  await page
    .getByText('Of 6 tables: 0 to the printed digits, 4 in order or limit, 2 with a known gap, and 0 failed.')
    .waitFor({ timeout: 90_000 });
  await page.getByRole('button', { name: 'table 4' }).click();
  await page.getByRole('cell', { name: '1.971995' }).first().waitFor();
  const report = await app.downloaded(() => button('HTML report').click());
  expect(readFileSync(report, 'utf8')).toContain(
    'Of 6 tables: 0 to the printed digits, 4 in order or limit, 2 with a known gap, and 0 failed',
  );
  await saveAndFind(app, 'Sign-off');
  await page.getByRole('button', { name: 'table 9' }).waitFor();
  expect(app.errors).toEqual([]);
});
