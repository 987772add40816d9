// From several chains and a history to the user's market.
import { expect } from 'vitest';
import { goTo } from '../support/desk.js';
import { chainsOf, historyOf, knownMarket } from '../support/known-market.js';
import { windowTest } from '../support/window-tests.js';

const KNOWN = knownMarket(2, 1);
const csv = (name, rows) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(rows.map((row) => row.join()).join('\n')),
});

function files() {
  const chains = chainsOf(KNOWN, { maturities: [0.25, 0.5] }).slice(0, 2);
  const { prices } = historyOf(KNOWN, 300, 1);
  return [
    ...chains.map(({ name, table }, i) =>
      csv(`${name}.csv`, [
        ['years', 'strike', 'type', 'bid', 'ask', 'spot'],
        ...table.quotes.map(({ maturity, strike, type, bid, ask }) => [
          maturity,
          strike.toFixed(2),
          type,
          bid,
          ask,
          KNOWN.underlyings[i].spot,
        ]),
      ]),
    ),
    csv('closes.csv', [['A', 'B'], ...prices[0].map((close, day) => [close, prices[1][day]])]),
  ];
}

windowTest('chains and a history are dropped in together, fitted, marked, and made the market', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await goTo(app, 'Calibrate');
  await button('Whole market').click();
  await page.locator('input[type="file"]:not([accept])').setInputFiles(files());
  await page.getByText('Give the day of the quotes.').waitFor();
  await page.getByText(/301 prices of A/).waitFor();
  await page.getByLabel('Day of the quotes').fill(KNOWN.valuationDate);
  await field('regimes').selectOption('2');
  await page.getByLabel('Rate (%)').fill('4');
  await button('Fit the model').click();
  await page
    .getByRole('heading', { name: /2 names in 2 regimes.*RMSE 0\.0\d vol points/ })
    .waitFor({ timeout: 200_000 });
  await page.getByLabel('Mark correlations by').fill('0.5');
  await button('Make this the market').click();

  await goTo(app, 'Market');
  expect(await page.getByLabel('Spot of B').inputValue()).toBe('100');
  const marked = Number(await field('market.model.regimes[0].correlation').inputValue());
  expect(Math.abs(marked - 0.5 - KNOWN.model.regimes[0].correlation)).toBeLessThan(0.2);
  expect(app.errors).toEqual([]);
});
