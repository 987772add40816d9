// Maximum likelihood for hidden regimes: EM from many seeded starts, of which the best few are run to convergence.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { ReportProgress } from '../../engines/engine.ts';
import { matrixOf, vectorOf } from '../../numerics/matrix.ts';
import { covarianceOf, type Expectation, type HiddenRegimes, type RegimeFilter } from './hidden-regimes.ts';
import { freeRegime, sharedVolRegimes } from './maximisation.ts';
import { pivotsOf, type Returns } from './returns.ts';

export interface SearchSettings {
  regimes: number;
  sharesVols: boolean;
  starts: number;
  seed: number;
}

export interface Candidate {
  hidden: HiddenRegimes;
  logLikelihood: number;
  isConverged: boolean;
}

const FINALISTS = 3;
/** A regime this much quieter than the whole sample, in any direction, is closing in on a few equal returns. */
const COLLAPSE = 0.01;

/** Sorts the returns into regimes by how large they have lately been, or how alike, or else in random spells. */
function firstGuess(
  returns: Returns,
  filter: RegimeFilter,
  { regimes, sharesVols }: SearchSettings,
  start: number,
  random: () => number,
): HiddenRegimes {
  const { series, count } = returns;
  const memory = 1 - 1 / Math.min(count / 8, 60 ** random());
  const [x, y] = vectorOf(2, () => series[Math.floor(random() * series.length)]);
  const other = y === x ? series[(series.indexOf(x) + 1) % series.length] : y;
  const signals = [
    (t: number): number => Math.abs(x[t]) + Math.abs(y[t]),
    (t: number): number => (x[t] * other[t]) / (x[t] ** 2 + other[t] ** 2 + 1e-9),
    (): number => random(),
  ];
  const signal = signals[start % 5 === 4 ? 2 : sharesVols || (start % 5 === 3 && series.length > 1) ? 1 : 0];
  const scores = Float64Array.from({ length: count }, (_, t) => signal(t));
  for (let t = 1; t < count; t++) scores[t] += memory * scores[t - 1];
  const sorted = scores.slice().sort();
  const shares = vectorOf(regimes, (k) => (0.2 + random()) * (start % 2 ? 0.4 ** k : 1));
  const total = shares.reduce((sum, share) => sum + share);
  let below = 0;
  const cuts = shares.slice(0, -1).map((share) => sorted[Math.floor((count * (below += share)) / total)]);
  filter.probabilities.fill(0.01 / regimes);
  scores.forEach((score, t) => (filter.probabilities[t * regimes + cuts.filter((cut) => score >= cut).length] = 1));

  const guesses = vectorOf(regimes, (k) => freeRegime(filter.momentsOf(k, regimes)));
  const shared = { mean: series.map(() => 0), deviations: series.map(() => 1) };
  const leaving = 0.01 * 20 ** random();
  return {
    regimes: sharesVols ? guesses.map((guess) => ({ ...guess, ...shared })) : guesses,
    transition: matrixOf(regimes, (i, j) => (i === j ? 1 - leaving : leaving / (regimes - 1))),
  };
}

function improve(hidden: HiddenRegimes, { moments, moves }: Expectation, sharesVols: boolean): HiddenRegimes {
  return {
    regimes: sharesVols ? sharedVolRegimes(hidden.regimes, moments) : moments.map(freeRegime),
    transition: moves.map((row) => {
      const total = row.reduce((sum, count) => sum + count);
      return row.map((count) => Math.max(1e-12, count / total));
    }),
  };
}

/** The best fit in which no regime collapses; the likelihood of one that does is unbounded, and means nothing. */
export function searchRegimes(
  returns: Returns,
  filter: RegimeFilter,
  settings: SearchSettings,
  report: ReportProgress,
): Candidate | undefined {
  const floors = pivotsOf(returns.correlation).map((pivot) => COLLAPSE * pivot);
  const climb = (first: HiddenRegimes, tolerance: number, steps: number): Candidate | undefined => {
    for (let step = 0, hidden = first, last = -Infinity; ; step++) {
      const isSound = hidden.regimes.every((regime) =>
        pivotsOf(covarianceOf(regime)).every((pivot, i) => pivot > floors[i]),
      );
      if (!isSound) return undefined;
      const expectation = filter.expect(hidden);
      const { logLikelihood, moments } = expectation;
      if (!moments.every(({ weight }) => weight > floors.length + 2)) return undefined;
      const isConverged = logLikelihood - last < tolerance;
      if (isConverged || step === steps) return { hidden, logLikelihood, isConverged };
      [hidden, last] = [improve(hidden, expectation, settings.sharesVols), logLikelihood];
    }
  };

  const generator = xoroshiro128plus(settings.seed);
  generator.jump();
  const random = (): number => uniformFloat64(generator);
  const bestFirst = (a: Candidate, b: Candidate): number => b.logLikelihood - a.logLikelihood;
  const rough = vectorOf(settings.starts, (start) => {
    report({ fraction: start / (settings.starts + 1), message: `${settings.regimes} regimes, start ${start + 1}` });
    return climb(firstGuess(returns, filter, settings, start, random), 3e-3, 200) ?? [];
  });
  const finalists: Candidate[] = [];
  for (const { hidden } of rough.flat().sort(bestFirst)) {
    const finished = climb(hidden, 1e-6, 3000);
    if (finished && finalists.push(finished) === FINALISTS) break;
  }
  return finalists.sort(bestFirst)[0];
}
