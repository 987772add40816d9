// Tenors as curves are labelled: `3M`, `1 WK`, `1.5 Month`, `1Y6M`, `O/N`, and FRED's `DGS10`.
import { DAYS_A_YEAR, type Tenor } from '../../dates/days.ts';
import type { Cell } from '../cells.ts';

const UNITS = {
  D: 'd|dy|days?|tage?|jours?',
  W: 'w|wks?|weeks?|wochen?|semaines?',
  M: 'm|mos?|mths?|mon|months?|monate?|mois',
  Y: 'y|yrs?|years?|jahre?|ans?',
};
const UNIT = Object.values(UNITS).join('|');
const UNIT_OF = new Map(
  Object.entries(UNITS).map(([unit, words]) => [new RegExp(`^(?:${words})$`, 'i'), unit as Tenor['unit']]),
);
const UNIT_ALONE = new RegExp(`^(?:${UNIT})\\.?$`, 'i');
const PLAIN = new RegExp(`^(?:[a-z]{2,8}[ _])?(\\d{1,5}(?:[.,]\\d+)?)[ _-]?(${UNIT})\\.?$`, 'i');
const YEARS_AND_MONTHS = /^(\d\d?) ?y ?(\d\d?) ?m$/i;
const OVERNIGHT = /^(?:o\/?n|overnight)$/i;
const FEDERAL_RESERVE = /^(?:dgs|sveny)(\d\d?)(mo)?$/i;

const PER_YEAR = { D: DAYS_A_YEAR, W: DAYS_A_YEAR / 7, M: 12, Y: 1 };
/** In months: 0.083 years is one. */
const ROUNDING = 0.05;

/** The count may have a fraction. */
export function readTenor(cell: Cell | undefined): Tenor | undefined {
  if (typeof cell !== 'string' || cell.length > 30) return undefined;
  if (OVERNIGHT.test(cell)) return { count: 1, unit: 'D' };
  const both = YEARS_AND_MONTHS.exec(cell);
  if (both) return { count: 12 * Number(both[1]) + Number(both[2]), unit: 'M' };
  const [, count, word = 'Y'] = PLAIN.exec(cell) ?? FEDERAL_RESERVE.exec(cell) ?? [];
  const unit = count && [...UNIT_OF].find(([words]) => words.test(word))?.[1];
  return unit ? { count: Number(count.replace(',', '.')), unit } : undefined;
}

export const isTenor = (cell: Cell | undefined): boolean => readTenor(cell) !== undefined;

export const isTenorUnit = (cell: Cell | undefined): boolean => UNIT_ALONE.test(String(cell));

export const yearsIn = ({ count, unit }: Tenor): number => count / PER_YEAR[unit];

/** In whole months if it is near enough, and otherwise in days. */
export function wholeTenor(tenor: Tenor): Tenor {
  if (Number.isInteger(tenor.count)) return tenor;
  const months = Math.round(12 * yearsIn(tenor));
  if (months > 0 && Math.abs(12 * yearsIn(tenor) - months) < ROUNDING) return { count: months, unit: 'M' };
  return { count: Math.round(DAYS_A_YEAR * yearsIn(tenor)), unit: 'D' };
}
