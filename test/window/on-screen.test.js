// Any save, export or send takes what is on screen.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { risk } from '../../src-core/index.ts';
import { goTo, openBook, savedRun } from '../support/desk.js';
import { windowTest } from '../support/window-tests.js';
import { isElectron } from '../support/window.js';

windowTest('a cell that has not been left is saved, copied and kept', async (open) => {
  const app = await open();
  const { page, button } = app;
  const cell = page.getByLabel('quantity, row 3');
  const type = async (field, text) => {
    await app.price();
    await field.selectText();
    await page.keyboard.type(text);
  };
  // Playwright's keys do not reach Electron's menu.
  const pressSave = () => (isElectron ? button('Save run').click() : page.keyboard.press('ControlOrMeta+s'));
  await openBook(app);

  await type(cell, '777');
  await pressSave();
  const { request, result } = await savedRun(app);
  expect(Number(request.book[2].quantity)).toBe(777);
  expect(result.positions[2].value).toBeCloseTo(777 * 90, 6);
  expect(result.value).toBeCloseTo(risk(request).value, 6);

  await type(cell, '10');
  await button('Save run').click();
  expect((await savedRun(app)).result.positions[2].value).toBeCloseTo(900, 6);

  await type(page.getByLabel('Spot of BETA'), '80');
  await pressSave();
  expect((await savedRun(app)).result.positions[2].value).toBeCloseTo(800, 6);

  await button('Value by trade').click();
  await type(cell, '2');
  await button('Copy Value by trade').click();
  await page.getByText('Copied.').waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/hedge<\/b>\t160\b/);

  await type(page.getByLabel('Spot of BETA'), 'eighty');
  await button('Copy Value by trade').click();
  await page.getByText('Not done: there is no result for the inputs on screen.').waitFor();
  await goTo(app, 'Market');
  await button('Export').click();
  await page.getByText('Not exported. Spot of BETA is not a number.').waitFor();
  await page.getByLabel('Spot of BETA').fill('80');
  await goTo(app, 'Book');

  await type(cell, '31');
  await page.reload();
  await expect.poll(async () => (await app.call('workspace.get', { part: 'book' })).kept.rows[2].quantity).toBe('31');

  await button('History').click();
  await page.getByText('Edit the name, tags and note').click();
  await page.getByLabel('Note', { exact: true }).fill('Typed last');
  const file = await app.downloaded(() => page.getByLabel('Export', { exact: true }).selectOption('json'));
  expect(readFileSync(file, 'utf8')).toContain('Typed last');
  expect(app.errors).toEqual([]);
});
