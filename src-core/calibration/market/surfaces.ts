// One name's quotes in a dated market: the yield curve that meets its forwards, and its smiles.
import { yearsUntil, type Time } from '../../dates/days.ts';
import { invalid, RhoscopeError } from '../../domain/failure.ts';
import { LIMITS } from '../../domain/limits.ts';
import { findName, marketOf, type Market } from '../../market/market.ts';
import type { CurveTerms, DatedMarket } from '../../market/schema.ts';
import type { Quote, QuoteTable } from '../data.ts';
import { blackTimeValue } from '../quotes/black.ts';
import { converted } from '../quotes/conversion.ts';
import { exerciseOf, exerciseWarnings, type Exercise } from '../quotes/exercise.ts';
import { nameOf, type Expiry } from '../quotes/forwards.ts';
import { pairsOf, parityForward } from '../quotes/parity.ts';
import { isVanilla, type Flag } from '../quotes/screening.ts';
import { atTheMoneyVol, groupsOf, PARITY_REACH, smilesOf, type Smile } from '../quotes/smiles.ts';
import type { Settings } from './request.ts';

type Curve = Exclude<CurveTerms, number>;

export interface NamedSurface {
  name: string;
  /** Among the market's underlyings. */
  place: number;
  smiles: Smile[];
  /** For each smile, as a node of a curve. */
  times: Time[];
  /** Its typical vol, of which its parameters are multiples. */
  level: number;
  dividendYield?: Curve;
  exercise: Exercise;
  flagged: Flag[];
  warnings: string[];
}

/** Of the spot: a first forward that is further than this from what the later ones suggest shows a stale spot. */
const STALE_SPOT = 0.005;

function timeOf({ expiry, maturity }: Pick<Expiry, 'expiry' | 'maturity'>, { valuationDay }: Market): Time {
  return expiry && Math.abs(yearsUntil(expiry, valuationDay) - maturity) < 1e-9 ? expiry : maturity;
}

/** Its place in the market. */
export function checkChain(field: string, name: string, table: QuoteTable, market: Market): number {
  const place = findName(market.underlyings, name);
  if (place < 0) throw invalid(`${field}.name`, `is ${name}, which is not in the market`);
  if (market.underlyings[place].priceOf !== undefined)
    throw new RhoscopeError(
      'unsupported',
      `${field}.name`,
      `Quotes on an exchange rate, as ${name} is, cannot be fitted.`,
    );
  const own = findName(market.underlyings, table.underlying ?? name);
  if (own >= 0 && own !== place)
    throw invalid(`${field}.name`, `is ${name}, but its quotes are on ${table.underlying}`);
  if (table.date && table.date !== market.dateAt(0))
    throw invalid(`${field}.table.date`, `is ${table.date} for ${name}, and the market's date is ${market.dateAt(0)}`);
  if (!table.quotes.every(isVanilla)) throw invalid(`${field}.table.quotes`, `must be puts and calls on ${name} alone`);
  if (new Set(table.quotes.map(({ maturity }) => maturity)).size > LIMITS.curveNodes)
    throw invalid(`${field}.table.quotes`, `must have at most ${LIMITS.curveNodes} expiries`);
  return place;
}

/** Parity gives a forward wherever a call and a put share a strike. The yield curve through those gives the rest. */
function forwardsIn(
  terms: DatedMarket,
  place: number,
  groups: Quote[][],
): { expiries: Expiry[]; spot: number; dividendYield?: Curve; market: Market } {
  const given = marketOf(terms);
  const { currency, spot } = given.underlyings[place];
  const nodes = groups.flatMap((group) => {
    const forward = parityForward(pairsOf(group), given.discount(currency, group[0].maturity));
    return forward > 0 ? { ...group[0], forward } : [];
  });
  const dividendYield = { times: nodes.map((node) => timeOf(node, given)), zeroRates: nodes.map(() => 0) };
  const withYield = (): Market =>
    marketOf({ ...terms, underlyings: terms.underlyings.with(place, { ...terms.underlyings[place], dividendYield }) });
  // One round is exact, unless there are cash dividends.
  for (let round = 0; round < 12 && nodes.length > 0; round++) {
    const market = withYield();
    const misses = nodes.map(({ forward, maturity }) => Math.log(market.forward(place, maturity) / forward) / maturity);
    if (misses.some(Number.isNaN)) throw invalid(`market.underlyings[${place}].dividends`, 'leave no positive forward');
    misses.forEach((miss, k) => (dividendYield.zeroRates[k] += miss));
    if (misses.every((miss) => Math.abs(miss) < 1e-10)) break;
  }
  const market = nodes.length > 0 ? withYield() : given;
  const expiries = groups.map(([{ expiry, maturity }]): Expiry => ({
    ...(expiry && { expiry }),
    maturity,
    forward: market.forward(place, maturity),
    discount: market.discount(currency, maturity),
    from: nodes.some((node) => node.maturity === maturity) ? 'parity' : 'market',
  }));
  return { expiries, spot, market, ...(nodes.length > 0 && { dividendYield }) };
}

function forwardWarnings(expiries: Expiry[], market: Market, place: number): string[] {
  const { spot, dividendYield } = market.underlyings[place];
  const [first, ...later] = expiries.filter(({ from }) => from === 'parity');
  const borrowed = expiries.filter(({ from }) => from === 'market');
  if (!first)
    return ["No call and put share a strike, so the forwards are those of the market's own yield and dividends."];
  const usual = dividendYield.values.slice(1).sort((a, b) => a - b)[(later.length - 1) >> 1] ?? 0;
  const step = (usual - dividendYield.values[0]) * first.maturity;
  return [
    ...(borrowed.length > 0
      ? [
          `No call and put share a strike at ${borrowed.map(nameOf).join(', ')}: the forward there follows from the others.`,
        ]
      : []),
    ...(Math.abs(step) > STALE_SPOT
      ? [
          `The quotes suggest a spot of ${Number((spot * Math.exp(step)).toPrecision(5))}, or a dividend before ${nameOf(first)}. The spot of ${spot} is kept, and the first yield makes up the difference.`,
        ]
      : []),
  ];
}

/** Under the escrowed model, the vols are those of the price less its later dividends. */
function withoutEscrow({ expiry, points }: Smile, escrow: number): Smile {
  const moved = points.flatMap((point) => {
    const ratio = (point.quote.strike - escrow) / (expiry.forward - escrow);
    return ratio > 0
      ? { ...point, ratio, timeValue: blackTimeValue(ratio, point.vol * Math.sqrt(expiry.maturity)) }
      : [];
  });
  return { expiry, points: moved };
}

export function namedSurface(terms: DatedMarket, chain: Settings['chains'][number], settings: Settings): NamedSurface {
  const place = findName(terms.underlyings, chain.name);
  const [{ groups, flagged }, exercise] = [
    groupsOf(chain.table),
    exerciseOf(chain.table, chain.style ?? settings.style),
  ];
  const { name, dividends } = terms.underlyings[place];
  const found = converted(groups, (latest) => forwardsIn(terms, place, latest), {
    valuationDate: terms.valuationDate,
    dividendModel: terms.dividendModel,
    dividends,
    isAmerican: exercise.style === 'american',
    reach: settings.moneyness + PARITY_REACH,
  });
  const { market, dividendYield } = found;
  const warnings = [
    ...(chain.table.warnings ?? []),
    ...exerciseWarnings(exercise, groups),
    ...forwardWarnings(found.expiries, market, place),
  ];
  const smiles = smilesOf(found, settings, { flagged, warnings }).map((smile) =>
    market.isEscrowed ? withoutEscrow(smile, market.laterDividends(place, smile.expiry.maturity)) : smile,
  );
  const level = smiles.reduce((sum, smile) => sum + atTheMoneyVol(smile), 0) / smiles.length;
  const times = smiles.map(({ expiry }) => timeOf(expiry, market));
  return { name, place, smiles, times, level, dividendYield, exercise, flagged, warnings };
}
