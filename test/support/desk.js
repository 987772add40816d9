// Steps on the Book screen that several window tests take.
import { BOOK_CSV, MARKET } from './day.js';

export const openMarket = ({ page }, market) =>
  page
    .getByLabel('Open market…')
    .setInputFiles({ name: 'close.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(market)) });

export async function openBook(app, market = MARKET) {
  await app.button('Book').click();
  await app.openTable('desk.csv', BOOK_CSV);
  await app.page.getByText('3 positions', { exact: true }).waitFor();
  await openMarket(app, market);
  await app.page.getByLabel('Spot of BETA').waitFor();
}

/** Confirms the Save dialog, and gives the run as it was stored. */
export async function savedRun({ page, button, call }) {
  await button('Save').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  const [{ id }] = await call('runs.list');
  return call('runs.get', { id });
}
