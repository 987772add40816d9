// One dated market. It never changes: a shock, or the passing of time, gives another. Times are years from its date.
import type { OwnCalendar } from '../dates/calendars.ts';
import { dayAt, DAYS_A_YEAR, fromIsoDate, isoDate, SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import type { MarketModel } from '../domain/model-schema.ts';
import type { DatedMarket, UnderlyingTerms } from './schema.ts';
import { advancedSteps, averageOf, curveOf, flat, stepsOf, type Steps } from './steps.ts';

/** One of `amount` and `proportion` is zero. */
export interface Dividend {
  time: number;
  amount: number;
  proportion: number;
}

export interface Underlying {
  name: string;
  spot: number;
  /** The place in `currencies` of the one that it is quoted in. */
  currency: number;
  /** For an exchange rate: the place of the currency that it is the price of, whose rate is its yield. */
  priceOf?: number;
  dividendYield: Steps;
  /** Those still to come, in order. */
  dividends: Dividend[];
  volScale: Steps;
  fixings: Record<string, number>;
}

export interface Currency {
  /** Empty where the market does not name its own. */
  name: string;
  rate: Steps;
  /** The place of its exchange rate among the underlyings. */
  fx?: number;
}

interface Parts {
  /** It has a fraction once part of a day has passed. */
  valuationDay: number;
  /** The market's own comes first. */
  currencies: Currency[];
  underlyings: Underlying[];
  isEscrowed: boolean;
  calendars: OwnCalendar[];
  model: MarketModel;
}

/** Where a name stands in a list, or -1. An exact match comes before one that differs in case. */
export function findName(items: (string | { name: string })[], name: string): number {
  const nameOf = (item: (typeof items)[number]): string => (typeof item === 'string' ? item : item.name);
  const exact = items.findIndex((item) => nameOf(item) === name);
  return exact >= 0 ? exact : items.findIndex((item) => nameOf(item).toLowerCase() === name.toLowerCase());
}

/** Underlyings and currencies are given by their places, which `findName` finds. */
export class Market implements Parts {
  readonly valuationDay: number;
  readonly currencies: Currency[];
  readonly underlyings: Underlying[];
  readonly isEscrowed: boolean;
  readonly calendars: OwnCalendar[];
  readonly model: MarketModel;

  constructor(parts: Parts) {
    this.valuationDay = parts.valuationDay;
    this.currencies = parts.currencies;
    this.underlyings = parts.underlyings;
    this.isEscrowed = parts.isEscrowed;
    this.calendars = parts.calendars;
    this.model = parts.model;
  }

  with(changes: Partial<Parts>): Market {
    return new Market({ ...this, ...changes });
  }

  dateAt(time: number): string {
    return isoDate(dayAt(time, this.valuationDay));
  }

  /** On the curve. A regime's own rate is part of the dynamics. */
  discount(currency: number, time: number): number {
    return Math.exp(-time * averageOf(0, time, this.currencies[currency].rate));
  }

  /** Units of the market's currency for one of this. */
  exchangeRate(currency: number): number {
    const { fx } = this.currencies[currency];
    return fx === undefined ? 1 : this.underlyings[fx].spot;
  }

  yieldOf(underlying: number): Steps {
    const { priceOf, dividendYield } = this.underlyings[underlying];
    return priceOf === undefined ? dividendYield : this.currencies[priceOf].rate;
  }

  /** The average of its own currency's rate less its yield. */
  carry(underlying: number, from: number, to: number): number {
    const { rate } = this.currencies[this.underlyings[underlying].currency];
    return averageOf(from, to, rate) - averageOf(from, to, this.yieldOf(underlying));
  }

  /** In its own currency, after any dividend at that time. */
  forward(underlying: number, time: number): number {
    const { spot, dividends } = this.underlyings[underlying];
    let [forward, reached] = [spot, 0];
    const growTo = (next: number): number =>
      forward * Math.exp((next - reached) * this.carry(underlying, reached, next));
    for (const dividend of dividends) {
      if (dividend.time > time + SAME_MOMENT) break;
      [forward, reached] = [growTo(dividend.time) * (1 - dividend.proportion) - dividend.amount, dividend.time];
    }
    return growTo(time);
  }

  /** The part of the price at that time which will be paid out as the later cash dividends. */
  laterDividends(underlying: number, time: number, isBefore = false): number {
    const later = this.underlyings[underlying].dividends.filter(
      (dividend) => dividend.time > time + (isBefore ? -SAME_MOMENT : SAME_MOMENT),
    );
    return later.reduceRight((value, { time: paid, amount, proportion }, k) => {
      const from = k > 0 ? later[k - 1].time : time;
      return ((value + amount) / (1 - proportion)) * Math.exp((from - paid) * this.carry(underlying, from, paid));
    }, 0);
  }

  /** The close on the day of that time. On the valuation date the spot stands in for a missing one. */
  fixing(underlying: number, time: number): number | undefined {
    const { fixings, spot } = this.underlyings[underlying];
    const date = this.dateAt(time);
    return fixings[date] ?? (date === this.dateAt(0) ? spot : undefined);
  }

  /** Later, with the same spots. Forward rates, term vols and dividends stay on their dates. */
  advanced(years: number): Market {
    if (years === 0) return this;
    return this.with({
      valuationDay: this.valuationDay + years * DAYS_A_YEAR,
      currencies: this.currencies.map((currency) => ({ ...currency, rate: advancedSteps(currency.rate, years) })),
      underlyings: this.underlyings.map((one) => ({
        ...one,
        dividendYield: advancedSteps(one.dividendYield, years),
        volScale: advancedSteps(one.volScale, years),
        dividends: stillToCome(one.dividends.map((dividend) => ({ ...dividend, time: dividend.time - years }))),
      })),
    });
  }
}

const [NO_YIELD, NO_SCALE] = [flat(0), flat(1)];

function stillToCome(dividends: Dividend[]): Dividend[] {
  return dividends.filter(({ time, amount, proportion }) => time > SAME_MOMENT && amount + proportion > 0);
}

function dividendsOf({ dividends }: UnderlyingTerms, valuationDay: number): Dividend[] {
  if (!dividends) return [];
  return stillToCome(
    dividends.map(({ date, amount = 0, proportion = 0 }) => ({
      time: yearsUntil(date, valuationDay),
      amount,
      proportion,
    })),
  ).sort((a, b) => a.time - b.time);
}

/** For terms that `checkMarket` has passed. */
export function marketOf(terms: DatedMarket, valuationDay = fromIsoDate(terms.valuationDate)): Market {
  const currencies: Currency[] = [
    { name: terms.currency ?? '', rate: curveOf(terms.rate, valuationDay) },
    ...(terms.currencies ?? []).map(({ name, rate, fx }) => ({
      name,
      rate: curveOf(rate, valuationDay),
      fx: findName(terms.underlyings, fx),
    })),
  ];
  const underlyings = terms.underlyings.map((one, place): Underlying => {
    const priceOf = currencies.findIndex(({ fx }) => fx === place);
    return {
      name: one.name,
      spot: one.spot,
      currency: one.currency === undefined ? 0 : findName(currencies, one.currency),
      priceOf: priceOf < 0 ? undefined : priceOf,
      dividendYield: one.dividendYield ? curveOf(one.dividendYield, valuationDay) : NO_YIELD,
      dividends: dividendsOf(one, valuationDay),
      volScale: one.volScale ? stepsOf(one.volScale.times, one.volScale.values, valuationDay) : NO_SCALE,
      fixings: one.fixings ?? {},
    };
  });
  const { dividendModel, calendars = [], model } = terms;
  return new Market({
    valuationDay,
    currencies,
    underlyings,
    isEscrowed: dividendModel === 'escrowed',
    calendars,
    model,
  });
}
