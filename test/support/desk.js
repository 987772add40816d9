// Steps on the Market and Book screens that several window tests take.
import { BOOK_CSV, MARKET } from './day.js';

export const goTo = ({ page }, name) =>
  page.getByRole('group', { name: 'Screens' }).getByRole('button', { name, exact: true }).click();

/** It ends on the Market screen. */
export async function openMarket(app, market) {
  await goTo(app, 'Market');
  await app.page
    .getByLabel('Open market…')
    .setInputFiles({ name: 'close.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(market)) });
}

export async function openBook(app, market = MARKET) {
  await openMarket(app, market);
  await app.page.getByLabel('Spot of BETA').waitFor();
  await goTo(app, 'Book');
  await app.openTable('desk.csv', BOOK_CSV);
  await app.page.getByText('3 positions', { exact: true }).waitFor();
}

/** Confirms the Save dialog, and gives the run as it was stored. */
export async function savedRun({ page, button, call }) {
  await button('Save').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  const [{ id }] = await call('runs.list');
  return call('runs.get', { id });
}
