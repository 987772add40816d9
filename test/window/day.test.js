// The whole of a morning, from yesterday's saved state to the report.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { risk } from '../../src-core/index.ts';
import { goTo, openMarket, savedRun } from '../support/desk.js';
import { CLOSES, DESK, EVE } from '../support/note-desk.js';
import { hasPoppler, textOf } from '../support/pdf.js';
import { windowTest } from '../support/window-tests.js';

async function yesterday(open) {
  const app = await open();
  const { page, button, call } = app;
  await call('documents.save', { kind: 'book', name: 'Desk', content: DESK });
  await openMarket(app, EVE);
  await page.getByLabel('Spot of BETA').waitFor();
  await goTo(app, 'Book');
  await page.getByLabel('Open a stored book').selectOption('Desk');
  await page.getByText('5 positions', { exact: true }).waitFor();
  await button('Today').click();
  await page.getByText('Settings: value at risk').click();
  await page.getByLabel('Paths', { exact: true }).fill('100');
  await page.getByLabel('Add a limit').selectOption('Value');
  await page.getByLabel('Least Value', { exact: true }).fill('5000');
  await button('Run the day').click();
  await page.getByText('Saved as run 1.').waitFor();
  await app.close();
  const again = await open();
  await again.page.evaluate((text) => navigator.clipboard.writeText(text), CLOSES);
  return again;
}

async function expectReport({ call, errors }, path) {
  const { request, result } = await call('runs.get', { id: 2 });
  expect(request.market.underlyings.map(({ spot }) => spot)).toEqual([104, 58]);
  expect(result.value).toBeCloseTo(risk({ book: DESK, market: request.market }).value, 1);
  expect(await call('documents.list', { kind: 'market' })).toEqual(['close (2030-04-12)', 'close (2030-04-15)']);
  const pdf = readFileSync(path);
  expect(pdf.toString('latin1', 0, 5)).toBe('%PDF-');
  if (hasPoppler) expect(textOf(pdf)).toMatch(/2030-04-15, Desk.*Limit breached.*P&L since 2030-04-12.*Knocked in/);
  expect(errors).toEqual([]);
}

windowTest('the whole day takes six actions, and History then charts it', async (open) => {
  const app = await yesterday(open);
  const { page, button } = app;
  await goTo(app, 'Book');
  await button('Next day…').click();
  await page.keyboard.press('ControlOrMeta+v');
  await page.getByRole('row', { name: 'BETA 72 58' }).waitFor();
  await button('Roll').click();
  await button('Run the day').click();
  await expectReport(app, await app.downloaded(() => button('Report as PDF').click()));

  await goTo(app, 'History');
  await page.getByLabel('Compare 2030-04-12, Desk').check();
  await page.getByRole('heading', { name: '2030-04-12, Desk against 2030-04-15, Desk' }).waitFor();
  await page.getByRole('combobox', { name: 'Show' }).selectOption('Desk');
  await page.getByText('The figures of Desk').click();
  await expect.poll(() => page.getByRole('rowheader').allInnerTexts()).toEqual(['2030-04-12', '2030-04-15']);
});

windowTest('the whole day by keyboard alone', async (open) => {
  const app = await yesterday(open);
  const { page, button } = app;
  const reach = async (target) => {
    await expect.poll(() => target.isEnabled()).toBe(true);
    for (let presses = 0; !(await target.evaluate((one) => one === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press('Tab');
    }
  };
  const press = (target) => reach(target).then(() => page.keyboard.press('Enter'));
  await press(button('Book'));
  await press(button('Next day…'));
  await page.keyboard.press('ControlOrMeta+v');
  await press(button('Roll'));
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await press(button('Run the day'));
  await expectReport(app, await app.downloaded(() => press(button('Report as PDF'))));
});

windowTest('the grid: keys, a paste at the cursor, one undo, an appended file, groups and a pair', async (open) => {
  const app = await open();
  const { page, button, call } = app;
  const { keyboard } = page;
  const cell = (name) => page.getByLabel(name, { exact: true });
  await openMarket(app, EVE);
  await page.getByLabel('Spot of BETA').waitFor();
  await call('documents.save', { kind: 'book', name: 'Desk', content: DESK.slice(2) });
  await goTo(app, 'Book');
  await page.getByLabel('Open a stored book').selectOption('Desk');
  await page.getByText('3 positions', { exact: true }).waitFor();

  await cell('quantity, row 1').selectText();
  await keyboard.type('11\n12');
  // A result that arrives, and moves the grid, leaves the cell alone.
  await app.price();
  await keyboard.press('Tab');
  await keyboard.type('Rates');
  await keyboard.press('ArrowDown');
  await keyboard.press('ArrowLeft');
  await page.evaluate(() => navigator.clipboard.writeText('13\tCash\n'));
  await keyboard.press('ControlOrMeta+v');
  const typed = () =>
    Promise.all([1, 2, 3].flatMap((row) => ['quantity', 'desk'].map((key) => cell(`${key}, row ${row}`).inputValue())));
  await expect.poll(typed).toEqual(['11', 'Hedges', '12', 'Rates', '13', 'Cash']);
  for (let step = 0; step < 2; step++) await keyboard.press('ControlOrMeta+z');
  await expect.poll(typed).toEqual(['11', 'Hedges', '12', 'Hedges', '7', '']);

  await page.getByLabel('Append the next file').check();
  await app.openTable('more.csv', `type,underlying1,quantity,desk\n${'holding,ALPHA,1,Bulk\n'.repeat(2000)}`);
  await page.getByText('2003 positions', { exact: true }).waitFor();
  await cell('id, row 1').press('ControlOrMeta+ArrowDown');
  await expect.poll(() => page.evaluate(() => document.activeElement.ariaLabel)).toBe('id, row 2003');
  expect(await page.getByRole('grid').getByRole('row').count()).toBeLessThan(200);
  await page.getByLabel('Group by').selectOption('label:desk');
  await page.getByLabel('Subtotals only').check();
  await page.getByRole('row', { name: /^Bulk \(2000\) 198,000.00 198,000.00/ }).waitFor();

  await button('By pair').click();
  await page.getByRole('button', { name: 'List the trades on ALPHA / BETA' }).click();
  await page.getByRole('row', { name: /^Total \(1\)/ }).waitFor();
  expect(await cell('id, row 2').inputValue()).toBe('Spread');
  expect(app.errors).toEqual([]);
});

windowTest('a premium is solved for, a back-test is saved, and the worst move becomes a scenario', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await field('contract.payoff.strike').fill('90');
  const premium = await app.price();
  await page.getByText(/% of the basket; implied vol of ACME/).waitFor();
  await field('contract.payoff.strike').fill('100');
  await app.price();
  await page.getByLabel('Premium to solve from').fill(String(premium));
  await button('Solve').click();
  expect(Number((await page.locator('[data-solved]').innerText()).replace('Strike', ''))).toBeCloseTo(90, 3);

  await openMarket(app, EVE);
  await page.getByLabel('Spot of BETA').waitFor();
  await goTo(app, 'Book');
  await app.openTable('long.csv', 'type,underlying1,quantity\nholding,ALPHA,100\n');
  await page.getByText('1 position', { exact: true }).waitFor();
  await button('Back-test').click();
  await button('Use a simulated sample').click();
  await button('Run the back-test').click();
  const shown = await page.locator('output[aria-busy="false"]').textContent();
  await button('Save run').click();
  expect(shown).toContain(`${(await savedRun(app)).result.exceptions} exceptions`);

  await button('Reverse stress').click();
  await button('Find the worst move').click();
  const worst = await app.price();
  expect(worst).toBeCloseTo(9900 * Math.expm1(-3 * 0.2 * Math.sqrt(10 / 252)), -1);
  await button('Add to scenarios').click();
  await button('Scenarios').click();
  await page.getByRole('heading', { name: 'P&L by scenario' }).waitFor();
  expect(await page.getByLabel('Name of scenario 1', { exact: true }).inputValue()).toMatch(/stress/i);
  expect(app.errors).toEqual([]);
});
