// Mapping a file's columns by hand.
import { expect } from 'vitest';
import { MARKET } from '../support/day.js';
import { goTo, openMarket, savedRun } from '../support/desk.js';
import { windowTest } from '../support/window-tests.js';

windowTest("a book's columns are mapped once, and its warnings are saved with the run", async (open) => {
  const app = await open();
  const { page, button } = app;
  await openMarket(app, MARKET);
  await page.getByLabel('Spot of BETA').waitFor();
  await goTo(app, 'Book');
  await app.openTable('monday.csv', 'Ticker,Wieviel,Desk\nALPHA,5,A');
  await page.getByLabel('Column 2, Wieviel, holds').selectOption('quantity');
  await page.getByText('1 position', { exact: true }).first().waitFor();

  await app.openTable('tuesday.csv', 'Ticker,Wieviel,Desk\nALPHA,5,A\nBETA,10,A');
  await page.getByText(/^tuesday\.csv: these columns/).waitFor();
  expect(await app.price()).toBe(1400);
  await button('Save run').click();
  expect((await savedRun(app)).result.warnings).toContainEqual(expect.stringMatching(/tuesday\.csv.*"Desk"/));
  expect(app.errors).toEqual([]);
});

windowTest('quotes are mapped once, and one ticker is picked', async (open) => {
  const app = await open();
  const { page, button } = app;
  await button('Calibrate').click();
  await button('From quotes').click();
  await app.openTable('monday.csv', 'Ticker,Days,Lvl,IV\nACME,30,95,0.2\nACME,30,105,0.2\nBOLT,30,50,0.3');
  await page.getByLabel('Column 3, Lvl, holds').selectOption('strike');
  await page.getByText(/Choose one of ACME, BOLT/).waitFor();
  await page.getByLabel('Ticker or root').fill('ACME');
  await page.getByLabel('Ticker or root').blur();
  await page.getByText('2 quotes in monday.csv.').waitFor();

  await app.openTable('tuesday.csv', 'Ticker,Days,Lvl,IV\nACME,29,95,0.2');
  await page.getByText('1 quote in tuesday.csv.').waitFor();
  expect(app.errors).toEqual([]);
});
