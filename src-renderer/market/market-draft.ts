// A market as it is typed: text in desk units. Its parts refer to one another by place, so a name can be changed freely.
import { findName } from '../../src-core/market/market.ts';
import type { CurveTerms, DatedMarket, UnderlyingTerms } from '../../src-core/market/schema.ts';
import { percentText, timeText } from '../trade/typed-values.ts';
import {
  fillIn,
  modelDraft,
  numberText,
  percentOrBlank,
  placeAfterRemoval,
  removeFromModel,
  type ModelDraft,
} from './model-draft.ts';

export interface CurveDraft {
  isByNode: boolean;
  flat: string;
  /** A time and a zero rate. */
  nodes: string[][];
}

export interface UnderlyingDraft {
  name: string;
  spot: string;
  /** A place in `currencies`, or -1 once that currency is gone. */
  currency: number;
  dividendYield: CurveDraft;
  /** An ex-date, and an amount or a percentage. */
  dividends: string[][];
  /** The end of a period, and the multiple in percent. */
  volScale: string[][];
  /** A date and a close. */
  fixings: string[][];
}

export interface MarketDraft {
  valuationDate: string;
  /** The market's own comes first, and has no `fx`. The others' is a place in `underlyings`, or -1. */
  currencies: { name: string; rate: CurveDraft; fx: number }[];
  underlyings: UnderlyingDraft[];
  dividendModel: NonNullable<DatedMarket['dividendModel']>;
  calendars: { name: string; holidays: string[][] }[];
  model: ModelDraft;
}

export function curveDraft(curve?: CurveTerms): CurveDraft {
  if (!curve || typeof curve === 'number') return { isByNode: false, flat: percentOrBlank(curve), nodes: [] };
  const nodes = curve.times.map((time, k) => [timeText(time), percentText(curve.zeroRates[k])]);
  return { isByNode: true, flat: nodes[0][1], nodes };
}

function underlyingDraft(one: UnderlyingTerms, currencies: string[]): UnderlyingDraft {
  const { name, spot, currency, dividendYield, dividends = [], volScale, fixings = {} } = one;
  return {
    name,
    spot: numberText(spot),
    currency: currency === undefined ? 0 : findName(currencies, currency),
    dividendYield: curveDraft(dividendYield),
    dividends: dividends.map(({ date, amount, proportion }) => [
      timeText(date),
      proportion === undefined ? numberText(amount) : `${percentText(proportion)}%`,
    ]),
    volScale: volScale?.times.map((time, k) => [timeText(time), percentText(volScale.values[k])]) ?? [],
    fixings: Object.entries(fixings).map(([date, close]) => [date, String(close)]),
  };
}

export function marketDraft(market: DatedMarket): MarketDraft {
  const names = market.underlyings.map(({ name }) => name);
  const currencies = [
    { name: market.currency ?? '', rate: curveDraft(market.rate), fx: -1 },
    ...(market.currencies ?? []).map(({ name, rate, fx }) => ({
      name,
      rate: curveDraft(rate),
      fx: findName(names, fx),
    })),
  ];
  const currencyNames = currencies.map(({ name }) => name);
  return {
    valuationDate: market.valuationDate,
    currencies,
    underlyings: market.underlyings.map((one) => underlyingDraft(one, currencyNames)),
    dividendModel: market.dividendModel ?? 'spot',
    calendars: (market.calendars ?? []).map(({ name, holidays }) => ({ name, holidays: holidays.map((day) => [day]) })),
    model: modelDraft(market.model, names),
  };
}

export function addUnderlying(draft: MarketDraft, name = ''): void {
  draft.underlyings.push(underlyingDraft({ name, spot: NaN }, []));
  fillIn(draft.model, draft.underlyings.length);
}

export function removeUnderlying(draft: MarketDraft, place: number): void {
  draft.underlyings.splice(place, 1);
  for (const currency of draft.currencies) currency.fx = placeAfterRemoval(currency.fx, place);
  removeFromModel(draft.model, place);
}

export function removeCurrency(draft: MarketDraft, place: number): void {
  draft.currencies.splice(place, 1);
  for (const one of draft.underlyings) one.currency = placeAfterRemoval(one.currency, place);
}
