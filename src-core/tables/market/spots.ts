// Spots by name, down a column or along a row, or from one day of a history.
import { isoDate } from '../../dates/days.ts';
import { listOf, unreadable } from '../faults.ts';
import { roleOf } from '../vocabulary.ts';
import { readCloses } from './closes.ts';
import { firstSaid, says } from './names.ts';
import type { Job } from './request.ts';
import { type Column, contentOf, holding, type Table } from './table.ts';
import { byUnderlying, checkCurrency, findNameColumn } from './underlyings.ts';
import { cellAt, checkTitleDate, chooseColumn, chooseDay, daysIn, faultAt, numbersIn, placeOf } from './values.ts';

/** Just short of a three-for-two split. */
const FAR = 1.45;

export const isFarFrom = (price: number, other: number): boolean => Math.max(price / other, other / price) > FAR;

function spotsInHistory(job: Job, table: Table): Map<number, number> {
  const spots = new Map<number, number>();
  for (const [place, { points }] of readCloses(job, table)) {
    const days = points.map(({ moment }) => moment);
    const day = chooseDay(job, days, `price of ${job.market.underlyings[place].name}`);
    spots.set(place, points[days.indexOf(day)].value);
  }
  return spots;
}

function priceColumn(job: Job, table: Table, names: Column): Column {
  const all = holding(table, 'number').filter((column) => column !== names);
  const usable = all.filter(({ name }) => !firstSaid(name, ['percent', 'yield', 'dividend', 'vol']));
  const ranked = (['close', 'price'] as const).map((role) => usable.filter(({ name }) => roleOf(name) === role));
  const spots = usable.filter(({ name }) => says(name, 'spot') && !['bar', 'other'].includes(roleOf(name)));
  return chooseColumn(
    job,
    table,
    'spots',
    all,
    spots,
    ...ranked,
    all.length === 1 ? usable.filter(({ name }) => roleOf(name) === 'unknown') : [],
  );
}

/** The one price in the cells that a name has. */
function spotIn(job: Job, table: Table, cells: [row: number, column: Column][]): number | undefined {
  let spot: number | undefined;
  for (const [row, column] of cells) {
    const [value, place] = [numbersIn(job, table, column, [row]).get(row), placeOf(table, row, column)];
    if (value === undefined) continue;
    if (value <= 0 || says(cellAt(table, row, column), 'percent'))
      throw faultAt(place, `"${cellAt(table, row, column)}" is not a price`);
    if ((spot ?? value) !== value) throw faultAt(place, `the same name already has a spot of ${spot}`);
    spot = value;
  }
  return spot;
}

function spotsByName(job: Job, table: Table, names: Column | undefined, rows: number[]): Map<number, number> {
  const prices = names && priceColumn(job, table, names);
  const cells: [number, Column][] = prices
    ? rows.map((row) => [row, prices])
    : holding(table, 'number').flatMap((column) => rows.map((row): [number, Column] => [row, column]));
  const spots = new Map<number, number>();
  for (const [place, own] of byUnderlying(job, cells, ([row, { name }]) =>
    names ? String(cellAt(table, row, names)) : name,
  )) {
    if (names) for (const [row] of own) checkCurrency(job, table, row, place);
    const spot = spotIn(job, table, own);
    if (spot !== undefined) spots.set(place, spot);
  }
  return spots;
}

const pricedRows = (table: Table): number[] =>
  table.rows.filter((row) => table.grid.rows[row].some((cell) => contentOf(cell) === 'number'));

/** One bare column, with a price for each underlying. */
export function spotsInOrder(job: Job, table: Table): Map<number, number> | undefined {
  const rows = pricedRows(table);
  const filled = table.columns.filter(({ holds }) => holds !== 'empty');
  const names = job.market.underlyings.map(({ name }) => name);
  if (filled.length > 1 || filled[0]?.holds !== 'number' || job.underlying || job.placeOf(filled[0].name) >= 0)
    return undefined;
  // A cell that is no price would move every later one to the wrong name.
  const stray = table.rows.find((row) => !rows.includes(row));
  if (stray !== undefined)
    throw faultAt(placeOf(table, stray, filled[0]), `"${cellAt(table, stray, filled[0])}" is not a price`);
  if (rows.length !== names.length)
    throw unreadable(
      job.file,
      `has ${rows.length} prices and no names, but the market has ${names.length}: ${listOf(names)}`,
      'source',
    );
  if (names.length > 1) job.warnings.push(`${job.file} has no names, so its prices are taken in the market's order.`);
  return new Map(rows.map((row, place) => [place, spotIn(job, table, [[row, filled[0]]]) ?? NaN]));
}

export function readSpots(job: Job, table: Table): Map<number, number> {
  const rows = pricedRows(table);
  const dates = holding(table, 'date').find(({ name }) => !firstSaid(name, ['exDate', 'otherDate']));
  const names = findNameColumn(job, table) ?? (dates || rows.length === 1 ? undefined : holding(table, 'text')[0]);
  if (!dates) {
    if (job.date) throw unreadable(job.file, `is not a history, so has no prices for ${job.date}`, 'date');
    checkTitleDate(job, table);
    return spotsByName(job, table, names, rows);
  }
  if (!names || job.date || new Set(rows.map((row) => cellAt(table, row, names))).size < rows.length)
    return spotsInHistory(job, table);
  const others = [...new Set(daysIn(job, table, dates).values())].filter((day) => day !== job.today);
  if (others.length > 0)
    job.warnings.push(
      `${job.file} has prices of ${listOf(others.map(isoDate))}, but the valuation date is ${job.market.valuationDate}.`,
    );
  return spotsByName(job, table, names, rows);
}

export function importSpots(job: Job, table: Table): void {
  const spots = readSpots(job, table);
  if (spots.size === 0) throw unreadable(job.file, "has no price for any of the market's underlyings", 'source');
  for (const [place, after] of spots) {
    const one = job.market.underlyings[place];
    const [before, field] = [one.spot, `underlyings[${place}].spot`];
    if (before === after) continue;
    if (isFarFrom(after, before))
      job.warnings.push(`${one.name} moves from ${before} to ${after}. Check its unit and currency.`);
    job.changes.push({ field, item: `${one.name} spot`, before, after, isRatio: false });
    one.spot = after;
  }
  const kept = job.market.underlyings.filter((_, place) => !spots.has(place)).map(({ name }) => name);
  if (kept.length > 0 && job.underlying === undefined)
    job.warnings.push(`${job.file} has no price for these, which keep their spots: ${listOf(kept)}.`);
}
