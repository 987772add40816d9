// The PDFs that Chromium really makes, read back word by word.
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { risk, riskGrid } from '../../src-core/index.ts';
import { builtInScenarios } from '../../src-core/risk/built-in-scenarios.ts';
import { exampleBook, exampleMarket } from '../../src-core/risk/examples.ts';
import { hasPoppler, overlapsIn, pagesOf, textOf } from '../support/pdf.js';
import { windowTest } from '../support/window-tests.js';
import { isElectron } from '../support/window.js';

if (!hasPoppler && process.env.RHOSCOPE_REQUIRE_WINDOW) throw new Error('pdftotext is missing: install poppler-utils.');

const LONG_ID = 'EQD-2026-WORST-OF-PUT-ACME-BOLT-CLIENT-PENSION-FUND-0001234';
const market = exampleMarket();
const book = exampleBook()
  .filter(({ exercise, barrier }) => !exercise && !barrier)
  .map((row) => (row.id === 'Worst-of' ? { ...row, id: LONG_ID } : row));

/** In a browser, Playwright stands in for the print dialog only. */
async function printed({ page, downloaded }, act) {
  if (isElectron) return readFileSync(await downloaded(act));
  await page.evaluate(() => Object.assign(globalThis, { isAsked: false, print: () => (globalThis.isAsked = true) }));
  await act();
  await page.waitForFunction(() => globalThis.isAsked);
  const pdf = await page.pdf({ preferCSSPageSize: true, printBackground: true });
  await page.getByRole('heading', { name: 'Rhoscope' }).waitFor();
  return pdf;
}

function expectLegible(pdf, phrases) {
  const pages = pagesOf(pdf);
  expect(overlapsIn(pages)).toEqual([]);
  expect(pages.flatMap(({ width, words }) => words.filter(({ right }) => right > width))).toEqual([]);
  // Chromium shrinks every page to fit whatever spills over the side, which leaves the first one narrow.
  const [{ width, words }] = pages;
  expect(Math.max(...words.map(({ right }) => right))).toBeGreaterThan(0.8 * width);
  const text = textOf(pdf);
  for (const phrase of phrases) expect(text).toContain(phrase);
}

describe.skipIf(!hasPoppler)('a book on four underlyings', () => {
  windowTest('prints with no text on top of other text, and none lost', async (open) => {
    const app = await open();
    const { page, button, call } = app;
    const save = (name, kind, request, run) => call('runs.save', { name, kind, request, result: run(request) });
    const asPdf = () => page.getByLabel('Export', { exact: true }).selectOption('pdf');
    const request = { book, market, greeks: true, scenarios: builtInScenarios(market) };
    const moved = {
      ...market,
      rate: 0.04,
      underlyings: market.underlyings.map((one) => ({ ...one, spot: one.spot * 1.01 })),
    };
    const values = Array.from({ length: 41 }, (_, k) => (k - 20) / 100);
    const axes = [
      { shock: 'spot', values },
      { shock: 'vol', values: [0, 0.1] },
    ];
    await save('Wide', 'riskGrid', { book: book.slice(0, 2), market, axes }, riskGrid);
    await save('Before', 'risk', { ...request, market: moved }, risk);
    await save('After', 'risk', request, risk);

    await button('History').click();
    await app.chartsDrawn();
    expectLegible(await printed(app, asPdf), ['Greeks by trade', 'Spot of EURUSD 1.1', 'Stressed vol of CRUX (%) 46']);

    const html = await app.downloaded(() => page.getByLabel('Export', { exact: true }).selectOption('html'));
    if (!isElectron) {
      const sheet = await page.context().newPage();
      await sheet.setContent(readFileSync(html, 'utf8'));
      expectLegible(await sheet.pdf({ format: 'A4' }), ['Greeks by trade', '0.01)', 'Market on 2026-06-30', 'EURUSD']);
      await sheet.close();
    }

    await page.getByLabel('Compare Before').check();
    expectLegible(await printed(app, () => button('PDF').click()), ['Rate (%) 4 3.5', 'What changed the value']);

    await page.getByLabel('Search runs').fill('Wide');
    await page.getByRole('heading', { name: 'Wide' }).waitFor();
    await page.getByText('The figures').click();
    expectLegible(await printed(app, asPdf), ['-20%', '+20%']);
    expect(app.errors).toEqual([]);
  });
});
