import { expect } from 'vitest';
import { noteOutlook } from '../../src-core/index.ts';
import { DATED_PRESETS } from '../../src-renderer/trade/dated-presets.ts';
import { goTo, savedRun } from '../support/desk.js';
import { expectWithin } from '../support/pricing.js';
import { windowTest } from '../support/window-tests.js';

windowTest('a note: its triggers, its par coupon, edited rows, and the way to the book and back', async (open) => {
  const app = await open();
  const { page, field, button } = app;
  const { name, request } = DATED_PRESETS[1];
  const cellsOf = (row) => page.getByRole('row', { name: row }).getByRole('cell').allInnerTexts();
  await app.loadExample(name);
  // BOLT is at 92 of 108, and the next call is at 98%.
  await page.getByRole('heading', { name: 'The worst is at 85.2% of initial' }).waitFor();
  expect(await cellsOf(/^Autocall 2026/)).toEqual(['2026-07-15', '98.0', '+15.0']);

  await button('Chances and coupon').click();
  await page.getByLabel('Solve the coupon for a price of').fill('97%');
  await page.getByRole('rowheader', { name: /price of 97 / }).waitFor();
  const { parCoupon } = noteOutlook({ ...request, method: { paths: 16_384 }, price: 97, correlationShifts: [] });
  expectWithin(parseFloat((await cellsOf(/price of 97 /))[0]), 100 * parCoupon.value, 0.06);
  await button('Fixings').click();

  const call = field('contract.payoff.schedule[3].autocall');
  await call.fill('91');
  await field('contract.terms.stepDown').fill('3');
  expect(await call.inputValue()).toBe('94%');
  await button('Undo').click();
  await expect.poll(() => call.inputValue()).toBe('91');
  const paid = field('contract.payoff.schedule[4].paid');
  await paid.fill('2027-01-04');
  await page.getByText('Payment of date 5 is before its date, 2027-01-15.').waitFor();
  expect(await paid.getAttribute('aria-invalid')).toBe('true');
  await paid.fill('');

  const saved = () =>
    button('Save run')
      .click()
      .then(() => savedRun(app));
  const { contract } = (await saved()).request;
  expect(contract.payoff.schedule[3].autocall).toBe(0.91);
  await button('Add to book').click();
  await button('Add').click();
  await field('contract.terms.coupon').fill('1');
  await goTo(app, 'Book');
  await page.getByLabel('Find trades').fill('T013');
  await button('Open row 13 in Price').click();
  await field('method.tolerance').fill('0.25');
  expect((await saved()).request.contract).toEqual(contract);
  expect(app.errors).toEqual([]);
});
