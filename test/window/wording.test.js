// What is typed means what an analyst means, and what is said back is in the analyst's words.
import { expect } from 'vitest';
import { BOOK_CSV, MARKET } from '../support/day.js';
import { goTo, openBook, openMarket, savedRun } from '../support/desk.js';
import { windowTest } from '../support/window-tests.js';

windowTest('a strike or barrier in percent is of the spot, and no other amount takes a percent sign', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await app.loadExample('Knock-in put with crash jumps');
  await field('market.underlyings[0].spot').fill('250');
  await field('contract.payoff.strike').fill('100%');
  await field('contract.barrier.level').fill('80 %');
  await page.getByText('Strike is 100% of the spot: 250.').waitFor();
  await button('Save run').click();
  expect((await savedRun(app)).request.contract).toMatchObject({ payoff: { strike: 250 }, barrier: { level: 200 } });
  await field('contract.barrier.rebate').fill('5%');
  await page.getByText('Rebate cannot be a percentage.').waitFor();

  await app.loadExample('Basket put, calm and crisis');
  for (const [name, text] of Object.entries({
    'market.underlyings[0].spot': '100',
    'market.underlyings[1].spot': '60',
    'contract.payoff.weights[0]': '25%',
    'contract.payoff.weights[1]': '0.75',
    'contract.payoff.strike': '110%',
  }))
    await field(name).fill(text);
  await page.getByText('Strike is 110% of the basket: 77.').waitFor();
  await button('Compare').click();
  await button('Sweep').click();
  const axis = page.getByRole('group', { name: 'Vary', exact: true });
  await axis.getByRole('combobox').selectOption('contract.payoff.strike');
  await axis.getByLabel('From', { exact: true }).fill('90%');
  await axis.getByLabel('To', { exact: true }).fill('120%');
  await button('Save run').click();
  expect((await savedRun(app)).request.sweeps[0].axes[0]).toMatchObject({ from: 63, to: 84 });

  await openBook(app);
  await page.getByLabel('underlying1, row 1').fill('BETA');
  await page.getByLabel('strike, row 1').fill('110%');
  await page.keyboard.press('Tab');
  expect(await page.getByLabel('strike, row 1').inputValue()).toBe('99');
  await app.openTable('percent.csv', BOOK_CSV.replace(',95,', ',100%,'));
  await page.getByText('strike must be a number, not "100%"').waitFor();
  expect(app.errors).toEqual([]);
});

windowTest('faults go by the names on screen and can be dismissed, and scenarios follow the market', async (open) => {
  const app = await open();
  const { page, button } = app;
  const withRegimes = (...names) => ({
    ...MARKET,
    model: { ...MARKET.model, regimes: MARKET.model.regimes.map((regime, k) => ({ ...regime, name: names[k] })) },
  });
  await openBook(app, withRegimes('Quiet', 'Wild'));
  await goTo(app, 'Market');
  const expectFault = async (label, text, message) => {
    const field = page.getByLabel(label, { exact: true });
    const before = await field.inputValue();
    await field.fill(text);
    await expect.poll(() => page.getByRole('alert').allInnerTexts()).toEqual([message]);
    const isMarked = (await field.getAttribute('aria-invalid')) === 'true';
    await field.fill(before);
    return isMarked;
  };
  for (const fault of [
    ['Spot of BETA', '-5', 'Spot of BETA must be above 0.'],
    ['Spot of ALPHA', '100%', 'Spot of ALPHA cannot be a percentage.'],
    ['Wild vol of BETA', '900', 'Wild vol of BETA must be between 0% and 500%.'],
    ['Quiet correlation', '2', 'Quiet correlation must be at most 1.'],
  ])
    expect(await expectFault(...fault)).toBe(true);

  await openMarket(app, {});
  await button('Dismiss').click();
  await goTo(app, 'Book');
  await page.evaluate(() => navigator.clipboard.writeText('not\na book'));
  await page.keyboard.press('ControlOrMeta+v');
  await page.getByText('is not a book').waitFor();
  await button('Dismiss').click();
  await app.price();
  expect(await page.getByRole('alert').count()).toBe(0);
  for (const row of [3, 2]) await button(`Remove row ${row}`).click();
  await page.getByText('1 position', { exact: true }).waitFor();

  await button('Scenarios').click();
  const names = () => page.getByLabel(/^Name of scenario/).evaluateAll((fields) => fields.map(({ value }) => value));
  expect(await names()).toEqual(['Crash', 'Correlation to one', 'Decorrelation', 'Switch to Quiet', 'Switch to Wild']);
  await app.price();
  expect(await page.getByRole('region', { name: 'Result' }).getByRole('status').allInnerTexts()).not.toContainEqual(
    expect.stringContaining('Correlation to one'),
  );
  await expectFault(
    'Spot (%), scenario 1',
    'GAMMA 5',
    'Spot shock in Crash (GAMMA) is not an underlying of the market.',
  );
  await page.getByLabel('Days on, scenario 5').fill('7');
  await openMarket(app, withRegimes('Low', 'High'));
  await page.getByLabel('High vol of BETA').waitFor();
  await goTo(app, 'Book');
  await expect.poll(async () => (await names()).slice(3)).toEqual(['Switch to Low', 'Switch to High']);
  expect(await page.getByLabel('Days on, scenario 5').inputValue()).toBe('7');
  expect(app.errors).toEqual([]);
});

windowTest('the smile of a spread counts the gaps of each line, and no two ticks read the same', async (open) => {
  const app = await open();
  const { page, button, field } = app;
  await page.evaluate(() => {
    const canvas = globalThis.CanvasRenderingContext2D.prototype;
    const { fillText, clearRect } = canvas;
    canvas.clearRect = function (...area) {
      globalThis.drawn = [];
      clearRect.apply(this, area);
    };
    canvas.fillText = function (text, ...place) {
      if (this.textAlign === 'right') (globalThis.drawn ??= []).push(text);
      fillText.call(this, text, ...place);
    };
  });
  await app.loadExample('Basket put, calm and crisis');
  await field('payoff').selectOption('spread');
  await field('contract.payoff.strike').fill('5');
  await button('Compare').click();
  await button('Smile').click();
  await app.chartsDrawn();
  await page.getByRole('button', { name: /^Copy the numbers/ }).click();
  await page.getByText('Copied.').waitFor();
  const rows = (await page.evaluate(() => navigator.clipboard.readText())).split(/\r?\n/).map((row) => row.split('\t'));
  const gapsOf = (line) => rows.filter(([name, , vol]) => name === line && !vol).length;
  expect([gapsOf('Calm'), gapsOf('Crisis')]).toEqual([0, 21]);
  expect(await page.getByText('no value').allInnerTexts()).toEqual([
    'Crisis: 21 of 21 points have no value. More than one vol gives this price.',
  ]);
  const ticks = await page.evaluate(() => globalThis.drawn);
  expect(ticks.length).toBeGreaterThan(3);
  expect(ticks).toEqual([...new Set(ticks)]);
  expect(app.errors).toEqual([]);
});
