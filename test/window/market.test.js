// The one market, and a trade's way between the screens that use it.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { price, risk } from '../../src-core/index.ts';
import { goTo, savedRun } from '../support/desk.js';
import { expectWithin } from '../support/pricing.js';
import { windowTest } from '../support/window-tests.js';

async function pasteInto({ page }, label, text) {
  await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
  await page.getByLabel(label, { exact: true }).press('ControlOrMeta+v');
}

const exported = async ({ downloaded, button }) =>
  JSON.parse(readFileSync(await downloaded(() => button('Export').click()), 'utf8'));

windowTest('a market is typed and pasted, prices a trade, and outlives an example and a restart', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await goTo(app, 'Market');
  await pasteInto(app, 'Rate, time of node 1', 'Tenor\tRate\r\n6M\t5%\r\n2Y\t4,5\r\n1Y\t4\r\n10Y\t4\r\n');
  await page.getByRole('alert').getByText('Rate, time of node 3 must be after 2Y, the time before it.').waitFor();
  expect(await field('market.rate.times[2]').getAttribute('aria-invalid')).toBe('true');
  await button('Remove Rate node 3').click();
  await pasteInto(app, 'Name of underlying 5', 'EURUSD\t1.2\nELMO\t50\t1');
  await button('Dividends, term vols and fixings').click();
  await page.getByLabel('Which underlying').selectOption('ELMO');
  await pasteInto(app, 'Ex-date of ELMO dividend 1', '15/09/2026\t1.5\n03/03/2027\t2%');
  await button('Remove every ELMO dividend').click();
  await button('Undo').click();
  const market = await exported(app);
  expect(market.rate).toEqual({ times: [0.5, 2, 10], zeroRates: [0.05, 0.045, 0.04] });
  expect(market.underlyings.slice(4)).toEqual([
    { name: 'EURUSD', spot: 1.2 },
    {
      name: 'ELMO',
      spot: 50,
      dividendYield: 0.01,
      dividends: [
        { date: '2026-09-15', amount: 1.5 },
        { date: '2027-03-03', proportion: 0.02 },
      ],
    },
  ]);

  await button('Copy the numbers of Forward of ELMO').click();
  await page.getByText('Copied.').waitFor();
  const [, forward] = /2026-09-15\t(\S+)/.exec(await page.evaluate(() => navigator.clipboard.readText()));
  expectWithin(Number(forward), 50 * Math.exp((0.04 * 77) / 365) - 1.5, 1e-5);
  await button('Store the market').click();
  await page.getByText(/^Stored Sample market/).waitFor();

  await goTo(app, 'Price');
  await field('payoff').selectOption('vanilla');
  await field('contract.underlyings[0]').selectOption('ELMO');
  await field('contract.maturity').fill('9M');
  const own = await app.price();
  const contract = {
    underlyings: ['ELMO'],
    payoff: { type: 'vanilla', option: 'put', strike: 50 },
    maturity: '2027-03-30',
  };
  expectWithin(own, price({ contract, market }).price, 2e-3);
  await page.getByText('Every Greek').click();
  await page
    .getByRole('region', { name: 'Greeks with error bars' })
    .getByRole('rowheader', { name: /ividends/ })
    .waitFor();

  await app.loadExample('Exchange option, table 4.3');
  expectWithin(await app.price(), 18.1883, 2e-4);
  await field('market.underlyings[0].spot').fill('101');
  await page.reload();
  await page.getByText('Temporary market:').waitFor();
  await goTo(app, 'Market');
  expect(await exported(app)).toEqual(market);
  await goTo(app, 'Price');
  await button('Back to my market').click();
  expect(await app.price()).toBe(own);

  // To the book and back, as a flat row and as a whole contract.
  await goTo(app, 'Book');
  await button('New book').click();
  await goTo(app, 'Price');
  await field('model').selectOption('constant');
  await field('contract.underlyings[0]').selectOption('ACME');
  await field('contract.currency').selectOption('EUR');
  await field('contract.initialLevels[0]').fill('98');
  await field('exercise').selectOption('bermudan');
  const saved = async () => {
    await button('Save run').click();
    return savedRun(app);
  };
  const roundTrip = async (row) => {
    const before = await saved();
    await button('Add to book').click();
    await button('Add').click();
    await field('contract.maturity').fill('2Y');
    await goTo(app, 'Book');
    await button(`Open row ${row} in Price`).click();
    expect((await saved()).request).toEqual(before.request);
    return before.result.price;
  };
  const listed = await roundTrip(1);
  await field('contract.exercise.dates.form').selectOption('Rule');
  await page.getByLabel('First exercise date').fill('1M');
  await page.getByLabel('Last exercise date').fill('9M');
  await page.getByLabel('Calendar of the exercise dates').fill('TARGET');
  const ruled = await roundTrip(2);

  await goTo(app, 'Book');
  await button('Scenarios').click();
  await button('Scenario').click();
  await page.getByLabel('Curves (points), scenario 1').fill('USD 6M 1');
  await page.getByLabel('FX (%), scenario 1').fill('EUR -5');
  const { request, result } = await saved();
  expect(request.book.map((row) => 'contract' in row)).toEqual([false, true]);
  expectWithin(result.value, 1.2 * (listed + ruled), 1e-4);
  const scenarios = [{ name: 'Both', rates: { USD: { 0.5: 0.01 } }, fx: { EUR: -0.05 } }];
  expectWithin(result.scenarios[0].pnl, risk({ ...request, scenarios }).scenarios[0].pnl, 1e-4);
  expect(app.errors).toEqual([]);
});
