// A table's way into the market.
import { expect } from 'vitest';
import { goTo } from '../support/desk.js';
import { windowTest } from '../support/window-tests.js';

windowTest('a pasted curve is asked about, previewed, applied and undone', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await goTo(app, 'Market');
  const shown = () => field('market.rate.zeroRates[0]').inputValue();
  const before = await shown();
  await button('Import a table…').click();
  await page.evaluate(() => navigator.clipboard.writeText('Tenor\tRate\r\n6M\t5.25\r\n2Y\t4.5\r\n'));
  await page.keyboard.press('ControlOrMeta+v');
  await button('Zero rates').click();
  await page.getByRole('dialog').getByText('the rates were taken as percent').waitFor();
  await page.getByRole('cell', { name: '5.2500%' }).waitFor();
  expect(await shown()).toBe(before);
  await button('Apply').click();
  await expect.poll(shown, { timeout: 30_000 }).toBe('5.25');
  await button('Undo').click();
  await expect.poll(shown, { timeout: 30_000 }).toBe(before);
});
