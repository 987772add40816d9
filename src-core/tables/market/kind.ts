// Which part of a market a table holds.
import { LIMITS } from '../../domain/limits.ts';
import { findName } from '../../market/market.ts';
import { isSpeltDate, parseDate, parseNumericDate } from '../dates.ts';
import { unreadable } from '../faults.ts';
import { findQuoteHeader } from '../quote-columns.ts';
import { looksLikeReturns } from '../notices.ts';
import { parseNumber } from '../numbers.ts';
import { countOf, median, steps } from '../statistics.ts';
import { roleOf } from '../vocabulary.ts';
import { firstSaid, type Meaning, says } from './names.ts';
import { ask } from './questions.ts';
import { type Job, type Kind, KIND_LABELS, KINDS, RATES, TENOR_UNITS } from './request.ts';
import { type Column, contentOf, holding, type Table } from './table.ts';
import { isTenor } from './tenors.ts';
import { findNameColumn } from './underlyings.ts';
import { cellAt } from './values.ts';

const CONTENTS: Record<Kind, string> = {
  spots: 'spots',
  curve: 'rates',
  dividends: 'dividends',
  fixings: 'a history of prices',
};

const isPriceName = (name: string): boolean =>
  (says(name, 'spot') || ['adjusted', 'close', 'price'].includes(roleOf(name))) && !firstSaid(name, ['rate', 'amount']);

/** What it holds, if that is no part of a market. */
function foreignContent(job: Job, table: Table): string | undefined {
  const numbers = holding(table, 'number');
  const has = (meaning: Meaning): boolean => numbers.some(({ name }) => says(name, meaning));
  const isPriced = numbers.some(({ name }) => isPriceName(name));
  const hasStrike = numbers.some(({ name }) => /strike/i.test(name));
  const isHeld = has('quantity') && (hasStrike || holding(table, 'text').length > 0);
  if (hasStrike && has('bid') && has('ask')) return 'option quotes';
  if (isHeld) return 'positions';
  const axis = countOf(numbers, ({ name }) => contentOf(name) === 'number');
  const across = countOf(numbers, ({ name }) => isTenor(name) || isSpeltDate(name));
  const [key] = table.columns;
  const isByStrike =
    key.holds === 'number' &&
    across > 1 &&
    !isTenor(key.name) &&
    !firstSaid(key.name, ['term', 'years', 'months', 'days']);
  const saysVol = table.columns.some(({ name }) => says(name, 'vol')) || says(`${table.titles} ${job.file}`, 'vol');
  if (isByStrike || (axis > 1 && (key.holds === 'tenor' || says(key.name, 'term')))) return 'a matrix of vols';
  if (hasStrike && findQuoteHeader(table.grid) !== undefined) return 'option quotes';
  const hasRates = numbers.some(({ name }) => firstSaid(name, ['rate', 'zero', 'discount', 'dividend']));
  if (saysVol && !isPriced && !hasRates) return 'vols';
  const areReturns = (column: Column): boolean => {
    const points = table.rows.map((row) => ({
      row,
      moment: row,
      value: parseNumber(cellAt(table, row, column), '.') ?? 0,
    }));
    return (says(column.name, 'returns') && roleOf(column.name) === 'other') || looksLikeReturns(points);
  };
  const isByDate = holding(table, 'date').length > 0 && holding(table, 'tenor').length + across === 0;
  return isByDate && !isPriced && !hasRates && numbers.some(areReturns) ? 'returns' : undefined;
}

/** Whichever way its days and months are read. */
function timingOf(job: Job, table: Table, column: Column): { isAhead: boolean; isDaily: boolean } {
  const readings = (['day-first', 'month-first'] as const).map((order) =>
    table.rows.flatMap(
      (row) => parseDate(cellAt(table, row, column), order) ?? parseNumericDate(cellAt(table, row, column)) ?? [],
    ),
  );
  return {
    isAhead: readings.some((days) => countOf(days, (day) => day > job.today) > days.length / 2),
    isDaily: readings.some((days) => median(steps([...new Set(days)]).map(Math.abs)) < 4),
  };
}

/** The kinds that a table is likely to be, and the others that the user may take it as. */
type Kinds = [likely: Kind[], possible?: readonly Kind[]];

const isHeaded = ({ columns }: Table, ...meanings: Meaning[]): boolean =>
  columns.some(({ name }) => firstSaid(name, meanings));

function undatedKinds(job: Job, table: Table): Kinds {
  const numbers = holding(table, 'number');
  if (findNameColumn(job, table) || table.columns.some(({ name }) => job.placeOf(name) >= 0)) return [['spots']];
  if (table.columns[0].holds === 'text') return [[isHeaded(table, 'rate') ? 'curve' : 'spots'], ['spots', 'curve']];
  if (numbers.length < 2 || table.rows.length > LIMITS.curveNodes || numbers.some(({ name }) => isPriceName(name)))
    return [[]];
  const isCurve = isHeaded(table, 'rate', ...TENOR_UNITS) || table.layout.headerRows.length === 0;
  return [isCurve ? ['curve'] : [], ['curve']];
}

function datedKinds(job: Job, table: Table, dates: Column): Kinds {
  const numbers = holding(table, 'number');
  const { isAhead, isDaily } = timingOf(job, table, dates);
  const names = findNameColumn(job, table);
  const isPriced = numbers.some(({ name }) => isPriceName(name));
  const paysOut = numbers.some(({ name }) => says(name, 'dividend') && !says(name, 'yield'));
  if (paysOut || isHeaded(table, 'exDate')) {
    if (!isPriced) return [['dividends']];
    return isHeaded(table, 'exDate')
      ? [names ? ['dividends', 'spots'] : ['dividends']]
      : [['fixings', 'dividends'], ['spots']];
  }
  if (isHeaded(table, 'fixing')) return [['fixings'], ['spots']];
  const isOneEach = names && new Set(table.rows.map((row) => cellAt(table, row, names))).size === table.rows.length;
  const isFxRate = !isAhead && numbers.some(({ name }) => says(name, 'spot'));
  const hasTerms = table.columns.some((column) => says(column.name, 'term') && (column !== dates || isAhead));
  if (!isFxRate && !isPriced && (hasTerms || isHeaded(table, ...RATES))) return [['curve']];
  if (isPriced || isFxRate) return [[isOneEach ? 'spots' : 'fixings'], ['fixings', 'spots']];
  if (numbers.length > 1 && isHeaded(table, 'rate') && numbers.some(({ name }) => firstSaid(name, TENOR_UNITS)))
    return [['curve']];
  const words = [table.titles, job.file, ...table.grid.rows[table.rows[0]]].join(' ');
  if (isHeaded(table, 'amount', 'proportion') || says(words, 'dividend')) return [['dividends'], KINDS];
  if (isDaily) return [isHeaded(table, 'rate') && isAhead ? ['curve'] : ['fixings'], ['fixings', 'spots', 'curve']];
  if (isAhead) return [isHeaded(table, 'rate') ? ['curve'] : ['curve', 'dividends'], KINDS];
  return [isOneEach || table.rows.length === 1 ? ['spots', 'fixings', 'dividends'] : ['fixings', 'dividends'], KINDS];
}

function kindsOf(job: Job, table: Table): Kinds {
  const [numbers, [dates]] = [holding(table, 'number'), holding(table, 'date')];
  const axis = countOf(numbers, ({ name }) => isTenor(name) || contentOf(name) === 'number');
  const isByTenor = holding(table, 'tenor').length > 0 || (!dates && isHeaded(table, 'term', 'zero', 'discount'));
  const isByName = table.rows
    .slice(0, LIMITS.underlyings)
    .some((row) => holding(table, 'text').some((column) => job.placeOf(String(cellAt(table, row, column))) >= 0));
  const areCodes = numbers.some(({ name }) => findName(job.market.underlyings, name) >= 0);
  if ((isByTenor && !isByName) || (axis > 1 && !areCodes)) return [['curve']];
  return dates ? datedKinds(job, table, dates) : undatedKinds(job, table);
}

export function chooseKind(job: Job, table: Table): Kind {
  const wanted = job.as ? CONTENTS[job.as] : 'spots, rates, dividends or fixings';
  const foreign = foreignContent(job, table);
  if (foreign) throw unreadable(job.file, `holds ${foreign}, not ${wanted}`, 'source');
  const [likely, possible = []] = kindsOf(job, table);
  if (job.as && [...likely, ...possible].includes(job.as)) return job.as;
  if (likely.length === 0)
    throw unreadable(job.file, `holds numbers with no names, tenors or dates, so not ${wanted}`, 'source');
  if (job.as) throw unreadable(job.file, `holds ${CONTENTS[likely[0]]}, not ${wanted}`, 'as');
  if (likely.length === 1) return likely[0];
  const message = `${job.file} could be read for ${likely.map((kind) => KIND_LABELS[kind].toLowerCase()).join(' or ')}. Choose which.`;
  return ask(
    'as',
    message,
    likely.map((kind): [string, string] => [kind, KIND_LABELS[kind]]),
  );
}
