// How some of a market's underlyings move, under the measure of a paying currency. It needs no contract.
//
// With X the price of a currency in the market's own, an asset quoted in currency a and seen from currency c grows at
// r_a - q - cov(S, X_a) + cov(S, X_c). The model's transition rates are those of the market's currency: under another,
// each is multiplied by exp(the jump of its X), and the asset's jumps are compensated under a, not under c.
import { SAME_MOMENT } from '../dates/days.ts';
import { singleState, withBalancedRows, type Dynamics, type Period, type State } from '../domain/dynamics.ts';
import type { Model, Regime, RegimeModel } from '../domain/model-schema.ts';
import { correlationBounds, regimesOf } from '../domain/model.ts';
import type { Problem } from '../domain/problem.ts';
import { commonProcess, factorsOf, type Exposure } from './exposure.ts';
import { marketOf, type Market } from './market.ts';
import { averageOf, breaksOf, flat, type Steps } from './steps.ts';

/** An asset's own currency: its rate, and its exchange rate unless it is the market's. */
function homeOf(market: Market, { foreign }: Exposure, place: number): { rate: Steps; fx?: number } {
  if (!foreign) return market.currencies[market.underlyings[place].currency];
  return { rate: foreign.rate === undefined ? market.yieldOf(foreign.fx) : flat(foreign.rate), fx: foreign.fx };
}

/** Gives a regime's coefficients, averaged over a stretch of time. It runs for every trade in every scenario. */
function stateMaker(market: Market, exposure: Exposure, from: number, to: number): (regime: Regime) => State {
  const { underlyings, currencies } = market;
  const { assets } = exposure;
  const paying = currencies[exposure.currency];
  const payingRate = averageOf(from, to, paying.rate);
  const covarianceOf = ({ vols, correlation = 0 }: Regime, i: number, j?: number): number => {
    if (j === undefined) return 0;
    const scale = averageOf(from, to, underlyings[i].volScale, underlyings[j].volScale);
    return (
      (i === j ? 1 : typeof correlation === 'number' ? correlation : correlation[i][j]) * vols[i] * vols[j] * scale
    );
  };
  return (regime) => {
    const { rate } = regime;
    const state: State = {
      rate: exposure.currency === 0 ? (rate ?? payingRate) : payingRate,
      growth: [],
      covariance: [],
    };
    for (const place of assets) {
      const home = homeOf(market, exposure, place);
      const own = home === paying ? state.rate : home === currencies[0] ? rate : undefined;
      const quanto =
        home === paying ? 0 : covarianceOf(regime, place, paying.fx) - covarianceOf(regime, place, home.fx);
      state.growth.push((own ?? averageOf(from, to, home.rate)) + quanto - averageOf(from, to, market.yieldOf(place)));
      const row: number[] = [];
      for (const other of assets) row.push(covarianceOf(regime, place, other));
      state.covariance.push(row);
    }
    return state;
  };
}

function chainOf(market: Market, exposure: Exposure, model: RegimeModel, states: State[]): Dynamics {
  const { switchJumps, generator: given } = model;
  if (!switchJumps) return { kind: 'chain', states, generator: withBalancedRows(given) };
  const ratesUnder = (fx?: number): number[][] =>
    fx === undefined ? given : given.map((row, i) => row.map((rate, j) => rate * Math.exp(switchJumps[i][j][fx])));
  const generator = withBalancedRows(ratesUnder(market.currencies[exposure.currency].fx));
  const jumps = switchJumps.map((row) => row.map((jump) => exposure.assets.map((place) => jump[place])));
  if (!jumps.some((row, i) => row.some((jump, j) => generator[i][j] > 0 && jump.some(Boolean))))
    return { kind: 'chain', states, generator };
  exposure.assets.forEach((place, asset) => {
    const atHome = ratesUnder(homeOf(market, exposure, place).fx);
    states.forEach(({ growth }, i) =>
      jumps[i].forEach((jump, j) => (growth[asset] += (generator[i][j] - atHome[i][j]) * Math.expm1(jump[asset]))),
    );
  });
  return { kind: 'chain', states, generator, jumps };
}

/** The coefficients, averaged over a stretch of time. */
export function dynamicsOver(market: Market, exposure: Exposure, from: number, to: number): Dynamics {
  const { model } = market;
  const stateOf = stateMaker(market, exposure, from, to);
  if (model.type === 'regime-switching') return chainOf(market, exposure, model, model.regimes.map(stateOf));
  const factors = factorsOf(market, exposure);
  if (model.type === 'constant' || factors.length === 1) return singleState(stateOf(model));
  const process = commonProcess(market, model, factors);
  const [lower, upper] = correlationBounds(process);
  return {
    kind: 'jacobi',
    today: process.correlation,
    meanReversion: process.meanReversion,
    longRun: process.longRunCorrelation,
    vol: process.correlationVol,
    lower,
    upper,
    stateAt: (correlation) => stateOf({ vols: model.vols, correlation }),
  };
}

/** Every rate and yield that the exposure depends on. */
export function curvesOf(market: Market, exposure: Exposure): Steps[] {
  const curves = [market.currencies[exposure.currency].rate];
  for (const place of exposure.assets) curves.push(homeOf(market, exposure, place).rate, market.yieldOf(place));
  return curves;
}

/** With `everyNode`, periods also end at nodes where nothing changes yet, as it will once a node is shifted. */
export function dynamicsUntil(
  market: Market,
  exposure: Exposure,
  horizon: number,
  everyNode = false,
): Pick<Problem, 'dynamics' | 'periods' | 'variation'> {
  const { model, underlyings, currencies } = market;
  const breaksIn = (all: Steps[]): number[] =>
    all.every(({ values }) => values.length === 1) ? [] : all.flatMap((steps) => breaksOf(steps, horizon, everyNode));
  const ofVols = breaksIn(factorsOf(market, exposure).map((place) => underlyings[place].volScale));
  const breaks = [...ofVols, ...breaksIn(curvesOf(market, exposure))].sort((a, b) => a - b);
  const dynamics = dynamicsOver(market, exposure, 0, horizon);
  if (breaks.length === 0) return { dynamics, periods: () => [{ end: horizon, dynamics }], variation: 'none' };

  const ends = [...breaks.filter((end, k) => k === 0 || end > breaks[k - 1] + SAME_MOMENT), horizon];
  const ownRates = new Set(
    model.type === 'regime-switching' ? model.regimes.map(({ rate }) => rate === undefined) : [],
  );
  const isByState =
    (ofVols.length > 0 && (dynamics.kind === 'jacobi' || dynamics.states.length > 1)) ||
    (ownRates.size > 1 && breaksIn([currencies[0].rate]).length > 0);
  let periods: Period[] | undefined;
  return {
    dynamics,
    periods: () =>
      (periods ??= ends.map((end, k) => ({ end, dynamics: dynamicsOver(market, exposure, k ? ends[k - 1] : 0, end) }))),
    variation: isByState ? 'by-state' : 'common',
  };
}

/** A model's own dynamics: with no rate, yield or dividend but a regime's own rate. */
export function dynamicsOf(model: Model): Dynamics {
  const underlyings = regimesOf(model)[0].vols.map((_, i) => ({ name: String(i), spot: 1 }));
  const market = marketOf({ valuationDate: '', rate: 0, underlyings, model }, 0);
  return dynamicsOver(market, { assets: [...underlyings.keys()], currency: 0 }, 0, 0);
}
