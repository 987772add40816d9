// From a scenario to shifts of a market's risk factors, and to its outcome.
import { DAYS_A_YEAR } from '../dates/days.ts';
import { invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { regimesOf } from '../domain/model.ts';
import { shift, type Shift } from '../market/factors.ts';
import { findName, type Market } from '../market/market.ts';
import type { Steps } from '../market/steps.ts';
import { matrixOf } from '../numerics/matrix.ts';
import type { Scenario } from './inputs.ts';
import { outcomesFrom, type Outcome } from './outcome.ts';
import { repaired, REPAIRS } from './repair.ts';
import { startingFrom } from './unit-value.ts';

/** The correlation shock that asks for the upper end, wherever it starts. Stopping there is no repair. */
export const TO_ONE = 2;

const NO_DIVIDENDS = 'A shock to dividends had no effect: it moves dated ones, and dividendYield moves a yield';

type Sizes = Scenario['spot'];
type Names = (string | { name: string })[];

const entriesOf = (sizes: Sizes): [string, number][] =>
  typeof sizes === 'number' ? [['*', sizes]] : Object.entries(sizes ?? {});

/** The places that a key means. `refusal` says why one is not open to the shock, and `*` passes over those. */
function placesOf(
  field: string,
  key: string,
  [names, what]: [Names, string],
  refusal?: (place: number) => string | undefined,
): number[] {
  if (key === '*') return [...names.keys()].filter((place) => !refusal?.(place));
  const place = findName(names, key);
  const problem = place < 0 ? `is not ${what} of the market` : refusal?.(place);
  if (problem) throw invalid(`${field}.${key}`, problem);
  return [place];
}

function sizesBy(
  field: string,
  sizes: Sizes,
  among: [Names, string],
  refusal?: (place: number) => string | undefined,
): number[] {
  const totals = among[0].map(() => 0);
  for (const [key, size] of entriesOf(sizes))
    for (const place of placesOf(field, key, among, refusal)) totals[place] += size;
  return totals;
}

/** A name may hold the separator itself, as EUR/USD does, so every split is tried. */
function pairNamed(key: string, separator: string, names: Names): [number, number] | undefined {
  for (let at = key.indexOf(separator); at >= 0; at = key.indexOf(separator, at + 1)) {
    const [first, second] = [key.slice(0, at), key.slice(at + 1)].map((name) => findName(names, name.trim()));
    if (first >= 0 && second >= 0 && first !== second) return [first, second];
  }
  return undefined;
}

function correlationShifts(sizes: Sizes, { underlyings }: Market): Shift[] {
  return entriesOf(sizes).flatMap(([key, size]): Shift[] => {
    if (Math.abs(size) > 2) throw invalid('correlation', 'must be between -2 and 2');
    const pair = pairNamed(key, '/', underlyings);
    if (key === '*' || pair) return [[{ kind: 'correlation', pair }, size]];
    const place = findName(underlyings, key);
    if (place < 0) throw invalid(`correlation.${key}`, 'must be an underlying of the market, or a pair written as A/B');
    const others = [...underlyings.keys()].filter((other) => other !== place);
    return others.map((other) => [{ kind: 'correlation', pair: [place, other] }, size]);
  });
}

function transitionShifts(sizes: Sizes, { model }: Market): Shift[] {
  if (sizes === undefined) return [];
  const totals = matrixOf(regimesOf(model).length, () => 0);
  const numbers = totals.map((_, i) => String(i + 1));
  for (const [key, size] of entriesOf(sizes)) {
    const pair = pairNamed(key, '>', numbers);
    if (pair) totals[pair[0]][pair[1]] += size;
    else if (key === '*') totals.forEach((row) => row.forEach((_, j) => (row[j] += size)));
    else throw invalid(`transitionRates.${key}`, "must be a switch between two of the model's regimes, written as 1>2");
  }
  if (totals.flat().some((size) => size < -1)) throw invalid('transitionRates', 'is relative, and must be at least -1');
  return totals.flatMap((row, from) => row.map((size, to): Shift => [{ kind: 'transition', from, to }, size]));
}

function nodeNamed(field: string, key: string, { labels }: Steps): number | undefined {
  if (key === '*') return undefined;
  if (!labels) throw invalid(field, 'is not a node: this rate is one number, and takes one size');
  const node = labels.findIndex((label) => label === key || label === Number(key));
  if (node < 0) throw invalid(field, `is not a node of the curve, which has ${labels.join(', ')}`);
  return node;
}

function rateShifts({ rate = 0, rates = {} }: Scenario, { currencies }: Market): Shift[] {
  const named = Object.entries(rates).flatMap(([name, sizes]) =>
    placesOf('rates', name, [currencies, 'a currency']).flatMap((currency) =>
      entriesOf(sizes).map(([key, size]): Shift => {
        const node = nodeNamed(`rates.${name}.${key}`, key, currencies[currency].rate);
        return [{ kind: 'rate', currency, node }, size];
      }),
    ),
  );
  return [[{ kind: 'rate', currency: 0 }, rate], ...named];
}

function underlyingShifts(scenario: Scenario, { underlyings, currencies }: Market): Shift[] {
  const among: [Names, string] = [underlyings, 'an underlying'];
  const spots = sizesBy('spot', scenario.spot, among);
  const checkSpots = (field: string): void => {
    if (spots.every((move, i) => move > -1 && (1 + move) * underlyings[i].spot <= LIMITS.amount)) return;
    const rule = `must leave every spot above 0 and at most ${LIMITS.amount}`;
    throw invalid(field, `is relative (a fall of 20% is -0.2), and ${rule}`);
  };
  checkSpots('spot');
  sizesBy('fx', scenario.fx, [currencies, 'a currency'], (place) =>
    place === 0 ? "is the market's own currency, which has no exchange rate" : undefined,
  ).forEach((size, place) => {
    const { fx } = currencies[place];
    if (fx !== undefined) spots[fx] += size;
  });
  checkSpots('fx');
  const dividends = sizesBy('dividends', scenario.dividends, among);
  if (dividends.some((size) => size < -1)) throw invalid('dividends', 'is relative, and must be at least -1');
  const yields = sizesBy('dividendYield', scenario.dividendYield, among, (place) =>
    underlyings[place].priceOf === undefined ? undefined : "is an exchange rate: shock its currency's rate, in rates",
  );
  const each = (kind: 'spot' | 'vol' | 'dividends' | 'yield', sizes: number[]): Shift[] =>
    sizes.map((size, underlying) => [{ kind, underlying }, size]);
  return [
    ...each('spot', spots),
    ...each('vol', sizesBy('vol', scenario.vol, among)),
    ...each('dividends', dividends),
    ...each('yield', yields),
  ];
}

function checkShifted(scenario: Scenario, { currencies, underlyings, model }: Market): void {
  const isTooLarge = (rate = 0): boolean => Math.abs(rate) > LIMITS.rate;
  const beyond = `takes a rate beyond ${LIMITS.rate} (1% is written 0.01)`;
  if (
    currencies.some(({ rate }) => rate.values.some(isTooLarge)) ||
    regimesOf(model).some(({ rate }) => isTooLarge(rate))
  )
    throw invalid(scenario.rates ? 'rates' : 'rate', beyond);
  if (underlyings.some(({ dividendYield }) => dividendYield.values.some(isTooLarge)))
    throw invalid('dividendYield', beyond);
  if (underlyings.some(({ dividends }) => dividends.some(({ proportion }) => proportion >= 1)))
    throw invalid('dividends', 'makes a dividend the whole of the price');
  if (model.type === 'regime-switching' && model.generator.flat().some((rate) => rate > LIMITS.transitionRate))
    throw invalid('transitionRates', `takes a rate beyond ${LIMITS.transitionRate} a year`);
}

/** Throws if the scenario does not fit the market. The model that comes back may need repair. */
export function applyScenario(scenario: Scenario, market: Market): { shifted: Market; shifts: Shift[] } {
  const { regime } = scenario;
  const regimes = regimesOf(market.model);
  if ((regime ?? 1) > regimes.length)
    throw invalid('regime', `must be at most ${regimes.length}, the number of regimes in the market's model`);
  const shifts = [
    ...underlyingShifts(scenario, market),
    ...rateShifts(scenario, market),
    ...transitionShifts(scenario.transitionRates, market),
    ...correlationShifts(scenario.correlation, market),
  ].filter(([, size]) => size !== 0);
  const shifted = shift(market, shifts);
  checkShifted(scenario, shifted);
  const chances = regime ? regimes.map((_, k) => Number(k + 1 === regime)) : undefined;
  return { shifted: startingFrom(shifted, chances), shifts };
}

/** The shock comes at once, and then holds. */
export function outcomeOfScenario(scenario: Scenario, today: Market): Outcome {
  const { shifted, shifts } = applyScenario(scenario, today);
  const correlations = shifts.filter(([{ kind }]) => kind === 'correlation');
  const { market, repairs } = repaired(shifted, correlations.length > 0);
  const isToOne = correlations.every(([factor, size]) => size === TO_ONE && !('pair' in factor && factor.pair));
  const paying = shifts.flatMap(([factor]) =>
    factor.kind === 'dividends' ? [today.underlyings[factor.underlying ?? 0].dividends.length > 0] : [],
  );
  const years = (scenario.days ?? 0) / DAYS_A_YEAR;
  return {
    ...outcomesFrom(market)(scenario.name, { times: [0, years] }),
    notes: [
      ...repairs.filter((repair) => repair === REPAIRS.vol || !isToOne),
      ...(paying.length > 0 && !paying.includes(true) ? [NO_DIVIDENDS] : []),
    ],
  };
}
