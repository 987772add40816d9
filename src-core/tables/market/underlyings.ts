// Which of the market's underlyings a table, or a row of it, is about.
import { invalid } from '../../domain/failure.ts';
import { findName } from '../../market/market.ts';
import { wordsOf } from '../cells.ts';
import { listOf, unreadable } from '../faults.ts';
import { bestOf, countOf, groupBy } from '../statistics.ts';
import { says } from './names.ts';
import { ask } from './questions.ts';
import type { Job } from './request.ts';
import { type Column, holding, type Table } from './table.ts';
import { cellAt, faultAt, placeOf } from './values.ts';

/** Without what vendors add: `^SPX`, `AAPL US Equity`, `AAPL.OQ`, `NASDAQ:AAPL`, `EURUSD=X`, `EUR/USD`. */
function bare(name: string): string {
  const symbol = name.replace(
    /^\w+:|(?: \w\w)? (?:equity|index|curncy|comdty)$| U[SNWQ]$|\.(?:[LNO]|[A-Z]{2})$|=X?$/gi,
    '',
  );
  return wordsOf(symbol).replaceAll(' ', '');
}

const namesIn = ({ market }: Job): string[] => market.underlyings.map(({ name }) => name);

/** Finds a name's place in the market, or -1. */
export function finderOf(names: string[]): (name: string) => number {
  const bySymbol = groupBy([...names.keys()], (place) => bare(names[place]));
  return (name) => {
    const symbol = bare(name);
    const alike = bySymbol.get(symbol) ?? [];
    if (alike.length === 1 && symbol !== '') return alike[0];
    return (
      alike[
        findName(
          alike.map((place) => names[place]),
          name,
        )
      ] ?? -1
    );
  };
}

/** The places of those whose names stand as words in the text. */
export function mentionedIn(job: Job, text: string): number[] {
  const words = ` ${wordsOf(text)} `;
  return namesIn(job).flatMap((name, place) => (words.includes(` ${wordsOf(name)} `) ? [place] : []));
}

function chosenPlace(job: Job): number | undefined {
  if (job.underlying === undefined) return undefined;
  const place = findName(job.market.underlyings, job.underlying);
  if (place >= 0) return place;
  throw invalid('underlying', `is ${job.underlying}, which is not in the market. It has ${listOf(namesIn(job))}`);
}

/** For a table that has no names of its own. */
export function soleUnderlying(job: Job, titles: string): number {
  const [names, chosen] = [namesIn(job), chosenPlace(job)];
  const mentioned = mentionedIn(job, `${job.file.replace(/\.\w+$/, '')} ${titles}`);
  if (chosen !== undefined) {
    if (mentioned.length === 1 && mentioned[0] !== chosen)
      job.warnings.push(`${job.file} names ${names[mentioned[0]]}, but was read for ${names[chosen]}.`);
    return chosen;
  }
  if (mentioned.length !== 1 && names.length > 1)
    ask('underlying', `${job.file} does not say which underlying it is for. Choose it.`, names);
  const [place = 0] = mentioned;
  const reason = mentioned.length === 1 ? 'from its name or title' : "the market's only underlying";
  job.warnings.push(`${job.file} was taken to be for ${names[place]}, ${reason}.`);
  return place;
}

/** The items of each underlying, by its place. Those of two names are never pooled. */
export function byUnderlying<Item>(job: Job, items: Item[], nameOf: (item: Item) => string): Map<number, Item[]> {
  const [names, chosen] = [namesIn(job), chosenPlace(job)];
  const keyOf = (name: string): string => name.toUpperCase().replace(/\.$/, '');
  const groups = groupBy(items, (item) => keyOf(nameOf(item)));
  const written = [...groups.values()].map(([first]) => nameOf(first));
  const places = groupBy(written, (name) =>
    chosen !== undefined && written.length === 1 ? chosen : job.placeOf(name),
  );
  const found = new Map<number, Item[]>();
  const strangers = places.get(-1) ?? [];
  for (const [place, alike] of places) {
    if (place < 0 || (chosen ?? place) !== place) continue;
    const exact = findName(alike, names[place]);
    if (exact < 0 && alike.length > 1)
      throw unreadable(job.file, `has ${listOf(alike)}, any of which could be ${names[place]}`, 'source');
    const [name] = alike.splice(Math.max(0, exact), 1);
    if (exact < 0) job.warnings.push(`${job.file}: "${name}" was taken as ${names[place]}.`);
    strangers.push(...alike);
    found.set(place, groups.get(keyOf(name)) ?? []);
  }
  if (found.size === 0) {
    const wanted = chosen === undefined ? listOf(names) : names[chosen];
    const problem = `is about ${listOf(written)}, and not ${wanted}`;
    throw unreadable(job.file, problem, written.length === 1 || chosen !== undefined ? 'underlying' : 'source');
  }
  if (strangers.length > 0 && chosen === undefined)
    job.warnings.push(
      `${job.file}: not in the market, so left out: ${listOf(strangers.map((name) => name || '(no name)'))}.`,
    );
  return found;
}

/** The column with most of the market's names, or else one that is headed as names. */
export function findNameColumn(job: Job, table: Table): Column | undefined {
  const headed = table.columns.filter(
    ({ name, holds }) =>
      says(name, 'name') && (holds === 'text' || (holds === 'number' && /^(?:ticker|symbol|code|name)$/i.test(name))),
  );
  const matches = (column: Column): number =>
    countOf(
      [...new Set(table.rows.map((row) => String(cellAt(table, row, column))))],
      (name) => job.placeOf(name) >= 0,
    );
  const best = bestOf([...headed, ...holding(table, 'text').filter(({ name }) => !says(name, 'currency'))], matches);
  return best && matches(best) > 0 ? best : headed[0];
}

/** Refuses a row whose currency is not the one that its underlying is quoted in. */
export function checkCurrency(job: Job, table: Table, row: number, place: number): void {
  const column = holding(table, 'text').find(({ name }) => says(name, 'currency'));
  const { name, currency = job.market.currency } = job.market.underlyings[place];
  const written = column ? String(cellAt(table, row, column)) : '';
  // GBp is pence.
  const code = written === 'GBp' ? 'GBX' : written.toUpperCase();
  if (column && currency && /^[A-Z]{3}$/.test(code) && code !== currency.toUpperCase())
    throw faultAt(placeOf(table, row, column), `this is in ${written}, but ${name} is quoted in ${currency}`);
}
