// Which part of a market a table holds.
import { LIMITS } from '../../domain/limits.ts';
import { isSpeltDate, parseDate, parseNumericDate } from '../dates.ts';
import { unreadable } from '../faults.ts';
import { findQuoteHeader } from '../quote-columns.ts';
import { looksLikeReturns } from '../notices.ts';
import { parseNumber } from '../numbers.ts';
import { countOf, median, steps } from '../statistics.ts';
import { roleOf } from '../vocabulary.ts';
import { firstSaid, type Meaning, says } from './names.ts';
import { ask } from './questions.ts';
import { type Job, type Kind, KIND_LABELS, KINDS } from './request.ts';
import { type Column, contentOf, holding, type Table } from './table.ts';
import { isTenor } from './tenors.ts';
import { findNameColumn, mentionedIn, placeOfName } from './underlyings.ts';
import { cellAt } from './values.ts';

const CONTENTS: Record<Kind, string> = {
  spots: 'spots',
  curve: 'rates',
  dividends: 'dividends',
  fixings: 'a history of prices',
};

export const isPriceName = (name: string): boolean =>
  says(name, 'spot') || (['adjusted', 'close', 'price'].includes(roleOf(name)) && !says(name, 'rate'));

/** What it holds, if that is no part of a market. */
function foreignContent(job: Job, table: Table): string | undefined {
  const numbers = holding(table, 'number');
  const has = (meaning: Meaning): boolean => numbers.some(({ name }) => says(name, meaning));
  const isPriced = numbers.some(({ name }) => isPriceName(name));
  const hasStrike = numbers.some(({ name }) => /strike/i.test(name));
  const isHeld = has('quantity') && (hasStrike || holding(table, 'text').length > 0);
  if (hasStrike && has('bid') && has('ask')) return 'option quotes';
  if (isHeld) return 'positions';
  if (hasStrike && findQuoteHeader(table.grid) !== undefined) return 'option quotes';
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

/** The kinds that it could be taken as, and those that it is likely to be. */
function kindsOf(job: Job, table: Table): { possible: Kind[]; likely: Kind[] } {
  const only = (kind: Kind): { possible: Kind[]; likely: Kind[] } => ({ possible: [kind], likely: [kind] });
  const [numbers, [dates]] = [holding(table, 'number'), holding(table, 'date')];
  const named = (...meanings: Meaning[]): boolean => table.columns.some(({ name }) => firstSaid(name, meanings));
  const isPriced = numbers.some(({ name }) => isPriceName(name) || mentionedIn(job, name).length > 0);
  const hasBars = numbers.some(({ name }) => roleOf(name) === 'bar');
  const paysOut = numbers.some(({ name }) => says(name, 'dividend') && !says(name, 'yield'));
  const names = findNameColumn(job, table);

  if (dates && (says(dates.name, 'exDate') || named('exDate') || paysOut)) {
    if (!isPriced || (named('exDate') && !hasBars))
      return {
        possible: isPriced ? ['dividends', 'spots'] : ['dividends'],
        likely: isPriced && names ? ['dividends', 'spots'] : ['dividends'],
      };
    return { possible: ['fixings', 'dividends', 'spots'], likely: ['fixings', 'dividends'] };
  }
  const axis = countOf(numbers, ({ name }) => isTenor(name) || contentOf(name) === 'number');
  const isNamedPrice = isPriced && (names !== undefined || dates !== undefined);
  if (!isNamedPrice && (holding(table, 'tenor').length > 0 || axis > 1 || named('term', 'zero', 'discount')))
    return only('curve');
  if (!dates) {
    const isByName = names || table.columns.some(({ name }) => placeOfName(job, name) >= 0);
    if (isByName) return only('spots');
    if (table.columns[0].holds === 'text')
      return { possible: ['spots', 'curve'], likely: [named('rate') ? 'curve' : 'spots'] };
    return numbers.length > 1 && !isPriced && table.rows.length <= LIMITS.curveNodes
      ? {
          possible: ['curve'],
          likely: named('rate', 'days', 'months', 'years') || table.layout.headerRows.length === 0 ? ['curve'] : [],
        }
      : { possible: [], likely: [] };
  }
  const isOneEach = names && new Set(table.rows.map((row) => cellAt(table, row, names))).size === table.rows.length;
  if (isPriced) return { possible: ['fixings', 'spots'], likely: [isOneEach ? 'spots' : 'fixings'] };
  const possible = [...KINDS];
  if (named('amount', 'proportion') || says(`${table.titles} ${job.file}`, 'dividend'))
    return { possible, likely: ['dividends'] };
  const { isAhead, isDaily } = timingOf(job, table, dates);
  if (isDaily && !named('rate')) return { possible: ['fixings', 'spots'], likely: ['fixings'] };
  if (isAhead) return { possible, likely: named('rate') ? ['curve'] : ['curve', 'dividends'] };
  return { possible, likely: ['fixings', 'dividends'] };
}

export function chooseKind(job: Job, table: Table): Kind {
  const wanted = job.as ? CONTENTS[job.as] : 'spots, rates, dividends or fixings';
  const foreign = foreignContent(job, table);
  if (foreign) throw unreadable(job.file, `holds ${foreign}, not ${wanted}`, 'source');
  const { possible, likely } = kindsOf(job, table);
  if (job.as && possible.includes(job.as)) return job.as;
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
