// A market on a later day, with that day's closes.
import { addBusinessDays, WEEKENDS } from '../dates/calendars.ts';
import { dayAt, fromIsoDate, isoDate, type Time } from '../dates/days.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import { checkMarket } from '../market/rules.ts';
import type { CurveTerms, DatedMarket } from '../market/schema.ts';
import { importTable, spotsInTable } from '../tables/market/import.ts';
import type { MarketChange } from '../tables/market/request.ts';
import { isFarFrom } from '../tables/market/spots.ts';
import { listOf } from '../tables/faults.ts';
import type { RollInput } from './inputs.ts';

export interface NextMarket {
  market: DatedMarket;
  /** The spots that the table gives, changed or not. */
  spots: MarketChange[];
  warnings: string[];
}

export const nextWeekday = (date: string): string => isoDate(addBusinessDays(fromIsoDate(date), 1, WEEKENDS));

/** A stored market's name ends in its date. */
export const withoutDate = (name: string): string => name.replace(/ \(\d{4}-\d\d-\d\d\)$/, '');

/** Rates stay as they were quoted: a node in years moves with the date, and one on a date that has passed goes. */
function withDate(market: DatedMarket, date: string): DatedMarket {
  const isLive = (time: Time): boolean => typeof time === 'number' || time > date;
  const curveOn = (curve: CurveTerms): CurveTerms => {
    if (typeof curve === 'number') return curve;
    const times = curve.times.filter(isLive);
    const zeroRates = curve.zeroRates.filter((_, k) => isLive(curve.times[k]));
    return times.length > 0 ? { times, zeroRates } : curve.zeroRates[curve.times.length - 1];
  };
  const before = fromIsoDate(market.valuationDate);
  return {
    ...market,
    valuationDate: date,
    rate: curveOn(market.rate),
    ...(market.currencies && { currencies: market.currencies.map((one) => ({ ...one, rate: curveOn(one.rate) })) }),
    underlyings: market.underlyings.map((one) => ({
      ...one,
      ...(one.dividendYield !== undefined && { dividendYield: curveOn(one.dividendYield) }),
      // A dividend that is given in years would never come.
      ...(one.dividends && {
        dividends: one.dividends.map((dividend) => ({ ...dividend, date: isoDate(dayAt(dividend.date, before)) })),
      }),
    })),
  };
}

/** The spot that the earlier day was valued at is its fixing, unless it has one. A history also gives the days between. */
export function nextMarket({ market: earlier, date: given, source, column }: RollInput): NextMarket {
  const [from, date] = [earlier.valuationDate, given ?? nextWeekday(earlier.valuationDate)];
  const dated = withDate(earlier, date);
  const { spots, warnings } = spotsInTable({ source, market: dated, column });
  const firstSkipped = nextWeekday(from);
  const history =
    firstSkipped < date ? attempt(() => importTable({ source, market: dated, as: 'fixings' })) : undefined;
  const underlyings = dated.underlyings.map((one, place) => {
    const known = history && !isFailure(history) ? history.market.underlyings[place].fixings : undefined;
    const between = Object.entries(known ?? {}).filter(([day]) => day > from && day < date);
    const spot = spots.get(place);
    const fixings = {
      ...one.fixings,
      [from]: one.fixings?.[from] ?? one.spot,
      ...Object.fromEntries(between),
      ...(spot !== undefined && { [date]: spot }),
    };
    return { ...one, spot: spot ?? one.spot, fixings };
  });
  const market = { ...dated, underlyings };
  checkMarket(market);
  const namesOf = (isNamed: (place: number) => boolean): string[] =>
    underlyings.flatMap(({ name }, place) => (isNamed(place) ? name : []));
  const remarks: [string[], string][] = [
    [namesOf((place) => !spots.has(place)), `${source.name} has no price for these, which keep their spots`],
    [
      namesOf((place) => isFarFrom(underlyings[place].spot, earlier.underlyings[place].spot)),
      'These move as far as in a split, or in another unit or currency',
    ],
    [
      namesOf((place) => firstSkipped < date && underlyings[place].fixings[firstSkipped] === undefined),
      `These have no fixing on ${firstSkipped}, a weekday between the two dates`,
    ],
  ];
  return {
    market,
    spots: [...spots]
      .sort(([a], [b]) => a - b)
      .map(([place, after]) => {
        const { name, spot: before } = earlier.underlyings[place];
        return { field: `underlyings[${place}].spot`, item: name, before, after, isRatio: false };
      }),
    warnings: [
      ...warnings,
      ...remarks.flatMap(([names, text]) => (names.length > 0 ? `${text}: ${listOf(names)}.` : [])),
    ],
  };
}
