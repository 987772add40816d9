// A table of rates to the curve of a currency, or of each that it names.
import { yearsUntil } from '../../dates/days.ts';
import { invalid } from '../../domain/failure.ts';
import { LIMITS, tooLarge } from '../../domain/limits.ts';
import { findName } from '../../market/market.ts';
import type { CurveTerms } from '../../market/schema.ts';
import { averageOf, curveOf } from '../../market/steps.ts';
import { listOf, unreadable } from '../faults.ts';
import { groupBy, median } from '../statistics.ts';
import { cellsOfTheDay, type CurveCells, findCurveCells, type RateCell } from './curve-cells.ts';
import {
  ahead,
  type CurveNode,
  fromDiscountFactors,
  fromParYields,
  fromSwapRates,
  fromZeroRates,
  type Quoted,
} from './curve-nodes.ts';
import { firstSaid, says } from './names.ts';
import { ask } from './questions.ts';
import { type Job, RATE_LABELS, RATES, type Rates, UNITS } from './request.ts';
import { type Column, holding, type Table } from './table.ts';
import { percentText, rateUnit, UNIT_SIZES } from './units.ts';
import { cellAt, checkTitleDate, faultAt, numbersIn, placeOf } from './values.ts';

const CURRENCIES = ['USD', 'EUR', 'GBP', 'JPY'] as const;
/** As the Treasury heads its table. */
const TREASURY = /\b3 Mo\b.*\b10 Yr\b/i;
/** A forward rate this far from both of its neighbours, or from the curve's level, is likelier to be a slip. */
const WILD_FORWARD = 0.03;

const currenciesOf = ({ market }: Job): string[] => [
  market.currency ?? '',
  ...(market.currencies ?? []).map(({ name }) => name),
];
const holderOf = ({ market }: Job, place: number): { rate: CurveTerms } => market.currencies?.[place - 1] ?? market;

/** By the place of the currency, the market's own being 0. */
function byCurrency(job: Job, cells: RateCell[], hinted: string | undefined): Map<number, RateCell[]> {
  const names = currenciesOf(job);
  const groups = groupBy(cells, ({ currency }) => currency.toUpperCase() || (hinted ?? ''));
  const [first] = groups.keys();
  // A market need not name its currency.
  const placeOfName = (name: string): number =>
    groups.size === 1 && (name === '' || (names[0] === '' && findName(names, name) < 0)) ? 0 : findName(names, name);
  if (job.currency !== undefined) {
    const place = names[0] === '' ? Math.max(0, findName(names, job.currency)) : findName(names, job.currency);
    if (place < 0) throw invalid('currency', `is ${job.currency}, which is not in the market. It has ${listOf(names)}`);
    const own = groups.size === 1 ? cells : groups.get(job.currency.toUpperCase());
    if (!own)
      throw unreadable(job.file, `has rates in ${listOf([...groups.keys()])}, and not ${job.currency}`, 'currency');
    if (groups.size === 1 && first && first !== job.currency.toUpperCase())
      job.warnings.push(`${job.file} names ${first}, but was read for ${job.currency}.`);
    return new Map([[place, own]]);
  }
  const strangers = [...groups.keys()].filter((name) => placeOfName(name) < 0);
  if (strangers.length === groups.size) {
    const choices = names[0] === '' ? strangers : names;
    ask(
      'currency',
      `${job.file} has rates in ${listOf(strangers)}, which the market does not name. Choose the currency to read it for.`,
      choices,
    );
  }
  if (strangers.length > 0) job.warnings.push(`${job.file}: not in the market, so left out: ${listOf(strangers)}.`);
  if (first === '' && names.length > 1)
    job.warnings.push(`${job.file} names no currency, and was read for the market's own.`);
  return new Map(
    [...groups].filter(([name]) => !strangers.includes(name)).map(([name, own]) => [placeOfName(name), own]),
  );
}

/** What a column of types says of every row, as in "Swap". */
function typesIn(table: Table, cells: RateCell[]): string {
  const types = holding(table, 'text').filter(({ name, index }) => index === 0 || firstSaid(name, ['type', 'name']));
  const rows = cells.map(({ row }) => row);
  for (const column of types) {
    const odd = rows.find(
      (row) => says(cellAt(table, row, column), 'otherRate') || /^fra$/i.test(`${cellAt(table, row, column)}`),
    );
    if (odd !== undefined)
      throw faultAt(placeOf(table, odd, column), `a curve cannot be built from "${cellAt(table, odd, column)}"`);
  }
  return [...new Set(types.flatMap((column) => rows.map((row) => cellAt(table, row, column))))].join(' ');
}

/** The heading speaks first, then the types of the rows, the titles and the file's name. */
function ratesOf(job: Job, table: Table, { heading, place, isAcross }: CurveCells, cells: RateCell[]): Rates {
  const kindIn = (text: string): Rates | undefined => firstSaid(text, ['discount', 'zero', 'swap', 'par']);
  const headed = kindIn(heading);
  if (job.rates) return job.rates;
  if (says(heading, 'otherRate'))
    throw unreadable(
      place,
      'is headed as none of zero rates, discount factors, par yields and overnight swap rates',
      'rates',
    );
  const around = [headed ? '' : typesIn(table, cells), table.titles, job.file];
  const told = kindIn(around.join(' '));
  // "SOFR" is only an index, whose zero rates these may be, and swaps have par rates too.
  const isOpen = headed === 'swap' ? !/swap|ois/i.test(heading) : headed === 'par' && told === 'swap';
  if (headed && !isOpen) return headed;
  const hinted = told ?? headed ?? (isAcross && TREASURY.test(heading) ? 'par' : undefined);
  const values = valuesIn(job, table, cells).map(({ value, mark }) => (mark ? NaN : value));
  const mayBeFactors = values.every((value) => value > 0 && value < 1.1) && values.some((value) => value > 0.8);
  if (!hinted || around.some((text) => says(text, 'otherRate')) || mayBeFactors !== (hinted === 'discount')) {
    const choices = RATES.map((rates): [string, string] => [rates, RATE_LABELS[rates]]);
    return ask('rates', `${place} does not say what kind of rates it holds. Choose the kind.`, choices);
  }
  job.warnings.push(
    `${place} was taken as ${RATE_LABELS[hinted].replace(/^[^T]/, (first) => first.toLowerCase())}, from the file's name, title or layout.`,
  );
  return hinted;
}

/** As they are written: `4%` is 0.04 and marked, and `4` is 4. */
function valuesIn(job: Job, table: Table, cells: RateCell[]): (Quoted & { mark?: number })[] {
  const byColumn = groupBy(
    cells.flatMap(({ row, columns }) => columns.map((column) => ({ row, column }))),
    ({ column }) => column,
  );
  const numbers = new Map<Column, Map<number, number>>();
  for (const [column, own] of byColumn)
    numbers.set(
      column,
      numbersIn(
        job,
        table,
        column,
        own.map(({ row }) => row),
      ),
    );
  return cells.flatMap(({ row, columns, term }) => {
    const value = columns.reduce((sum, column) => sum + (numbers.get(column)?.get(row) ?? NaN), 0) / columns.length;
    const text = String(cellAt(table, row, columns[0]));
    const mark = text.includes('%') ? 1 : /bps?$/i.test(text) ? UNIT_SIZES.bp : undefined;
    return Number.isNaN(value) ? [] : [{ place: placeOf(table, row, columns[0]), term, value, mark }];
  });
}

function quotesIn(job: Job, table: Table, found: CurveCells, cells: RateCell[], present: number | undefined): Quoted[] {
  const written = valuesIn(job, table, cells);
  const bare = written.filter(({ mark }) => mark === undefined);
  if (bare.length > 0 && bare.length < written.length && !job.unit)
    throw faultAt(bare[0].place, `${bare[0].value} has no unit, though other rates have`, 'unit');
  const stated = firstSaid(found.heading, UNITS) ?? firstSaid(table.titles, UNITS);
  const isUnitless = present === undefined || bare.length === 0;
  const unit = isUnitless
    ? (job.unit ?? 'decimal')
    : rateUnit(
        job,
        found.place,
        bare.map(({ value }) => value),
        stated,
        present,
      );
  return written.map(({ mark = UNIT_SIZES[unit], value, ...rest }) => ({
    ...rest,
    value: Number((value * mark).toPrecision(15)),
  }));
}

function checkForwards(job: Job, nodes: CurveNode[], curve: CurveTerms): void {
  const forwards = curveOf(curve, job.today).values;
  const steep = forwards.findIndex((forward) => !(Math.abs(forward) <= LIMITS.rate));
  if (steep >= 0) throw faultAt(nodes[steep].place, `this makes a forward rate beyond ${100 * LIMITS.rate}%`);
  const level = median(forwards);
  const wild = forwards.findIndex((forward) => Math.abs(forward - level) > WILD_FORWARD);
  if (wild >= 0)
    job.warnings.push(
      `${nodes[wild].place} makes a forward rate of ${percentText(forwards[wild])}, where most are near ${percentText(level)}. Check it.`,
    );
}

function replaceCurve(job: Job, place: number, nodes: CurveNode[]): void {
  if (nodes.length === 0) throw unreadable(job.file, 'has no rate after the valuation date', 'source');
  const holder = holderOf(job, place);
  const old = curveOf(holder.rate, job.today);
  holder.rate = { times: nodes.map(({ time }) => time), zeroRates: nodes.map(({ zeroRate }) => zeroRate) };
  checkForwards(job, nodes, holder.rate);
  const name = currenciesOf(job)[place];
  nodes.forEach(({ time, zeroRate }, k) => {
    const field = `${place > 0 ? `currencies[${place - 1}].` : ''}rate.zeroRates[${k}]`;
    const item = `${name ? `${name} zero` : 'Zero'} rate to ${typeof time === 'number' ? `${Number(time.toPrecision(4))}Y` : time}`;
    job.changes.push({
      field,
      item,
      before: averageOf(0, yearsUntil(time, job.today), old),
      after: zeroRate,
      isRatio: true,
    });
  });
  const { model } = job.market;
  if (place === 0 && model && 'regimes' in model && model.regimes.some(({ rate }) => rate !== undefined))
    job.warnings.push("Some of the model's regimes have a rate of their own, which is used in place of this curve.");
}

export function importCurves(job: Job, table: Table): void {
  const found = findCurveCells(job, table);
  const words = `${found.heading} ${table.titles}`;
  const hinted =
    [found.heading, table.titles, job.file].map((text) => firstSaid(text, CURRENCIES)).find(Boolean) ??
    (TREASURY.test(found.heading) ? 'USD' : undefined);
  for (const [place, all] of byCurrency(job, found.cells, hinted)) {
    const cells = cellsOfTheDay(job, all);
    if (cells.length > LIMITS.curveNodes) throw tooLarge(job.file, LIMITS.curveNodes, 'nodes in a curve');
    if (cells[0].day === undefined) checkTitleDate(job, table);
    const rates = ratesOf(job, table, found, cells);
    const unused = (['compounding', 'dayCount'] as const).find((setting) => job[setting] && rates !== 'zero');
    if (unused) throw invalid(unused, 'applies only to zero rates');
    const present = rates === 'discount' ? undefined : averageOf(0, 1, curveOf(holderOf(job, place).rate, job.today));
    const quotes = ahead(job, quotesIn(job, table, found, cells, present), rates === 'discount');
    const currency = currenciesOf(job)[place] || job.currency || cells[0].currency || (hinted ?? 'USD');
    const nodes = {
      zero: () => fromZeroRates(job, quotes, words),
      discount: () => fromDiscountFactors(job, quotes),
      par: () => fromParYields(job, quotes),
      swap: () => fromSwapRates(job, quotes, currency),
    }[rates]();
    replaceCurve(job, place, nodes);
  }
}
