// What the release stored opens whole in the window. These tests look for what a user would see, wherever it is put.
import { expect } from 'vitest';
import { windowTest } from '../support/window-tests.js';
import { recorded } from './replay.js';
import { CALIBRATIONS, copyDatabase, RUNS } from './stored.js';

const WORK = recorded('window.json');
const SOON = { timeout: 30_000 };
/** The recorded trade and book are valued to under 0.005, and shown to the digits that this supports. */
const SHOWN_WITHIN = 0.02;

/** A stored figure that each kind of run shows as text. The other kinds are charts. */
const FIGURES = {
  price: ({ price }) => price,
  crossCheck: ({ engines }) => engines[0].price,
  compare: ({ models }) => models[1].result.price,
  convergence: ({ quantities }) => quantities[0].values[0],
  validate: ({ tables }) => tables[0].rows[0].ours,
  risk: ({ value }) => value,
  riskGrid: ({ value }) => value,
  valueAtRisk: ({ expectedShortfall }) => expectedShortfall,
};

/** The text on screen, with what its fields hold and without the choices that are not chosen. */
const textOn = (page) =>
  page.locator('main').evaluate((main) => {
    const texts = [];
    const walker = main.ownerDocument.createTreeWalker(main);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const holder = node.data === undefined ? node : node.parentElement;
      if (!holder.checkVisibility() || holder.closest('option')) continue;
      if (node.nodeName === '#text') texts.push(node.data);
      else if (node.matches?.('select')) texts.push(node.selectedOptions[0]?.text);
      else if (node.matches?.('input, textarea')) texts.push(node.value);
    }
    return texts.join(' ').replace(/\s+/g, ' ');
  });

/** Whether some number in the text is the figure, rounded to three digits or more. */
const hasFigure = (text, figure) =>
  (text.replaceAll('−', '-').match(/-?\d+\.\d+(e-?\d+)?/g) ?? []).some((shown) => {
    const digits = shown.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
    return digits >= 3 && Number(shown) === Number(figure.toPrecision(digits));
  });

const screenButton = (page, name) =>
  page.getByRole('group', { name: 'Screens' }).getByRole('button', { name, exact: true });

const pick = (page, list, name) => page.getByRole('list', { name: list }).getByText(name, { exact: true }).click();

/** Goes round the views of those screens that there are, until `isFound` says so. */
async function search(page, screens, isFound) {
  const round = async () => {
    for (const screen of screens) {
      if ((await screenButton(page, screen).count()) === 0) continue;
      await screenButton(page, screen).click();
      if (await isFound()) return true;
      for (const view of await page.locator('main [role="group"] > [aria-pressed]').allTextContents()) {
        const tab = page.locator('main').getByRole('button', { name: view, exact: true }).first();
        if ((await tab.count()) === 0) continue;
        await tab.click();
        await page.waitForTimeout(200);
        if (await isFound()) return true;
      }
    }
    return false;
  };
  for (let rounds = 0; rounds < 4; rounds++) if (await round()) return true;
  return false;
}

async function missingFrom(page, { screens, shows }) {
  let missing = shows;
  await search(page, screens, async () => {
    const text = await textOn(page);
    missing = missing.filter((part) => !text.includes(part));
    return missing.length === 0;
  });
  return missing;
}

windowTest('every unsaved draft is back on screen, and every stored document opens', async (open, db) => {
  copyDatabase(db);
  const app = await open();
  const { page } = app;
  await expect.poll(() => page.locator('html').getAttribute('data-theme'), SOON).toBe('dark');
  for (const { draft, screens, figure } of WORK.filter((work) => work.figure)) {
    await screenButton(page, screens[0]).click();
    expect(Math.abs((await app.price()) - figure), draft).toBeLessThan(SHOWN_WITHIN);
  }
  for (const work of WORK.filter(({ draft }) => draft)) expect(await missingFrom(page, work), work.draft).toEqual([]);

  for (const work of WORK.filter(({ document }) => document)) {
    const shelf = page.locator(`main select:has(option:text-is("${work.document}"))`).first();
    expect(await search(page, work.screens, () => shelf.isVisible()), work.document).toBe(true);
    await shelf.selectOption({ label: work.document });
    expect(await missingFrom(page, work), work.document).toEqual([]);
  }
  expect(app.errors).toEqual([]);
});

windowTest('every run shows its stored result, and reopens', async (open, db) => {
  copyDatabase(db);
  const app = await open();
  const { page, button } = app;
  const results = page.locator('main .results');
  for (const { kind, name, result, price, error_estimate, is_deleted } of RUNS) {
    await screenButton(page, 'History').click();
    await page.getByLabel('Which runs').selectOption(is_deleted ? 'deleted' : 'all');
    await pick(page, 'Saved runs', name);
    await page.getByRole('heading', { name, exact: true }).waitFor();
    if (kind in FIGURES) expect(hasFigure(await results.innerText(), FIGURES[kind](result)), name).toBe(true);
    else await app.chartsDrawn();

    await button('Reopen').click();
    await page.getByLabel('Which runs').waitFor({ state: 'detached' });
    if (['price', 'risk', 'riskGrid'].includes(kind))
      expect(Math.abs((await app.price()) - price), name).toBeLessThan(SHOWN_WITHIN + error_estimate);
    expect(await page.getByRole('alert').allTextContents(), name).toEqual([]);
  }
  expect(app.errors).toEqual([]);
});

windowTest('every calibration shows its fit', async (open, db) => {
  copyDatabase(db);
  const app = await open();
  const { page, button } = app;
  const results = page.locator('main .results');
  await screenButton(page, 'Calibrate').click();
  await button('Saved').click();
  for (const { name, fit } of CALIBRATIONS) {
    await pick(page, 'Saved calibrations', name);
    const [{ value }] = fit.parameters;
    const isShown = (text) => hasFigure(text, value) || hasFigure(text, 100 * value);
    await expect.poll(async () => isShown(await results.innerText()), { ...SOON, message: name }).toBe(true);
  }
  expect(app.errors).toEqual([]);
});
