// Each regime's correlations, and the vols of the names that have no quotes: from the histories, or else the given model.
import { invalid } from '../../domain/failure.ts';
import type { MarketModel, Regime, RegimeModel } from '../../domain/model-schema.ts';
import { correlationMatrix, regimesOf, startWeights } from '../../domain/model.ts';
import { counted, someOf } from '../../domain/words.ts';
import { findName } from '../../market/market.ts';
import { dot, matrixOf, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { periodsOf, unbrokenStarts } from '../periods.ts';
import { observedRegimes, type Switching } from './hidden-switches.ts';
import { NAMES_IN_A_FIT, type Settings } from './request.ts';

const FEWEST_RETURNS = 60;
/** For a pair that nothing tells of. */
const ASSUMED = 0.5;

/** A series is named for an underlying, or comes from the one file whose name has that as a word, as in `SPY.csv:Close`. */
function seriesNamed(names: string[], name: string): number {
  const own = findName(names, name);
  const fromFiles = names.flatMap((series, k) => {
    const file = /^(.+)\.\w+:/.exec(series)?.[1];
    return file && findName([file, ...file.split(/[\s_-]+/)], name) >= 0 ? k : [];
  });
  return own < 0 && fromFiles.length === 1 ? fromFiles[0] : own;
}

/** [underlying]: its series in the history, or -1. */
function seriesOf({ market, history }: Settings): number[] {
  const series = market.underlyings.map(({ name }) => seriesNamed(history?.names ?? [], name));
  return series.map((one) => (series.indexOf(one) === series.lastIndexOf(one) ? one : -1));
}

/** [day][series], for the series that are of the market's underlyings. */
function returnsOf(settings: Settings): { returns: number[][]; step: number; warnings: string[] } {
  const { history } = settings;
  if (!history) return { returns: [], step: 0, warnings: [] };
  const [{ periodsPerYear, gaps, warnings }, { prices }] = [periodsOf(history), history];
  const used = seriesOf(settings).filter((series) => series >= 0);
  const returns = unbrokenStarts(prices[0].length, gaps).map((t) =>
    used.map((series) => Math.log(prices[series][t + 1] / prices[series][t])),
  );
  return { returns, step: 1 / periodsPerYear, warnings };
}

export function checkSources(settings: Settings, quoted: number[]): void {
  const { market, history } = settings;
  const series = seriesOf(settings);
  if (history) {
    const [used, count] = [series.filter((one) => one >= 0).length, returnsOf(settings).returns.length];
    if (used === 0)
      throw invalid('history.names', `has none of the market's underlyings: it has ${someOf(history.names)}`);
    if (used > NAMES_IN_A_FIT)
      throw invalid('history.names', `must have at most ${NAMES_IN_A_FIT} of the market's underlyings`);
    if (count < FEWEST_RETURNS)
      throw invalid('history.prices', `gives ${counted(count, 'return')}, and correlations need ${FEWEST_RETURNS}`);
  }
  const bare = market.underlyings.findIndex(
    (_, place) => !quoted.includes(place) && series[place] < 0 && !market.model,
  );
  if (bare >= 0)
    throw invalid(
      `market.underlyings[${bare}]`,
      `(${market.underlyings[bare].name}) has no quotes or history, and the market has no model to give its vol`,
    );
}

/** One for each regime of the fit. A model with another number of them gives its mean for today to all. */
function givenRegimes(model: MarketModel, regimes: number): { vols: number[]; correlation?: Matrix }[] {
  const height = ({ vols }: Regime): number => vols.reduce((sum, vol) => sum + vol);
  const isByPair = model.type === 'stochastic-correlation' && model.pairs !== undefined;
  const own = regimesOf(model).map((regime) => ({ vols: regime.vols, correlation: correlationMatrix(regime) }));
  if (own.length === regimes) return own.toSorted((a, b) => height(a) - height(b));
  const mean = (pick: (regime: (typeof own)[number]) => number): number => dot(startWeights(model), own.map(pick));
  const vols = own[0].vols.map((_, i) => mean((regime) => regime.vols[i]));
  const correlation = isByPair
    ? undefined
    : matrixOf(vols.length, (i, j) => mean((regime) => regime.correlation[i][j]));
  return vectorOf(regimes, () => ({ vols, correlation }));
}

/** The diffusion's correlation that, with the jumps out of a regime, gives a total one. It does not change its sign for that. */
function lessJumps(total: number, { generator, vols, jumps }: Switching, regime: number, a: number, b: number): number {
  const ofJumps = (i: number, j: number): number =>
    jumps?.[regime].reduce(
      (sum, jump, to) => (to === regime ? sum : sum + generator[regime][to] * jump[i] * jump[j]),
      0,
    ) ?? 0;
  const deviation = (i: number): number => Math.sqrt(vols[regime][i] ** 2 + ofJumps(i, i));
  const needed = (total * deviation(a) * deviation(b) - ofJumps(a, b)) / (vols[regime][a] * vols[regime][b]);
  return Math.max(Math.min(0, total), Math.min(1, needed));
}

export interface Completed {
  regimes: Regime[];
  method: string;
  warnings: string[];
}

const REAL_WORLD = 'Correlations are real-world, from the histories: each day is given to the regimes by its size';

/** `vols` are [regime][underlying], and undefined for a name without quotes. */
export function completedRegimes(
  settings: Settings,
  { generator, switchJumps }: Pick<RegimeModel, 'generator' | 'switchJumps'>,
  vols: (number | undefined)[][],
): Completed {
  const { market, history } = settings;
  const [series, names] = [seriesOf(settings), market.underlyings.map(({ name }) => name)];
  const seen = [...series.keys()].filter((place) => series[place] >= 0);
  const given = market.model && givenRegimes(market.model, vols.length);
  const { returns, step, warnings } = returnsOf(settings);
  // A name without quotes is first taken to be as much wilder in each regime as the others are.
  const heights = vols.map((own) => own.reduce((sum: number, vol) => sum + (vol ?? 0), 0));
  const switching = {
    generator,
    vols: vols.map((own, k) => seen.map((place) => own[place] ?? heights[k])),
    jumps: switchJumps?.map((row) => row.map((jump) => seen.map((place) => jump[place]))),
  };
  const smooth = history && observedRegimes(returns, step, { ...switching, jumps: undefined });
  const jumping = smooth && switchJumps && observedRegimes(returns, step, switching);
  const showsJumps = smooth && jumping && jumping.logLikelihood > smooth.logLikelihood;
  const observed = showsJumps ? jumping : smooth;

  const allVols = vols.map((own, k) =>
    own.map((vol, place) => {
      const at = seen.indexOf(place);
      return vol ?? given?.[k].vols[place] ?? Math.sqrt((observed?.covariances[k][at][at] ?? 0) / step);
    }),
  );
  const whole = { generator, vols: allVols, jumps: switchJumps };
  const assumed = new Set<string>();
  const regimes = allVols.map((own, k): Regime => {
    const correlation = matrixOf(names.length, (a, b) => {
      const [i, j] = [seen.indexOf(a), seen.indexOf(b)];
      if (a === b) return 1;
      if (observed && i >= 0 && j >= 0) {
        const covariance = observed.covariances[k];
        const total = covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
        return showsJumps ? total : lessJumps(total, whole, k, a, b);
      }
      if (!given?.[k].correlation) assumed.add(names[i < 0 ? a : b]);
      return given?.[k].correlation?.[a][b] ?? ASSUMED;
    });
    return { vols: own, ...(names.length > 1 && { correlation }) };
  });

  const unquoted = names.filter((_, place) => vols[0][place] === undefined);
  const unseen = names.filter((name, place) => series[place] < 0 && !assumed.has(name));
  const method = !observed
    ? `With no history, the correlations are ${assumed.size > 0 ? 'assumed' : 'those of the market given'}.`
    : showsJumps
      ? `${REAL_WORLD}, and the days of the common jumps are left out.`
      : switchJumps
        ? `${REAL_WORLD}. The histories do not show the fitted jumps, so each correlation is lowered, at most to zero, until it makes the observed one together with them.`
        : `${REAL_WORLD}.`;
  const remarks: [unknown, string][] = [
    [
      assumed.size > 0,
      `Nothing gives the correlations of ${someOf([...assumed])}, so they are taken as ${ASSUMED}. Give a history.`,
    ],
    [
      history && names.length > 1 && unseen.length > 0,
      `The histories lack ${someOf(unseen)}, whose correlations stay as in the market given.`,
    ],
    [
      unquoted.length > 0,
      `With no quotes, ${someOf(unquoted)} ${unquoted.length > 1 ? 'have' : 'has'} no jumps, and the vols of the ${given ? 'market given' : 'histories'}.`,
    ],
  ];
  return { regimes, method, warnings: [...warnings, ...remarks.flatMap(([applies, text]) => (applies ? text : []))] };
}
