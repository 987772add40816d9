// Percent, basis points or decimals; days, months or years. What the table does not say is asked, or guessed aloud.
import type { Tenor } from '../../dates/days.ts';
import { firstSaid } from './names.ts';
import { ask } from './questions.ts';
import { type Job, TENOR_UNITS, type Unit, UNIT_LABELS, UNITS } from './request.ts';

export const UNIT_SIZES: Record<Unit, number> = { percent: 0.01, bp: 0.0001, decimal: 1 };

/** No rate is likely to be above this. */
const HIGH_RATE = 0.25;
/** No curve is longer than this many months. */
const MOST_MONTHS = 1200;

export const percentText = (ratio: number): string => `${Number((100 * ratio).toPrecision(6))}%`;

export function askUnit(place: string, example: number): never {
  const choices = UNITS.map((unit): [string, string] => [
    unit,
    `${UNIT_LABELS[unit]} (${percentText(example * UNIT_SIZES[unit])})`,
  ]);
  return ask(
    'unit',
    `${place}: ${example} could be in percent, in basis points or a decimal. Choose the unit.`,
    choices,
  );
}

/** `stated` is the table's own word for it, and `present` is the rate that the market has now. */
export function rateUnit(job: Job, place: string, values: number[], stated: Unit | undefined, present: number): Unit {
  if (job.unit) return job.unit;
  const largest = values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  const size = Math.abs(largest);
  const isSmall = size <= HIGH_RATE;
  const isNearerAsPercent = Math.abs(largest / 100 - present) <= Math.abs(largest - present);
  // A workbook keeps 4% as 0.04, under any heading.
  if (stated) return stated === 'percent' && isSmall && !isNearerAsPercent ? askUnit(place, largest) : stated;
  if (isSmall ? isNearerAsPercent && size > 0 : size > 100 * HIGH_RATE ? size <= 100 : size < 1 && !isNearerAsPercent)
    askUnit(place, largest);
  const unit = isSmall ? 'decimal' : size > 100 ? 'bp' : 'percent';
  job.warnings.push(
    `${place}: the rates were taken as ${UNIT_LABELS[unit].toLowerCase()}, so ${largest} is ${percentText(largest * UNIT_SIZES[unit])}.`,
  );
  return unit;
}

/** For tenors that are bare numbers. */
export function tenorUnit(job: Job, place: string, heading: string, counts: number[]): Tenor['unit'] {
  const longest = counts.reduce((a, b) => Math.max(a, b), 0);
  const stated =
    job.tenorUnit ??
    firstSaid(heading, TENOR_UNITS) ??
    TENOR_UNITS.find((unit) => heading.toLowerCase().endsWith(`(${unit[0]})`));
  const guess =
    longest > MOST_MONTHS
      ? 'days'
      : counts.some((count) => count > 0 && count < 1) && longest <= 100
        ? 'years'
        : undefined;
  const unit =
    stated ??
    guess ??
    ask(
      'tenorUnit',
      `${place}: ${longest} could be days, months or years. Choose the unit.`,
      TENOR_UNITS.map((one): [string, string] => [one, one[0].toUpperCase() + one.slice(1)]),
    );
  if (!stated) job.warnings.push(`${place}: the tenors were taken as ${unit}.`);
  return ({ days: 'D', months: 'M', years: 'Y' } as const)[unit];
}
