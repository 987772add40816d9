// A schedule or a history of dividends, which takes the place of an underlying's dividends to come.
import { dayAt, DAYS_A_YEAR, isoDate } from '../../dates/days.ts';
import { counted } from '../../domain/words.ts';
import { unreadable } from '../faults.ts';
import { groupBy } from '../statistics.ts';
import { firstSaid, type Meaning, says } from './names.ts';
import { type Payout, project } from './projection.ts';
import { ask } from './questions.ts';
import { type Job, UNITS } from './request.ts';
import { type Column, holding, type Table } from './table.ts';
import { byUnderlying, checkCurrency, findNameColumn, soleUnderlying } from './underlyings.ts';
import { askUnit, UNIT_SIZES } from './units.ts';
import { cellAt, chooseColumn, daysIn, faultAt, labelOf, leaveOut, numbersIn, placeOf } from './values.ts';

const PROJECTED_YEARS = 5;
/** Of the spot, in a year. More is likelier to be cents, or another currency. */
const HIGH_YIELD = 0.15;

function exDateColumn(job: Job, table: Table): Column {
  const all = holding(table, 'date');
  const chosen =
    all.find(({ index }) => index + 1 === table.grid.settings.dateColumn) ??
    all.find(({ name }) => says(name, 'exDate'));
  if (chosen) return chosen;
  const plain = all.filter(({ name }) => !firstSaid(name, ['otherDate', 'asOf']));
  if (plain.length !== 1) {
    const choices = all.map((column): [string, string] => [String(column.index + 1), labelOf(table, column)]);
    ask(
      'dateColumn',
      `${job.file} has no column of ex-dates, on which the price drops. Choose one to stand for them.`,
      choices,
    );
  }
  job.warnings.push(`${job.file}: the dates in column "${labelOf(table, plain[0])}" were taken as ex-dates.`);
  return plain[0];
}

function amountColumn(job: Job, table: Table): Column {
  const all = holding(table, 'number');
  const usable = all.filter(({ name }) => !firstSaid(name, ['yield', 'notCash']));
  const named = usable.filter(({ name }) => firstSaid(name, ['dividend', 'amount', 'proportion']));
  const unadjusted = named.filter(({ name }) => !says(name, 'adjusted'));
  return chooseColumn(job, table, 'dividends', all, unadjusted, named, all.length === 1 ? usable : []);
}

/** What 1 in the column is of the price; undefined for cash. */
function proportionUnit(job: Job, table: Table, column: Column, byRow: Map<number, number>): number | undefined {
  const values = [...byRow.values()];
  const unit = job.unit ?? firstSaid(column.name, UNITS);
  const place = `${job.file}, column "${labelOf(table, column)}"`;
  const isPlain = [...byRow.keys()].every((row) => !says(cellAt(table, row, column), 'percent'));
  // A workbook keeps 2% as 0.02, under any heading.
  const isDoubtful = unit
    ? table.grid.encoding === 'xlsx' && values.every((value) => value < 0.1)
    : says(column.name, 'proportion');
  if (!job.unit && isPlain && isDoubtful && values.length > 0) askUnit(place, values[0]);
  if (!unit && says(column.name, 'minorUnit'))
    job.warnings.push(`${place} may be in cents or pence. It was taken to be in the same unit as the spot.`);
  return unit && UNIT_SIZES[unit];
}

function readPayouts(
  job: Job,
  table: Table,
  place: number,
  column: Column,
  days: [row: number, day: number][],
): Payout[] {
  const { name, spot } = job.market.underlyings[place];
  const types = holding(table, 'text').filter((one) => says(one.name, 'type'));
  const isMarked = (row: number, meaning: Meaning): boolean =>
    types.some((one) => says(cellAt(table, row, one), meaning));
  const rows = days.map(([row]) => row);
  const others = rows.filter((row) => isMarked(row, 'notCash'));
  if (others.length > 0) leaveOut(job, table, types[0], others, 'a cash dividend');
  const values = numbersIn(
    job,
    table,
    column,
    rows.filter((row) => !isMarked(row, 'notCash')),
  );
  const unit = proportionUnit(job, table, column, values);
  const payouts = new Map<string, Payout>();
  for (const [row, day] of days) {
    const value = values.get(row);
    if (!value) continue;
    checkCurrency(job, table, row, place);
    const scale = says(cellAt(table, row, column), 'percent') ? 1 : unit;
    const payout = {
      day,
      size: value * (scale ?? 1),
      isProportion: scale !== undefined,
      isSpecial: isMarked(row, 'special'),
    };
    const [at, key] = [placeOf(table, row, column), JSON.stringify(payout)];
    if (value < 0) throw faultAt(at, 'a dividend cannot be negative');
    if (payout.size >= (payout.isProportion ? 1 : day > job.today ? spot : Infinity))
      throw faultAt(at, `the dividend is not below ${name}'s spot of ${spot}`);
    if (payouts.has(key)) job.warnings.push(`${at} repeats an earlier row, and was counted once.`);
    payouts.set(key, payout);
  }
  if (payouts.size === 0) throw unreadable(job.file, `has no dividends of ${name}`, 'source');
  return [...payouts.values()].sort((a, b) => a.day - b.day);
}

/** A table that is mostly of the past is a history. */
function toCome(job: Job, name: string, listed: Payout[]): Payout[] {
  const declared = listed.filter(({ day }) => day > job.today);
  const past = listed.length - declared.length;
  const years = job.projectYears ?? (past > declared.length ? PROJECTED_YEARS : 0);
  if (years > 0) return [...declared, ...project(job, name, listed, years)].sort((a, b) => a.day - b.day);
  if (past > 0)
    job.warnings.push(`${job.file}: ${counted(past, 'dividend')} of ${name} on or before the valuation date left out.`);
  return declared;
}

function replaceDividends(job: Job, place: number, payouts: Payout[]): void {
  const one = job.market.underlyings[place];
  const old = (one.dividends ?? []).map(({ date, amount, proportion }) => ({
    day: dayAt(date, job.today),
    size: amount ?? proportion ?? 0,
    isProportion: amount === undefined,
  }));
  const all = [...old.filter(({ day }) => day > job.today), ...payouts].sort((a, b) => a.day - b.day);
  const isNew = new Set<object>(payouts);
  for (const same of groupBy(all, ({ day, isProportion }) => `${day} ${isProportion}`).values()) {
    const [before, after] = [false, true].map((side) =>
      same.filter((item) => isNew.has(item) === side).reduce<number | null>((sum, { size }) => (sum ?? 0) + size, null),
    );
    const item = `${one.name} dividend on ${isoDate(same[0].day)}`;
    if (same.filter((each) => isNew.has(each)).length > 1) job.warnings.push(`${item} is the sum of several rows.`);
    if (before !== after)
      job.changes.push({
        field: `underlyings[${place}].dividends`,
        item,
        before,
        after,
        isRatio: same[0].isProportion,
      });
  }
  one.dividends = [
    ...(one.dividends ?? []).filter((_, k) => old[k].day <= job.today),
    ...payouts.map(({ day, size, isProportion }) => ({
      date: isoDate(day),
      ...(isProportion ? { proportion: size } : { amount: size }),
    })),
  ];
  const yearly = payouts
    .filter(({ day }) => day <= job.today + DAYS_A_YEAR)
    .reduce((sum, { size, isProportion }) => sum + (isProportion ? size : size / one.spot), 0);
  if (yearly > HIGH_YIELD)
    job.warnings.push(
      `${one.name} would pay ${Math.round(100 * yearly)}% of its spot within a year. Check the unit and the currency.`,
    );
  if (one.dividendYield)
    job.warnings.push(`${one.name} also has a dividend yield, which counts on top of these dividends.`);
}

export function importDividends(job: Job, table: Table): void {
  const days = [...daysIn(job, table, exDateColumn(job, table))];
  const names = findNameColumn(job, table);
  const across = holding(table, 'number');
  const take = (place: number, column: Column, own: typeof days): void =>
    replaceDividends(
      job,
      place,
      toCome(job, job.market.underlyings[place].name, readPayouts(job, table, place, column, own)),
    );
  if (!names && job.column === undefined && across.some(({ name }) => job.placeOf(name) >= 0)) {
    for (const [place, [column]] of byUnderlying(job, across, ({ name }) => name))
      take(
        place,
        column,
        days.filter(([row]) => cellAt(table, row, column) !== ''),
      );
    return;
  }
  const column = amountColumn(job, table);
  if (!names) return take(soleUnderlying(job, `${table.titles} ${column.name}`), column, days);
  for (const [place, own] of byUnderlying(job, days, ([row]) => String(cellAt(table, row, names))))
    take(place, column, own);
}
