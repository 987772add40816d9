// What is believed of the parameters before any quote. Many sets of them fit about equally well, and this picks among those.
import { yearsUntil } from '../../dates/days.ts';
import { invalid } from '../../domain/failure.ts';
import { startWeights } from '../../domain/model.ts';
import { findName, marketOf } from '../../market/market.ts';
import type { DatedMarket } from '../../market/schema.ts';
import { averageOf } from '../../market/steps.ts';
import { switchesOf, vectorOf } from '../../numerics/matrix.ts';
import { flattened, mapped, type Coordinates, type NameCoordinates } from './layout.ts';
import type { Settings } from './request.ts';
import type { NamedSurface } from './surfaces.ts';

/** A weighted sum of coordinates is believed to be `centre`, give or take `deviation`. */
export interface Belief {
  terms: [place: number, weight: number][];
  centre: number;
  deviation: number;
}

/** How many deviations from it the coordinates are. */
export function strainOf({ terms, centre, deviation }: Belief, point: number[]): number {
  return terms.reduce((sum, [place, weight]) => sum + weight * point[place], -centre) / deviation;
}

/** In coordinates: from the usual values, from the other names' mean, and from yesterday's values. */
const USUAL = { rates: 1.2, vols: 1, jumps: 0.7, scales: 0.15 };
const AMONG_NAMES = { vols: 0.25, jumps: 0.3 };
/** Of the log vol, from one regime to the next, in the mean over the names. */
const SPACING = { centre: 0.5, deviation: 0.25 };
const OVERNIGHT = { rates: 0.05, vols: 0.05, jumps: 0.03, scales: 0.1 };

/** Regimes run from calm to wild. Calm ones last longer, and prices fall as the vol rises. */
function usualName(regimes: number, hasJumps: boolean, { smiles }: NamedSurface): NameCoordinates {
  return {
    vols: vectorOf(regimes, (k) => -0.4 + SPACING.centre * k),
    jumps: hasJumps ? switchesOf(regimes).map(({ from, to }) => (to > from ? -0.2 * (to - from) : 0)) : [],
    scales: smiles.map(() => 0),
  };
}

export function usualCoordinates({ regimes, jumps }: Settings, surfaces: NamedSurface[]): Coordinates {
  return {
    rates: switchesOf(regimes).map(({ from, to }) => (to < from ? 0.7 : 0) - 0.7 * (Math.abs(to - from) - 1)),
    today: 0,
    names: surfaces.map((surface) => usualName(regimes, jumps, surface)),
  };
}

function deviationsOf({ rates, today, names }: Coordinates, deviations: typeof USUAL): number[] {
  const all = (values: number[], key: keyof typeof USUAL): number[] => values.map(() => deviations[key]);
  return flattened({
    rates: all(rates, 'rates'),
    today,
    names: names.map(({ vols, jumps, scales }) => ({
      vols: all(vols, 'vols'),
      jumps: all(jumps, 'jumps'),
      scales: all(scales, 'scales'),
    })),
  });
}

/** A starting point: every name moves from the usual values alike. `normal` draws a standard normal. */
export function drawnStart(usual: Coordinates, today: number, normal: () => number): Coordinates {
  const moved = (values: number[], deviation: number): number[] =>
    values.map((value) => value + (deviation * normal()) / 2);
  const vols = moved(usual.names[0].vols, SPACING.deviation).map((vol) => vol - (SPACING.centre * today) / 2);
  const jumps = moved(usual.names[0].jumps, USUAL.jumps / 2);
  return {
    rates: moved(usual.rates, USUAL.rates),
    today,
    names: usual.names.map((name) => ({ ...name, vols, jumps })),
  };
}

export function checkPrevious({ previous, regimes, jumps, stiffness }: Settings): void {
  if (!previous) {
    if (stiffness !== undefined) throw invalid('stiffness', 'needs a previous market to stay near');
    return;
  }
  const { model } = previous;
  if (model.type !== 'regime-switching' || model.regimes.length !== regimes)
    throw invalid('previous.model', `must have ${regimes} regimes, as this fit has`);
  if (Boolean(model.switchJumps) !== jumps)
    throw invalid(
      'previous.model.switchJumps',
      jumps ? 'is required, as this fit has jumps' : 'needs a fit with jumps',
    );
}

/** An earlier market's coordinates. A name that it lacks has the usual ones. */
export function coordinatesIn(
  previous: DatedMarket,
  usual: Coordinates,
  surfaces: NamedSurface[],
  date: string,
): Coordinates {
  const { model } = previous;
  if (model.type !== 'regime-switching') return usual;
  const [market, switches, weights] = [marketOf(previous), switchesOf(model.regimes.length), startWeights(model)];
  const elapsed = yearsUntil(date, market.valuationDay);
  const logOf = (value: number): number => Math.log(Math.max(value, 1e-3));
  const names = surfaces.map(({ name, level, smiles }, i): NameCoordinates => {
    const place = findName(market.underlyings, name);
    if (place < 0) return usual.names[i];
    const ends = smiles.map(({ expiry }) => elapsed + expiry.maturity);
    const { volScale } = market.underlyings[place];
    return {
      vols: model.regimes.map(({ vols }) => logOf(vols[place] / level)),
      jumps: switches.flatMap(({ from, to }) => (model.switchJumps ? model.switchJumps[from][to][place] / level : [])),
      scales: ends.map((end, k) => logOf(averageOf(Math.max(0, ends[k - 1] ?? elapsed), end, volScale, volScale)) / 2),
    };
  });
  return {
    rates: switches.map(({ from, to }) => logOf(model.generator[from][to])),
    today: weights.indexOf(Math.max(...weights)),
    names,
  };
}

function around(centre: Coordinates, deviations: number[]): Belief[] {
  return flattened(centre).map((value, place) => ({
    terms: [[place, 1]],
    centre: value,
    deviation: deviations[place],
  }));
}

/** A regime means much the same for every name, which keeps them from each giving it a part of their own. */
function amongNames(usual: Coordinates): Belief[] {
  const { names } = mapped(usual, (place) => place);
  if (names.length === 1) return [];
  return (['vols', 'jumps'] as const).flatMap((key) =>
    names.flatMap((own) =>
      own[key].map((_, k): Belief => ({
        terms: names.map((other) => [other[key][k], Number(other === own) - 1 / names.length]),
        centre: 0,
        deviation: AMONG_NAMES[key],
      })),
    ),
  );
}

/** Two regimes that are alike could fit as well as one. */
function amongRegimes(usual: Coordinates): Belief[] {
  const { names } = mapped(usual, (place) => place);
  return names[0].vols.slice(1).map((_, k) => ({
    terms: names.flatMap(({ vols }): Belief['terms'] => [
      [vols[k + 1], 1 / names.length],
      [vols[k], -1 / names.length],
    ]),
    ...SPACING,
  }));
}

/** `near` is yesterday's fit, in which a name that it lacks has the usual coordinates themselves. */
export function beliefsOf(usual: Coordinates, near?: { at: Coordinates; stiffness: number }): Belief[] {
  const standing = [...around(usual, deviationsOf(usual, USUAL)), ...amongNames(usual), ...amongRegimes(usual)];
  if (!near?.stiffness) return standing;
  const isNew = near.at.names.map((name, i) => name === usual.names[i]);
  const free = new Set(
    mapped(usual, (place) => place).names.flatMap((name, i) => (isNew[i] ? Object.values(name).flat() : [])),
  );
  const deviations = deviationsOf(usual, OVERNIGHT).map((deviation) => deviation / near.stiffness);
  return [...standing, ...around(near.at, deviations).filter((_, place) => !free.has(place))];
}
