// What each series is called, and which are the likeliest prices.
import { bestOf, countOf, groupBy } from './statistics.ts';
import { namesNoAsset, type Role, roleOf, ROLES } from './vocabulary.ts';

export interface Point {
  /** From 1. */
  row: number;
  /** Days from 1970, or the place in an undated table. */
  moment: number;
  value: number;
}

export interface UnnamedSeries {
  /** Empty unless a second header row or a column of a long table names it. */
  asset: string;
  field: string;
  /** Oldest first. */
  points: Point[];
  /** The rows that have a date and no value. */
  empty: Omit<Point, 'value'>[];
  hasPercentSigns: boolean;
  warnings: string[];
}

export interface Series extends UnnamedSeries {
  name: string;
  role: Role;
}

const rankOf = ({ role }: { role: Role }): number => -ROLES.indexOf(role);

/** Open, high, low and close show in the numbers, even with no header or one in an unknown language. */
function startsWithBars(series: UnnamedSeries[]): boolean {
  const [open, high, low, close] = series.map(({ points }) => points);
  if (!close || [open, high, low].some(({ length }) => length !== close.length)) return false;
  const isInside = (value: number, i: number): boolean => low[i].value <= value && value <= high[i].value;
  const isNarrow = (i: number): boolean => high[i].value < 1.25 * low[i].value;
  const bars = countOf(close, ({ value }, i) => isInside(value, i) && isInside(open[i].value, i) && isNarrow(i));
  return bars >= 0.95 * close.length;
}

function rolesOf(series: UnnamedSeries[]): Role[] {
  const roles = series.map(({ field }) => roleOf(field));
  if (roles.slice(0, 4).some((role) => role !== 'unknown') || !startsWithBars(series)) return roles;
  return roles.map((role, i) => (i < 3 ? 'bar' : i === 3 ? 'close' : role));
}

/** Numbers the later of equal names, in any letter case. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return names.map((name) => {
    let distinct = name;
    while (taken.has(distinct.toLowerCase())) {
      copies.set(name, (copies.get(name) ?? 1) + 1);
      distinct = `${name} (${copies.get(name)})`;
    }
    taken.add(distinct.toLowerCase());
    return distinct;
  });
}

/** An asset's likeliest price goes by the asset's name alone, and its other fields by both names. */
export function nameSeries(found: UnnamedSeries[]): Series[] {
  const roles = rolesOf(found);
  const series = found.map((one, i) => ({ ...one, role: roles[i] }));
  const main = new Set([...groupBy(series, ({ asset }) => asset).values()].map((group) => bestOf(group, rankOf)));
  const names = distinctNames(
    series.map((one) => (one.asset && main.has(one) ? one.asset : `${one.asset} ${one.field}`.trim())),
  );
  return series.map((one, i) => ({ ...one, name: names[i] }));
}

/** The likeliest price of each asset in a table, the likeliest of all first. */
export function likelyPrices(series: Series[]): Series[] {
  const best = bestOf(series, rankOf);
  if (!best) return [];
  const hasBars = countOf(series, ({ role }) => role === 'bar') >= 2;
  const namesFields = hasBars || best.role === 'other' || namesNoAsset(best.field);
  // Among tickers, LOW is a company and "Gold price" is no likelier than its neighbours.
  return series.filter(({ role }) => (namesFields || best.role === 'adjusted' ? role === best.role : role !== 'other'));
}
