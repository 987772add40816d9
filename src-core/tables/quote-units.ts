// The units of maturities, strikes, vols and prices. Each is the user's, or the file's, or else a guess that is said.
import { DAYS_A_YEAR } from '../dates/days.ts';
import { listOf, unreadable } from './faults.ts';
import type { QuoteReading, QuoteRow } from './quote-row.ts';
import type { ReadSettings } from './source.ts';
import { groupBy, median } from './statistics.ts';
import { saysPercent } from './vocabulary.ts';

type Unit<Setting extends keyof ReadSettings> = NonNullable<ReadSettings[Setting]>;

const IN_A_YEAR = { days: DAYS_A_YEAR, months: 12, years: 1 };
/** A column of volatilities whose median is above this is in percent. */
const LARGEST_TYPICAL_VOL = 3;
/** Below this, nobody would mean percent. */
const LARGEST_PLAIN_VOL = 1.5;
/** The spot of a table of moneyness that states none. */
const NOMINAL_SPOT = 100;
/** Typical strikes lie within this factor of the spot. */
const NEAR = 10;

const rounded = (value: number): number => Number(value.toPrecision(15));
const sorted = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
const placeOf = ({ grid }: QuoteReading, name: string): string => `${grid.file}${name ? `, column "${name}"` : ''}:`;

function likelyMaturityUnit(counts: number[]): Unit<'maturityUnit'> | undefined {
  const [least, most] = [counts[0], counts[counts.length - 1]];
  const areWhole = counts.every(Number.isInteger);
  if (areWhole ? least <= 5 && most <= 10 : most <= 5 || (least < 2 && most <= 30)) return 'years';
  const mayBeMonths = most <= 120 && counts.every((count) => count < 3 || count % 3 === 0) && least < 30;
  return most > 30 && !mayBeMonths ? 'days' : undefined;
}

function withYears(reading: QuoteReading, rows: QuoteRow[]): QuoteRow[] {
  const counts = sorted(rows.flatMap(({ term }) => ('count' in term ? [term.count] : [])));
  if (counts.length === 0) return rows;
  const stated = reading.settings.maturityUnit ?? reading.known.maturityUnit;
  const unit = stated ?? likelyMaturityUnit(counts);
  const [place, shown] = [
    placeOf(reading, reading.names.term),
    listOf(counts.map((count) => Number(count.toPrecision(4)))),
  ];
  if (!unit)
    throw unreadable(
      place,
      `maturities of ${shown} could be days, months or years. Choose their unit`,
      'settings.maturityUnit',
    );
  if (!stated) reading.warnings.push(`${place} the maturities (${shown}) have no unit, and are taken as ${unit}.`);
  return rows.map((row) => ('count' in row.term ? { ...row, term: { years: row.term.count / IN_A_YEAR[unit] } } : row));
}

function withDecimalVols(reading: QuoteReading, rows: QuoteRow[]): QuoteRow[] {
  const { settings, names, warnings } = reading;
  const bare = rows
    .map(({ quote, isVolMarked }) => (isVolMarked ? 0 : (quote.impliedVol ?? 0)))
    .filter((vol) => vol > 0);
  if (bare.length === 0) return rows;
  const [typical, isLabelled] = [median(bare), saysPercent(names.vol)];
  const unit = settings.volUnit ?? (typical > (isLabelled ? 1 : LARGEST_TYPICAL_VOL) ? 'percent' : 'decimal');
  const isGuess = unit === 'percent' ? !isLabelled : isLabelled || typical > LARGEST_PLAIN_VOL;
  if (isGuess && !settings.volUnit) {
    const [shown, meant] = [typical, unit === 'percent' ? typical : 100 * typical].map((vol) =>
      Number(vol.toPrecision(4)),
    );
    const kind = unit === 'percent' ? 'percent' : 'decimals';
    warnings.push(`${placeOf(reading, names.vol)} the vols are taken as ${kind}, so that ${shown} is ${meant}%.`);
  }
  if (unit === 'decimal') return rows;
  return rows.map((row) => {
    const { impliedVol } = row.quote;
    if (impliedVol === undefined || row.isVolMarked) return row;
    return { ...row, quote: { ...row.quote, impliedVol: rounded(impliedVol / 100) } };
  });
}

const priceOf = ({ quote: { ask, price, bid } }: QuoteRow): number => ask ?? price ?? bid ?? 0;

/** Near the money a price moves by about half of a step in the strike, and not by a thousandth of it. */
function arePricesFlat(rows: QuoteRow[]): boolean {
  const strips = groupBy(rows.filter(priceOf), ({ quote, term }) => `${quote.type} ${JSON.stringify(term)}`).values();
  const slopes = [...strips].flatMap((strip) =>
    strip
      .slice(1)
      .map((row, i) => Math.abs((priceOf(row) - priceOf(strip[i])) / (row.quote.strike - strip[i].quote.strike)))
      .filter(Number.isFinite),
  );
  return slopes.some((slope) => slope > 0) && slopes.every((slope) => slope < 0.002);
}

/** `rows` are those whose strikes have no percent sign. */
function likelyStrikeUnit(reading: QuoteReading, rows: QuoteRow[], spot?: number): Unit<'strikeUnit'> {
  const { known, names } = reading;
  const typical = median(rows.map(({ quote }) => quote.strike));
  const isNear = (level: number): boolean => typical > level / NEAR && typical < level * NEAR;
  const ask = (doubt: string): Error =>
    unreadable(
      placeOf(reading, names.strike),
      `strikes such as ${typical} ${doubt}. Choose their unit`,
      'settings.strikeUnit',
    );
  if (known.isMoneyness || saysPercent(names.strike)) {
    if (rows.some(({ quote }) => quote.strike <= 0))
      throw unreadable(placeOf(reading, names.strike), 'moneyness must be the strike over the spot, and so above zero');
    return typical > NEAR ? 'percent' : 'ratio';
  }
  const spelt = rows.find(({ contract }) => contract?.strike);
  if (spelt) return spelt.quote.strike > NEAR * (spelt.contract?.strike ?? 0) ? 'thousandths' : 'price';
  if (spot !== undefined) {
    if (isNear(spot)) return 'price';
    if (isNear(1000 * spot)) return 'thousandths';
    throw ask(`are far from the spot of ${spot}`);
  }
  const areRound = rows.every(({ quote: { strike } }) => strike >= 500 && strike % 10 === 0);
  if (areRound && known.isOptionMetrics && (typical > 1e5 || arePricesFlat(rows) || rows.length === 1))
    return 'thousandths';
  if (areRound && arePricesFlat(rows)) throw ask('may be in thousandths, as the prices hardly change with them');
  return 'price';
}

function withStrikes(reading: QuoteReading, rows: QuoteRow[]): QuoteRow[] {
  if (rows.some(({ quote }) => (quote.payoff ?? 'vanilla') !== 'vanilla') && !reading.settings.strikeUnit) return rows;
  const { settings, names, warnings } = reading;
  const spot = rows.find((row) => (row.spot ?? 0) > 0)?.spot;
  const bare = rows.filter(({ isStrikeMarked }) => !isStrikeMarked);
  const unit = settings.strikeUnit ?? (bare.length > 0 ? likelyStrikeUnit(reading, bare, spot) : 'ratio');
  const place = placeOf(reading, names.strike);
  const isRelative = unit === 'percent' || unit === 'ratio';
  if (!isRelative && bare.length < rows.length && spot === undefined)
    throw unreadable(place, 'some strikes are prices and some are shares of the spot. Give the spot', 'settings.spot');
  if (unit === 'price' && bare.length === rows.length) return rows;
  const level = spot ?? NOMINAL_SPOT;
  if (unit === 'thousandths' && !settings.strikeUnit)
    warnings.push(
      `${place} the strikes are taken as thousandths, so that ${bare[0].quote.strike} is ${bare[0].quote.strike / 1000}.`,
    );
  if ((isRelative || bare.length < rows.length) && (!settings.strikeUnit || spot === undefined))
    warnings.push(
      `${place} moneyness is taken as the strike over the spot, ${spot === undefined ? `which is not stated and is put at ${level}. Give the spot to use another` : `which is ${level}`}.`,
    );
  const scale = { price: 1, thousandths: 1e-3, percent: level / 100, ratio: level }[unit];
  return rows.map((row) => ({
    ...row,
    quote: { ...row.quote, strike: rounded(row.quote.strike * (row.isStrikeMarked ? level : scale)) },
    ...(isRelative && { spot: level }),
  }));
}

/** Deribit quotes its options on a coin in that coin, so that a price is about 0.05. */
function withMoneyPrices({ grid, warnings }: QuoteReading, rows: QuoteRow[]): QuoteRow[] {
  const isInCoins = (row: QuoteRow): boolean =>
    row.contract?.venue === 'coin' &&
    priceOf(row) < Math.max(1, row.quote.strike / (row.spot ?? row.quote.strike / NEAR));
  if (!rows.every(isInCoins) || !rows.some(priceOf)) return rows;
  if (rows.some(({ spot }) => !spot))
    throw unreadable(
      grid.file,
      `has prices in ${rows[0].ticker}, and no spot to turn them into dollars. Give the spot`,
      'settings.spot',
    );
  warnings.push(`${grid.file}: the prices are taken to be in ${rows[0].ticker}, and are multiplied by its price.`);
  return rows.map((row) => {
    const quote = { ...row.quote };
    for (const field of ['price', 'bid', 'ask'] as const)
      if (quote[field] !== undefined) quote[field] = rounded(quote[field] * (row.spot ?? 1));
    return { ...row, quote };
  });
}

export function withUnitsSettled(reading: QuoteReading, rows: QuoteRow[]): QuoteRow[] {
  return [withYears, withDecimalVols, withStrikes, withMoneyPrices].reduce((so, step) => step(reading, so), rows);
}
