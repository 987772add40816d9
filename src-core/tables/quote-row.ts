// A quote as its file gives it, before its units and its day are settled.
import type { Quote } from '../calibration/data.ts';
import { DAYS_A_YEAR } from '../dates/days.ts';
import type { Cell } from './cells.ts';
import { parseExpiry } from './expiries.ts';
import { type Decimal, parseNumber } from './numbers.ts';
import type { ReadingLog } from './reading.ts';
import type { Style } from './roots.ts';
import type { ReadSettings } from './source.ts';
import type { Contract } from './symbols.ts';

/** A `count` is a bare number of days, months or years. */
export type Term = { expiryDay: number } | { years: number } | { count: number };

export interface QuoteRow {
  /** A table of implied vols needs no type. */
  quote: Omit<Quote, 'maturity' | 'expiry' | 'type'> & Partial<Pick<Quote, 'type'>>;
  term: Term;
  /** A count that stands beside an expiry's date. */
  left?: number;
  /** Whether the strike, or the vol, was written with a percent sign. */
  isStrikeMarked?: boolean;
  isVolMarked?: boolean;
  day?: number;
  /** HH:MM:SS. */
  time?: string;
  lastTradeDay?: number;
  spot?: number;
  ticker?: string;
  root?: string;
  contract?: Contract;
  exercise?: Style | 'bermudan';
  settlement?: 'am' | 'pm';
  multiplier?: string;
  currency?: string;
}

export interface QuoteReading extends ReadingLog {
  /** Empty while a question is open. */
  quoteRows: QuoteRow[];
  /** What the file calls these, which may give their units. */
  names: { term: string; strike: string; vol: string };
  /** What the layout says of units. */
  known: { maturityUnit?: ReadSettings['maturityUnit']; isMoneyness?: boolean; isOptionMetrics?: boolean };
}

const TENOR = /^(\d+(?:[.,]\d+)?) ?(?:(d)(?:ays?|te)?|(w)(?:eeks?|ks?)?|(m)(?:onths?|ths?|os?)?|(y)(?:ears?|rs?)?)$/i;

export function parseTenorYears(cell: Cell | undefined): number | undefined {
  const [, count, days, weeks, months] = TENOR.exec(String(cell)) ?? [];
  if (!count) return undefined;
  return Number(count.replace(',', '.')) / (days ? DAYS_A_YEAR : weeks ? DAYS_A_YEAR / 7 : months ? 12 : 1);
}

export function parseTerm(cell: Cell, decimal: Decimal, settings: ReadSettings, mayBeDate = true): Term | undefined {
  const years = parseTenorYears(cell);
  if (years !== undefined) return { years };
  const expiryDay = mayBeDate ? parseExpiry(cell, settings) : undefined;
  if (expiryDay !== undefined) return { expiryDay };
  // parseNumber would take the M of a month for millions.
  const count = /[%a-df-z]/i.test(String(cell)) ? undefined : parseNumber(cell, decimal);
  return count === undefined ? undefined : { count };
}

export function maturityUnitIn(name: string): ReadSettings['maturityUnit'] {
  if (/day|\bdte\b/i.test(name)) return 'days';
  if (/months/i.test(name)) return 'months';
  return /year|yr|[ _(]y\)?$/i.test(name) ? 'years' : undefined;
}

export const isMarked = (cell: Cell | undefined): boolean => String(cell).includes('%');
