// The rules of a market that span several fields.
import { fromIsoDate, isIsoDate, SAME_MOMENT, yearsUntil, type Time } from '../dates/days.ts';
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { checkChain, checkProcess, checkRegime } from '../domain/model-rules.ts';
import { correlationProcess, type MarketModel, type PairModel } from '../domain/model-schema.ts';
import { requireLength, validate, within } from '../domain/validate.ts';
import { findName, marketOf, type Market } from './market.ts';
import type { CurveTerms, DatedMarket, UnderlyingTerms } from './schema.ts';
import { curveOf } from './steps.ts';

const EACH = 'one for each underlying';

function checkNodes(field: string, times: Time[], valuationDay: number): void {
  const years = times.map((time) => yearsUntil(time, valuationDay));
  const early = years.findIndex((time, k) => k > 0 && time <= years[k - 1] + SAME_MOMENT);
  if (early > 0) throw invalid(`${field}.times[${early}]`, `must be after ${times[early - 1]}, the time before it`);
}

function checkCurve(field: string, curve: CurveTerms | undefined, valuationDay: number): void {
  if (typeof curve !== 'object') return;
  requireLength(`${field}.zeroRates`, curve.zeroRates, curve.times.length, 'one for each time');
  if (yearsUntil(curve.times[0], valuationDay) <= SAME_MOMENT)
    throw invalid(`${field}.times[0]`, 'must be after the valuation date');
  checkNodes(field, curve.times, valuationDay);
  const steep = curveOf(curve, valuationDay).values.findIndex((forward) => Math.abs(forward) > LIMITS.rate);
  if (steep >= 0) throw invalid(`${field}.zeroRates[${steep}]`, `makes a forward rate beyond ${100 * LIMITS.rate}%`);
}

function checkFixings(field: string, fixings: Record<string, number>, valuationDate: string): void {
  const dates = Object.keys(fixings);
  if (dates.length > LIMITS.fixings)
    throw new RhoscopeError('limit-exceeded', field, `${field} must have at most ${LIMITS.fixings} entries.`);
  for (const date of dates) {
    if (!isIsoDate(date)) throw invalid(`${field}.${date}`, 'must be named by a date, written YYYY-MM-DD');
    if (date > valuationDate) throw invalid(`${field}.${date}`, `is after the valuation date, ${valuationDate}`);
  }
}

function checkUnderlying(field: string, one: UnderlyingTerms, market: DatedMarket, valuationDay: number): void {
  const currencies = [market.currency ?? '', ...(market.currencies ?? [])];
  if (one.currency !== undefined && findName(currencies, one.currency) < 0)
    throw invalid(`${field}.currency`, `is ${one.currency}, which is neither the market's currency nor in currencies`);
  checkCurve(`${field}.dividendYield`, one.dividendYield, valuationDay);
  one.dividends?.forEach(({ amount, proportion }, k) => {
    if ((amount === undefined) === (proportion === undefined))
      throw invalid(`${field}.dividends[${k}]`, 'must have an amount or a proportion, and not both');
  });
  if (one.volScale) {
    requireLength(`${field}.volScale.values`, one.volScale.values, one.volScale.times.length, 'one for each time');
    checkNodes(`${field}.volScale`, one.volScale.times, valuationDay);
  }
  if (one.fixings) checkFixings(`${field}.fixings`, one.fixings, market.valuationDate);
}

function checkCurrencies({ currency = '', currencies = [], underlyings }: DatedMarket, valuationDay: number): void {
  currencies.forEach(({ name, rate, fx }, k) => {
    const [field, earlier] = [`currencies[${k}]`, currencies.slice(0, k)];
    if (findName([currency, ...earlier], name) >= 0) throw invalid(`${field}.name`, `repeats ${name}`);
    checkCurve(`${field}.rate`, rate, valuationDay);
    const place = findName(underlyings, fx);
    if (place < 0) throw invalid(`${field}.fx`, `is ${fx}, which is not an underlying of the market`);
    if (earlier.some((other) => findName(underlyings, other.fx) === place))
      throw invalid(`${field}.fx`, `is ${fx}, which is already the exchange rate of another currency`);
    const one = underlyings[place];
    const own = one.dividendYield ? 'dividendYield' : one.dividends?.length ? 'dividends' : undefined;
    if (own)
      throw invalid(`underlyings[${place}].${own}`, `must be left out: ${fx} grows at the difference of two rates`);
    if (one.currency !== undefined && findName([currency], one.currency) < 0)
      throw invalid(`underlyings[${place}].currency`, `must be the market's: ${fx} is the price of ${name} in it`);
  });
}

function checkPairs(model: PairModel, names: string[]): void {
  const { type: _type, vols: _vols, pairs, ...shared } = model;
  const hasShared = Object.entries(shared).some(([key, value]) => key !== 'bounds' && value !== undefined);
  if (hasShared || (!pairs && names.length > 1))
    checkProcess(
      'model',
      within('model', () => validate(correlationProcess, shared)),
      2,
    );
  const seen = new Set<string>();
  pairs?.forEach((pair, i) => {
    const field = `model.pairs[${i}].underlyings`;
    const unknown = pair.underlyings.find((name) => !names.includes(name));
    if (unknown) throw invalid(field, `names ${unknown}, which is not in the market`);
    if (pair.underlyings[0] === pair.underlyings[1]) throw invalid(field, 'must be two different underlyings');
    const key = JSON.stringify(pair.underlyings.toSorted());
    if (seen.has(key)) throw invalid(field, 'repeats an earlier pair');
    seen.add(key);
    checkProcess(`model.pairs[${i}]`, pair, 2);
  });
}

function checkModel(model: MarketModel, names: string[]): void {
  if (model.type === 'constant') return checkRegime('model', model, names.length, EACH);
  if (model.type === 'stochastic-correlation') {
    requireLength('model.vols', model.vols, names.length, EACH);
    return checkPairs(model, names);
  }
  model.regimes.forEach((regime, i) => checkRegime(`model.regimes[${i}]`, regime, names.length, EACH));
  checkChain(model, names.length, EACH);
}

/** Under the escrowed model, what is left of the spot must be positive. */
export function checkEscrow(market: Market, place: number, field = 'market'): void {
  const { name, spot } = market.underlyings[place];
  const escrow = market.isEscrowed ? market.laterDividends(place, 0) : 0;
  if (escrow >= spot) {
    const [worth, price] = [escrow, spot].map((value) => Number(value.toPrecision(6)));
    const problem = `are worth ${worth} today, so cannot be escrowed from ${name}'s spot of ${price}`;
    throw invalid(`${field}.underlyings[${place}].dividends`, problem);
  }
}

/** For terms that have the shape of `marketSchema`. */
export function checkMarket(terms: DatedMarket, field = 'market'): Market {
  const valuationDay = fromIsoDate(terms.valuationDate);
  within(field, () => {
    const names = terms.underlyings.map(({ name }) => name);
    const repeated = names.findIndex((name, i) => names.indexOf(name) < i);
    if (repeated >= 0) throw invalid(`underlyings[${repeated}].name`, `repeats ${names[repeated]}`);
    checkCurve('rate', terms.rate, valuationDay);
    checkCurrencies(terms, valuationDay);
    terms.underlyings.forEach((one, i) => checkUnderlying(`underlyings[${i}]`, one, terms, valuationDay));
    terms.calendars?.forEach(({ name }, k, all) => {
      if (findName(all.slice(0, k), name) >= 0) throw invalid(`calendars[${k}].name`, `repeats ${name}`);
    });
    checkModel(terms.model, names);
  });
  const market = marketOf(terms, valuationDay);
  for (const place of market.underlyings.keys()) checkEscrow(market, place, field);
  return market;
}
