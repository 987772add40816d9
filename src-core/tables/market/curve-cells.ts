// Where a table's rates stand: by tenor or date down a column, or by tenor along the header, for one day or many.
import { isoDate } from '../../dates/days.ts';
import type { Term } from '../../market/bootstrap.ts';
import { findName } from '../../market/market.ts';
import { isMissing } from '../cells.ts';
import { parseDate } from '../dates.ts';
import { listOf, unreadable } from '../faults.ts';
import { isCurrency, parseNumber } from '../numbers.ts';
import { groupBy } from '../statistics.ts';
import { roleOf } from '../vocabulary.ts';
import { firstSaid, says } from './names.ts';
import { type Job, RATES, TENOR_UNITS } from './request.ts';
import { type Column, contentOf, holding, type Table } from './table.ts';
import { isTenor, readTenor } from './tenors.ts';
import { tenorUnit } from './units.ts';
import {
  cellAt,
  chooseColumn,
  chooseDay,
  daysIn,
  faultAt,
  labelOf,
  leaveOutUnkeyed,
  numbersIn,
  placeOf,
} from './values.ts';

export interface RateCell {
  row: number;
  /** One, or a bid and an ask. */
  columns: Column[];
  term: Term;
  /** Empty where the table does not say. */
  currency: string;
  /** The day of its curve, in a table that says. */
  day?: number;
}

export interface CurveCells {
  cells: RateCell[];
  /** The words that head the rates. */
  heading: string;
  /** For messages. */
  place: string;
  isAcross: boolean;
}

type Labels = (row: number) => Pick<RateCell, 'currency' | 'day'>;

function labelsOf(job: Job, table: Table, dates: Column | undefined): { rows: number[]; labels: Labels } {
  const days = dates && daysIn(job, table, dates);
  const currencies = holding(table, 'text').find(
    (column) =>
      says(column.name, 'currency') || table.rows.every((row) => isCurrency(String(cellAt(table, row, column)))),
  );
  return {
    rows: table.rows.filter((row) => days?.has(row) ?? true),
    labels: (row) => ({ day: days?.get(row), currency: currencies ? String(cellAt(table, row, currencies)) : '' }),
  };
}

function cellsAcross(job: Job, table: Table, columns: Column[]): CurveCells {
  const place = `${job.file}, row ${table.layout.headerRows[0] + 1}`;
  const countIn = ({ name }: Column): number => parseNumber(name.replace(',', '.'), '.') ?? 0;
  const bare = columns.filter(({ name }) => !isTenor(name)).map(countIn);
  const unit =
    bare.length > 0 ? tenorUnit(job, place, table.columns[0].holds === 'date' ? '' : table.columns[0].name, bare) : 'Y';
  const others = holding(table, 'number').filter((column) => !columns.includes(column));
  if (others.length > 0)
    job.warnings.push(`${place}: not tenors, so left out: ${listOf(others.map((column) => labelOf(table, column)))}.`);
  const { rows, labels } = labelsOf(job, table, holding(table, 'date')[0]);
  const terms = columns.map((column) => readTenor(column.name) ?? { count: countIn(column), unit });
  const cells = rows
    .filter((row) => columns.some((column) => contentOf(cellAt(table, row, column)) === 'number'))
    .flatMap((row) => columns.map((column, k) => ({ row, columns: [column], term: terms[k], ...labels(row) })));
  return { cells, heading: table.columns.map(({ name }) => name).join(' '), place: job.file, isAcross: true };
}

function termsDown(job: Job, table: Table, column: Column): Map<number, Term> {
  if (column.holds === 'date') return daysIn(job, table, column);
  const terms = new Map<number, Term>();
  const bare = table.rows.filter((row) => contentOf(cellAt(table, row, column)) === 'number');
  if (bare.length > 0) {
    if (column.holds === 'tenor' && !job.tenorUnit)
      throw faultAt(placeOf(table, bare[0], column), 'this tenor has no unit', 'tenorUnit');
    const counts = numbersIn(job, table, column, bare);
    const unit = tenorUnit(job, `${job.file}, column "${labelOf(table, column)}"`, column.name, [...counts.values()]);
    for (const [row, count] of counts) terms.set(row, { count, unit });
  }
  for (const row of table.rows) {
    const cell = cellAt(table, row, column);
    const term =
      readTenor(cell) ?? (/^\d{4}-\d\d-\d\d$/.test(String(cell)) ? parseDate(cell, 'year-first') : undefined);
    if (term !== undefined) terms.set(row, term);
  }
  leaveOutUnkeyed(job, table, column, terms, 'a tenor');
  return terms;
}

/** Each is the columns of one curve, with its currency or its day if its heading is that. */
function rateColumns(job: Job, table: Table, all: Column[]): (Pick<RateCell, 'columns'> & Partial<RateCell>)[] {
  if (job.column === undefined && all.length > 1) {
    const currencies = [job.market.currency ?? '', ...(job.market.currencies ?? [])];
    if (all.every(({ name }) => name && (isCurrency(name) || findName(currencies, name) >= 0)))
      return all.map((column) => ({ columns: [column], currency: column.name }));
    if (all.every(({ name }) => /^\d{4}-\d\d-\d\d$/.test(name) && contentOf(name) === 'date'))
      return all.map((column) => ({ columns: [column], day: parseDate(column.name, 'year-first') }));
  }
  const usable = all.filter(
    ({ name }) => !says(name, 'otherRate') && (says(name, 'discount') || roleOf(name) !== 'other'),
  );
  const sides = (['bid', 'ask'] as const).map((side) => usable.filter(({ name }) => says(name, side)));
  const single = usable.filter((column) => !sides.flat().includes(column));
  const kinds = (job.rates ? [job.rates] : (['discount', 'zero', 'swap', 'par'] as const)).map((rates) =>
    single.filter(({ name }) => says(name, rates)),
  );
  const unkinded = single.filter(({ name }) => !firstSaid(name, RATES));
  const preferred = [
    ...kinds,
    unkinded.filter(({ name }) => says(name, 'mid')),
    unkinded.filter(({ name }) => says(name, 'rate')),
  ];
  if (job.column === undefined && preferred.flat().length === 0 && sides.every(({ length }) => length === 1)) {
    job.warnings.push(`${job.file}: the rates are midway between the bids and the asks.`);
    return [{ columns: sides.flat() }];
  }
  return [{ columns: [chooseColumn(job, table, 'rates', all, ...preferred, all.length === 1 ? all : [])] }];
}

function cellsDown(job: Job, table: Table): CurveCells {
  const [numbers, dates] = [holding(table, 'number'), holding(table, 'date')];
  const spans = numbers.filter(
    ({ name }) => firstSaid(name, ['term', ...TENOR_UNITS]) && !firstSaid(name, ['rate', 'percent', ...RATES]),
  );
  const tenors = holding(table, 'tenor').at(0) ?? spans.at(0);
  const distinct = (column: Column): number =>
    new Set(table.rows.map((row) => cellAt(table, row, column)).filter((cell) => !isMissing(cell))).size;
  const ends = dates.filter((column) => !says(column.name, 'asOf') && !/start|settle/i.test(column.name));
  // Beside tenors, a date is a maturity if each tenor has its own.
  const maturities =
    ends.find(({ name }) => says(name, 'term')) ??
    ends.findLast(
      (column) =>
        !tenors ||
        (distinct(column) > 1 && distinct(column) === distinct(tenors) && distinct(column) > table.rows.length / 2),
    );
  const key = maturities ?? tenors ?? (numbers.length > 1 && !says(numbers[0].name, 'rate') ? numbers[0] : undefined);
  if (!key) throw unreadable(job.file, 'has no column of tenors or dates for its rates', 'source');
  const curves = rateColumns(
    job,
    table,
    numbers.filter((column) => column !== key && !spans.includes(column)),
  );
  const isQuoted = job.rates
    ? job.rates === 'par' || job.rates === 'swap'
    : !firstSaid(curves[0].columns[0].name, ['zero', 'discount']);
  const terms = termsDown(job, table, isQuoted && tenors ? tenors : key);
  const { rows, labels } = labelsOf(
    job,
    table,
    dates.find((column) => column !== maturities && !says(column.name, 'term') && !/start|settle/i.test(column.name)),
  );
  const cells = curves.flatMap((curve) =>
    rows.flatMap((row) => {
      const term = terms.get(row);
      return term === undefined ? [] : [{ row, term, ...labels(row), ...curve }];
    }),
  );
  const [column] = curves[0].columns;
  return {
    cells,
    heading: column.name,
    place: curves.length > 1 ? job.file : `${job.file}, column "${labelOf(table, column)}"`,
    isAcross: false,
  };
}

export function findCurveCells(job: Job, table: Table): CurveCells {
  const across = table.columns.filter(
    ({ name, holds }) => holds !== 'text' && ['tenor', 'number'].includes(contentOf(name)),
  );
  if (across.length > 1 && job.column !== undefined)
    throw unreadable(job.file, 'has a column for each tenor, so there is none to choose', 'column');
  const found = across.length > 1 ? cellsAcross(job, table, across) : cellsDown(job, table);
  if (found.cells.length === 0) throw unreadable(job.file, 'has no rate with a tenor or a date', 'source');
  return found;
}

/** Of a history of curves, those of one day. */
export function cellsOfTheDay(job: Job, cells: RateCell[]): RateCell[] {
  const byDay = groupBy(cells, ({ day }) => day);
  const days = [...byDay.keys()].filter((day) => day !== undefined);
  if (days.length > 0) return byDay.get(chooseDay(job, days, 'curve')) ?? [];
  if (job.date) throw unreadable(job.file, `is not a history of curves, so has none for ${job.date}`, 'date');
  const [first] = cells;
  const ends = cells.map(({ term }) => (typeof term === 'number' ? term : Infinity));
  if (typeof first.term === 'number' && ends.every((day) => day <= job.today))
    throw unreadable(
      job.file,
      `holds past rates, not a curve: none of its dates is after ${isoDate(job.today)}`,
      'source',
    );
  return cells;
}
