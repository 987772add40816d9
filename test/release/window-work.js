// An analyst's work in the release's window, which leaves every kind of stored document and unsaved draft.
import { setTimeout as pause } from 'node:timers/promises';
import { MARKET, PAIRS_MARKET, WHOLE_BOOK_CSV } from './inputs.js';

const openJson = ({ page }, label, content) =>
  page
    .getByLabel(label)
    .setInputFiles({ name: 'file.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(content)) });

async function saveRun({ page, button }, name) {
  await button('Save run').click();
  await page.getByRole('dialog').getByLabel('Name').fill(name);
  await button('Save').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

async function store({ page, button }, kind, name) {
  await page.getByLabel(`Name of the ${kind}`, { exact: true }).fill(name);
  await button(`Store the ${kind}`).click();
  await page.getByText(`Stored ${name}.`).waitFor();
}

async function typeTrade(app) {
  const { page, button, field } = app;
  await app.loadExample('Knock-in put with crash jumps');
  await app.price();
  await saveRun(app, 'Saved in the window');
  await field('contract.payoff.strike').fill('93.5');
  await field('contract.barrier.level').fill('71.5');
  await field('market.rate').fill('4.25');
  await field('model.regimes[1].vols[0]').fill('37.5');
  const figure = await app.price();

  await button('Compare').click();
  await button('Pin this model').click();
  await button('Sweep').click();
  const axis = page.getByRole('group', { name: 'Vary', exact: true });
  await axis.getByLabel('Points').fill('3');
  await axis.getByLabel('From', { exact: true }).fill('7M');
  await button('Models').click();
  return [
    { draft: 'trade', screens: ['Price'], figure, shows: ['93.5', '71.5', '4.25', '37.5', 'Crisis'] },
    { draft: 'compare', screens: ['Compare'], shows: ['Pinned 1', '7M'] },
  ];
}

async function prepareFits(app, files) {
  const { page, button, field } = app;
  await button('Calibrate').click();
  await app.openTable('closes.csv', files['prices.csv']);
  await field('model').selectOption('regime-correlation');
  await page.getByLabel('From', { exact: true }).fill('2029-01-09');
  await page.getByText(/from 2029-01-09/).waitFor();
  await button('Fit the model').click();
  await page.getByLabel('Name of the calibration').fill('Fitted in the window');
  await button('Save calibration').click();
  await page.getByText(/^Saved as calibration/).waitFor();

  await button('From quotes').click();
  await app.openTable('chain.csv', files['quotes.csv']);
  await page.getByLabel('Within (% of forward)').fill('17.5');
  await field('jumps').selectOption({ label: 'Jumps' });
  return [
    { draft: 'prices', screens: ['Calibrate'], shows: ['closes.csv', '2029-01-09', 'Regimes of correlation only'] },
    { draft: 'quotes', screens: ['Calibrate'], shows: ['chain.csv', '20 quotes', '17.5', 'Jumps'] },
  ];
}

async function keepBooks(app, files) {
  const { page, button } = app;
  const screens = ['Book', 'Market'];
  await button('Book').click();
  const underlyings = [{ name: 'ALPHA', spot: 98.75 }, MARKET.underlyings[1]];
  await openJson(app, 'Open market…', { ...PAIRS_MARKET, underlyings });
  await page.getByLabel('Spot of BETA').waitFor();
  await store(app, 'market', 'Moving correlation');
  await openJson(app, 'Open market…', files['later.json']);
  await page.getByLabel('Vol of BETA in regime 2').waitFor();
  await store(app, 'market', 'Tuesday close');
  await app.openTable('whole.csv', WHOLE_BOOK_CSV);
  await page.getByLabel('note, row 1', { exact: true }).waitFor();
  await store(app, 'book', 'Whole desk');

  await app.openTable('quiet.csv', files['book.csv']);
  await page.getByText('3 positions', { exact: true }).waitFor();
  await page.getByLabel('strike, row 1').fill('96.25');
  await page.keyboard.press('Tab');
  await page.getByLabel('Spot of BETA').fill('91.75');
  await page.getByLabel('Name of the book', { exact: true }).fill('Unsaved desk');
  const figure = await app.price();

  await button('Scenarios').click();
  await openJson(app, 'Open scenarios…', files['scenarios.json']);
  await page.getByLabel('Name of scenario 3').waitFor({ state: 'detached' });
  await store(app, 'scenarios', 'Committee');
  await page.getByLabel('Name of scenario 2').fill('Half typed');
  await page.getByLabel('Spot (%), scenario 2').fill('BETA -12.5');
  await button('Ladders and grids').click();
  await page.getByRole('group', { name: 'Across' }).getByLabel('Plus or minus').last().fill('13.5');
  await button('Value at risk').click();
  await page.getByLabel('Scenarios from').selectOption('historical');
  await page.getByLabel('Level', { exact: true }).fill('97.5');
  await app.openTable('replay.csv', files['prices.csv']);
  await page.getByText(/prices of ALPHA/).waitFor();
  await button('Trades').click();
  return [
    { draft: 'book', screens, figure, shows: ['Floor', 'Switch', 'Hedge', '96.25'] },
    {
      draft: 'risk',
      screens,
      shows: ['Unsaved desk', '91.75', 'Stressed', 'Half typed', 'BETA -12.5', '13.5', '97.5'],
    },
    { draft: 'riskPrices', screens, shows: ['replay.csv', 'prices of ALPHA'] },
    { document: 'Committee', screens, shows: ['Crash', 'A week on'] },
    { document: 'Whole desk', screens, shows: ['Knock-out', 'Dual', 'Listed', '2030-04-15; 2030-07-15'] },
    { document: 'Moving correlation', screens, shows: ['98.75', '2030-01-15'] },
    { document: 'Tuesday close', screens, shows: ['2030-01-22', '3.2', 'Stressed'] },
  ];
}

/** For each draft and document: what a later window must show of it, and on which screens that may be. */
export async function workInWindow(app, files) {
  const left = [...(await typeTrade(app)), ...(await prepareFits(app, files)), ...(await keepBooks(app, files))];
  await app.button('History').click();
  await app.page.getByRole('button', { name: /^American/ }).click();
  await app.page.getByRole('heading', { name: 'American', exact: true }).waitFor();
  await app.button('Delete').click();
  await app.button('Switch to the dark theme').click();
  // Drafts are written after a pause in the typing.
  await pause(2000);
  return left;
}
