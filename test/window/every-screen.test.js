// A walk through every view, looking for what any of them could get wrong.
import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect, onTestFinished, vi } from 'vitest';
import { scratchPath } from '../support/cli.js';
import { openBook } from '../support/desk.js';
import { isElectron } from '../support/window.js';
import { windowTest } from '../support/window-tests.js';

const DIALOGS = ['Backups', 'Third-party licences'];
/** Short walks, each well within the time that a test has. */
const WALKS = [
  ['Market', ...DIALOGS],
  ['Price', 'Calibrate', 'History'],
  ['Note'],
  ['Compare'],
  ['Validate'],
  ['Book'],
];

/** Calls `look` on each view of these screens and dialogs. `Note` is the Price screen with a note on it. */
async function walk(app, places, look) {
  const { page, button, price } = app;
  if (places.includes('History')) {
    await price();
    await button('Save run').click();
    await button('Save').click();
  }
  // The desk that the app opens on would take minutes to shock.
  if (places.includes('Book')) await openBook(app);
  for (const screen of places.filter((place) => !DIALOGS.includes(place))) {
    if (screen === 'Note') {
      await app.loadExample('Seasoned worst-of note');
      await button('Fixings').waitFor();
    } else await page.getByRole('group', { name: 'Screens' }).getByRole('button', { name: screen }).click();
    // Only the screen's own tabs: those inside a view come and go with its result.
    const tabs = page.locator('main [role="group"]:has(> [aria-pressed])').first();
    const hasViews = !['Price', 'History'].includes(screen);
    if (hasViews) await tabs.waitFor();
    const views = hasViews ? await tabs.locator('> [aria-pressed]').allTextContents() : [];
    for (const view of views.length > 0 ? views : [undefined]) {
      if (view) await tabs.getByRole('button', { name: view, exact: true }).click();
      await page.waitForFunction(() => !document.querySelector('.stale, progress'), null, {
        polling: 200,
        timeout: 60_000,
      });
      // A note's form is long, and the same beside each view.
      await look(`${screen} ${view ?? ''}`, screen === 'Note' && view !== views[0] ? '.results' : 'html');
    }
  }
  for (const dialog of places.filter((place) => DIALOGS.includes(place))) {
    await button(dialog).click();
    await page.getByRole('dialog').locator('li, textarea').first().waitFor();
    await look(dialog);
    await page.keyboard.press('Escape');
  }
}

async function expectSound(open, places) {
  const log = scratchPath(onTestFinished, 'network.log');
  vi.stubEnv('RHOSCOPE_NETWORK_LOG', log);
  if (!isElectron) vi.stubEnv('NODE_OPTIONS', `--import=${new URL('../support/log-network.js', import.meta.url)}`);
  onTestFinished(() => vi.unstubAllEnvs());
  const app = await open();
  const { page } = app;
  const findings = [];
  await walk(app, places, async (where, part = 'html') => {
    for (const theme of ['dark', 'light']) {
      await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
      const axe = new AxeBuilder({ page })
        .setLegacyMode()
        .include(part)
        .exclude('.stale')
        .options({ resultTypes: ['violations'] });
      const { violations } = await (theme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
      findings.push(...violations.map(({ id, nodes }) => `${where}, ${theme}: ${id} at ${nodes[0].html}`));
    }
    if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
      findings.push(`${where}: too wide`);
  });
  expect([...findings, ...app.errors]).toEqual([]);

  expect(app.requests.filter((url) => !url.startsWith(page.url()) && !/^(data|blob):/.test(url))).toEqual([]);
  if (isElectron) return;
  expect(app.requests.length).toBeGreaterThan(20);
  // The service and its solvers, of which a sweep starts two. The one look-up is the server's own address.
  const lines = readFileSync(log, 'utf8').trim().split('\n');
  expect(lines.filter((line) => line === 'watching').length).toBeGreaterThanOrEqual(places.includes('Compare') ? 3 : 2);
  expect(lines.filter((line) => line !== 'watching')).toEqual(['lookup "127.0.0.1"']);
}

for (const places of WALKS)
  windowTest(`no axe finding in either theme, console error, or request beyond the app: ${places.join(', ')}`, (open) =>
    expectSound(open, places),
  );

windowTest('by keyboard alone: change an input that explains itself, save, and find the run', async (open) => {
  const { page, price, loadExample } = await open();
  const { keyboard } = page;
  const before = await price();
  const tabTo = async (selector, key = 'Tab') => {
    // More presses than there are controls would mean a trap.
    const controls = await page.locator('input, select, button, summary, [tabindex="0"]').count();
    for (
      let presses = 0;
      !(await page.locator(selector).evaluate((target) => target === document.activeElement));
      presses++
    ) {
      expect(presses, selector).toBeLessThan(controls);
      await keyboard.press(key);
    }
  };
  await tabTo('[name="market.model.regimes[0].correlation[0][1]"]');
  const explanation = await page.locator('.inputs').evaluate((panel) => getComputedStyle(panel, '::after').content);
  expect(explanation).toContain('from -1 to 1');
  await keyboard.type('0');
  expect(await price()).toBeLessThan(before);
  await tabTo('button:has-text("Save run")');
  await keyboard.press('Enter');
  await keyboard.type('Typed\n');
  await page.getByText('Saved as run 1.').waitFor();

  for (const example of ['Knock-in put with crash jumps', 'Quanto call, table 5.12', 'Five-asset basket put']) {
    await loadExample(example);
    expect(await page.locator('.inputs input:not([data-hint], [maxlength])').count(), example).toBe(0);
  }
  await tabTo('nav button:has-text("History")', 'Shift+Tab');
  await keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Typed' }).waitFor();
});
