// What a run's report holds, and that as one printable HTML page.
import { columnBands, escapeHtml, htmlPage, tableHtml } from '../analysis/html.ts';
import { inCurrency } from '../analysis/money.ts';
import type { Daily } from '../day/answers.ts';
import { breachText, headlinesOf, type Headline } from '../day/tabulate.ts';
import { capitalised } from '../risk/tabulate.ts';
import { barChart, histogramChart } from './bar-charts.ts';
import { withoutBlankColumns, type Table } from './kind.ts';
import { summaryOf, tablesOf, warningsOf, type SavedRun } from './kinds.ts';
import { leavesOf } from './leaves.ts';
import { marketTables } from './market-tables.ts';
import { factsOf } from './sheets.ts';
import { tradeTable } from './trade-tables.ts';

/** A book or a history can have many thousands, which belong in the workbook. */
const MOST_ROWS = 600;
const MOST_COLUMNS = 8;
const WARNINGS_IN_FRONT = 4;

/** All but the tables make the first page. */
export interface Report {
  title: string;
  lines: string[];
  breaches: string[];
  headlines: Headline[];
  charts: { title: string; svg: string }[];
  warnings: string[];
  tables: Table[];
}

function chartsOf({ currency, scenarios, valueAtRisk, change, greeks }: Daily): Report['charts'] {
  const bars = (title: string, all: [string, number][] = [], unit?: string): Report['charts'] =>
    all.length > 0 ? [{ title: inCurrency(title, currency, unit), svg: barChart(all) }] : [];
  const steps = change?.steps.map(({ step, change: size, cash }): [string, number] => [capitalised(step), size + cash]);
  return [
    ...bars(`P&L since ${change?.since}, by cause`, steps),
    ...bars(
      'P&L by scenario',
      scenarios.map(({ name, pnl }) => [name, pnl]),
    ),
    {
      title: inCurrency(`P&L in ${valueAtRisk.scenarioCount} scenarios of value at risk`, currency),
      svg: histogramChart(valueAtRisk),
    },
    ...bars(
      'Cash delta',
      greeks?.byUnderlying.map(({ name, cashDelta }) => [name, cashDelta]),
    ),
    ...bars(
      'Vega',
      greeks?.byUnderlying.map(({ name, vega }) => [name, vega / 100]),
      'per vol pt',
    ),
  ].slice(0, 4);
}

function inputTables({ request, result }: SavedRun): Table[] {
  if ('book' in request)
    return [
      tradeTable(request, 'positions' in result && 'isComplete' in result ? result.positions : undefined),
      ...marketTables(request.market),
    ];
  const leaves = [...leavesOf(request)].map(([field, value]) => [field, String(value ?? '')]);
  return [{ title: 'Inputs', rows: [['Input', 'Value'], ...leaves], labels: 2 }];
}

function shortened({ title, rows, labels }: Table): Table[] {
  const count = rows.length - 1;
  const cut = count > MOST_ROWS ? ` (the first ${MOST_ROWS} of ${count}; the other exports have them all)` : '';
  return columnBands(rows.slice(0, MOST_ROWS + 1), MOST_COLUMNS).map((band, k) => ({
    title: k > 0 ? `${title}, continued` : title + cut,
    rows: band,
    labels: k > 0 ? 1 : labels,
  }));
}

export function reportOf(run: SavedRun): Report {
  const day = run.kind === 'daily' ? run.result : undefined;
  const warnings = warningsOf(run);
  const isLong = day && warnings.length > WARNINGS_IN_FRONT;
  const inputs = inputTables(run);
  // A day's report gives each position once, among the trades, and leaves the long tables of Greeks to the workbook.
  const results = tablesOf(run).filter(({ isDetail }) => !(day && isDetail));
  const all = isLong ? [{ title: 'Warnings', rows: [['Warning'], ...warnings.map((one) => [one])], labels: 1 }] : [];
  return {
    title: run.name,
    lines: [
      summaryOf(run),
      ...factsOf(run).flatMap(([label, text]) =>
        ['Name', 'Kind', 'Warning'].includes(label) ? [] : `${label}: ${text}`,
      ),
    ],
    breaches: day?.breaches.map(breachText) ?? [],
    headlines: day ? headlinesOf(day) : [],
    charts: day ? chartsOf(day) : [],
    warnings: isLong
      ? [...warnings.slice(0, WARNINGS_IN_FRONT - 1), `All ${warnings.length} warnings are on the next page.`]
      : warnings,
    tables: [...all, ...results, ...inputs].map(withoutBlankColumns).flatMap(shortened),
  };
}

export function reportHtml({ title, lines, breaches, headlines, charts, warnings, tables }: Report): string {
  const tag = (name: string, text: string, style = ''): string =>
    `<${name}${style && ` class="${style}"`}>${escapeHtml(text)}</${name}>`;
  const tiles = headlines.map(
    ({ label, amount, note }) => `<div>${tag('p', label)}${tag('strong', amount)}${tag('p', note, 'muted')}</div>`,
  );
  const figures = charts.map((chart) => `<figure>${tag('figcaption', chart.title)}${chart.svg}</figure>`);
  return htmlPage(title, [
    ...lines.map((line) => tag('p', line, 'muted')),
    ...breaches.map((text) => tag('p', text, 'breach')),
    ...(tiles.length > 0 ? [`<div class="tiles">${tiles.join('')}</div>`] : []),
    ...warnings.map((text) => tag('p', `Warning: ${text}`, 'warning')),
    ...(figures.length > 0 ? [`<div class="charts">${figures.join('')}</div>`] : []),
    ...tables.map((table) => `${tag('h2', table.title)}\n${tableHtml(table.rows, table.labels)}`),
  ]);
}
