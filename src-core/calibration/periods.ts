// What every user of a history's returns starts from: their length, those to pass over, and what to say of them.
import { fromIsoDate } from '../dates/days.ts';
import { counted } from '../domain/words.ts';
import { checkHistory, TRADING_DAYS, type PriceHistory } from './data.ts';
import { spacingOf, type Spacing } from './spacing.ts';

export interface Periods {
  periodsPerYear: number;
  /** Those that the history lists and those that its dates show, in order. */
  gaps: number[];
  /** The history's own, and what was found here. */
  warnings: string[];
}

const LISTED = 5;
/** Stated and dated frequencies differ if one is this many times the other. */
const OTHER_FREQUENCY = 1.5;

/** Names the stretches that end at the given places, with neighbours joined. */
export function stretchesText(places: number[], label: (place: number) => string): string {
  const firsts = places.filter((place, i) => places[i - 1] !== place - 1);
  const lasts = places.filter((place, i) => places[i + 1] !== place + 1);
  const listed = firsts.slice(0, LISTED).map((first, i) => `from ${label(first - 1)} to ${label(lasts[i])}`);
  return listed.join(', ') + (firsts.length > LISTED ? ` and ${firsts.length - LISTED} more` : '');
}

export function gapsText(gaps: number[], label: (place: number) => string): string {
  const [verb, spans] = gaps.length === 1 ? ['is', 'it spans'] : ['are', 'they span'];
  return `${counted(gaps.length, 'return')} ${verb} left out, as ${spans} a gap, missing rows or a period of another length: ${stretchesText(gaps, label)}.`;
}

export function frequencyText({ name, periodsPerYear }: Spacing): string {
  const what = name === 'daily' ? 'include weekends' : `are ${name}`;
  return `The prices ${what}, and are taken as ${periodsPerYear} a year.`;
}

export function periodsOf(history: PriceHistory): Periods {
  checkHistory(history);
  const { dates = [], periodsPerYear: stated } = history;
  const spacing = spacingOf(dates.map(fromIsoDate));
  const warnings = [...(history.warnings ?? [])];
  const isSlow = spacing.periodsPerYear < TRADING_DAYS;
  const periodsPerYear = stated ?? Math.min(spacing.periodsPerYear, TRADING_DAYS);
  if (stated === undefined && isSlow) warnings.push(frequencyText(spacing));
  if (dates.length > 0 && Math.abs(Math.log(periodsPerYear / spacing.periodsPerYear)) > Math.log(OTHER_FREQUENCY))
    warnings.push(`The history's dates are ${spacing.name}, but it states ${stated} prices a year, which is used.`);
  const listed = new Set(history.gaps);
  const found = spacing.gaps.filter((place) => !listed.has(place));
  if (found.length > 0) warnings.push(gapsText(found, (place) => dates[place]));
  return { periodsPerYear, gaps: [...listed, ...found].sort((a, b) => a - b), warnings: [...new Set(warnings)] };
}

/** The places from which `periods` returns follow with no gap. */
export function unbrokenStarts(prices: number, gaps: number[] = [], periods = 1): number[] {
  const isGap = new Set(gaps);
  const starts: number[] = [];
  for (let place = 1, run = 0; place < prices; place++) {
    run = isGap.has(place) ? 0 : run + 1;
    if (run >= periods) starts.push(place - periods);
  }
  return starts;
}
