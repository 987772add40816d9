// The window when the database fails it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { rhoscope, scratchPath } from '../support/cli.js';
import { windowTest } from '../support/window-tests.js';

windowTest('a damaged database is announced, and restored from the dialog; so is a saved copy', async (open, db) => {
  rhoscope(['price', '-', '--save', '--name', 'Kept', '--db', db], REGIME_EXCHANGE);
  writeFileSync(db, 'junk'.repeat(5000));
  const { page, button, price, errors, downloaded } = await open();
  const restoreAndExpect = async (names) => {
    await Promise.all([page.waitForEvent('load'), button('Replace').click()]);
    await button('History').click();
    await page.getByRole('heading', { name: names }).waitFor();
  };
  await price();
  await button('Restore a backup…').click();
  const row = page.getByRole('listitem').filter({ hasText: 'The last before the damage' });
  const copy = await downloaded(() => row.getByRole('button', { name: 'Save a copy' }).click());
  await row.getByRole('button', { name: 'Restore' }).click();
  await restoreAndExpect('Kept');
  expect(await page.getByRole('alert').count()).toBe(0);

  rhoscope(['runs', 'delete', '1', '--db', db]);
  await button('Backups').click();
  await page
    .getByLabel('A backup file')
    .setInputFiles({ name: 'copy.sqlite', mimeType: 'application/octet-stream', buffer: readFileSync(copy) });
  await restoreAndExpect('Kept');
  expect(errors).toEqual([]);
});

windowTest('when a run cannot be saved it says why, and the result stays and can be exported', async (open, db) => {
  mkdirSync(db);
  const { page, button, price, downloaded } = await open();
  const shown = await price();
  await page.getByRole('banner').getByText('You can still price').waitFor();
  await button('Save run').click();
  await button('Save').click();
  await page.getByRole('dialog').getByText('read-only, or cannot be opened').waitFor();
  const file = await downloaded(() => button('Export run file').click());
  await page.keyboard.press('Escape');
  expect(await price()).toBe(shown);

  const elsewhere = scratchPath(onTestFinished);
  expect(rhoscope(['runs', 'import', file, '--db', elsewhere]).status).toBe(0);
  expect(rhoscope(['runs', 'show', '1', '--json', '--db', elsewhere]).json().result.price).toBeCloseTo(shown, 4);
});
