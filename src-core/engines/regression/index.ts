// The simulator's way with a choice: a holder's early exercise, or an issuer's call. A policy is fitted by regression, and
// the price lies between two bounds.
import { exerciseValueToday, type Problem } from '../../domain/problem.ts';
import { clamp, dot, powerOfTwo, vectorOf } from '../../numerics/matrix.ts';
import type { Job, RegimeValue } from '../engine.ts';
import { errorsFromPrice, shareOf, widened } from '../greek-errors.ts';
import { betterOfExercise } from '../paid-now.ts';
import { REPLICATES } from '../monte-carlo/simulation.ts';
import { boundsOf, crowdFor, stepBias, Tally, tallyCrowd, type Bounded } from './bounds.ts';
import { poolsFor } from './crowds.ts';
import { greeksOf } from './greeks.ts';
import { hasRidges, watchesOnDates } from './legs.ts';
import { fitPolicy, type Policy } from './policy.ts';

/** In the units of `costsOf`, which are roughly nanoseconds. */
const [PRICE_BUDGET, GREEKS_BUDGET] = [1e10, 2e9];
/** A fixed number of paths scales the work on Greeks, from this many. */
const PATHS_FOR_BUDGET = 2 ** 15;
/** So few paths ask only for a rough policy. */
const PATHS_FOR_SKETCH = 2 ** 12;
/** In each replicate, from one regime. */
const [FEWEST_PATHS, MOST_AT_ONCE] = [16, 2048];
const [FEWEST_TRIES, MOST_TRIES] = [4, 64];
const [FEWEST_STEPS, MOST_STEPS] = [16, 128];
/** Of the tolerance: what the gap, and the step from dates to any moment, may each take of a width of twice that. */
const [GAP_SHARE, DATES_SHARE] = [0.7, 0.7];
/** Of a Greek: what the wide bumps blur, and what a policy that is not quite the best changes. */
const GREEKS_BIAS = 0.03;

type Range = Bounded['bounds'];

/** To follow "it cannot price". */
export function refusalOfChoice(problem: Problem): string | undefined {
  const { payoff, averaging, barrier, exercise, note } = problem;
  if (payoff.kind === 'digital') return 'early exercise of a digital';
  if (averaging) return 'early exercise of an average';
  if (barrier?.knock === 'out' && exercise === 'american') return 'an American with a continuous knock-out';
  if (barrier?.knock === 'out' && barrier.rebate > 0) return 'early exercise with a rebate on a continuous knock-out';
  if (note?.isWatchedAlways && watchesOnDates(problem))
    return `an issuer's call with a continuous knock-in on the ${note.on} of several underlyings`;
  return undefined;
}

/** A rough policy on a few dates shows how many an American needs. What dates lose is in proportion to their gap. */
function stepsFor({ problem, weights, tolerance, method }: Job, seed: number): number {
  if (problem.exercise !== 'american') return 0;
  if (method.paths) return (method.paths > PATHS_FOR_SKETCH ? 2 : 1) * FEWEST_STEPS;
  const policy = fitPolicy(problem, { steps: FEWEST_STEPS, grade: 0, seed });
  const [start, tallies] = [weights.indexOf(Math.max(...weights)), weights.map(() => new Tally())];
  tallyCrowd(
    policy,
    crowdFor(
      policy,
      vectorOf(FEWEST_PATHS, () => start),
      1,
      seed,
      1,
    ),
    tallies,
  );
  const excess = boundsOf(problem, tallies[start], 0).betweenDates / (DATES_SHARE * tolerance);
  return Math.ceil(clamp(FEWEST_STEPS * excess, FEWEST_STEPS, (method.tolerance ? 2 : 1) * MOST_STEPS));
}

const middleOf = ([lower, upper]: Range): number => (lower + upper) / 2;
const halfOf = ([lower, upper]: Range): number => (upper - lower) / 2;

/** From the value of holding on, to the value when it may be exercised today instead. */
const orExercised = (problem: Problem, [lower, upper]: Range): Range => {
  const now = exerciseValueToday(problem);
  return [Math.max(now, lower), Math.max(now, upper)];
};

interface Narrowed {
  policy: Policy;
  regimes: Bounded[];
}

/** Spends on whatever keeps the bounds apart: more paths, more tries for the martingale, or a better fit. */
function narrow(job: Job, steps: number, seed: number): Narrowed {
  const { problem, weights, tolerance, method, workShare = 1 } = job;
  const halfWidth = ({ bounds }: Bounded): number => halfOf(orExercised(problem, bounds));
  const fit = (grade: number): Policy =>
    fitPolicy(problem, { steps, grade, seed }, (share) =>
      job.report({ fraction: share / 3, message: 'Fitting the policy' }),
    );
  // A regime that the trade does not start in is a side figure.
  const wanted = weights.map((weight) => (weight > 0 ? 1 : 3) * tolerance);
  let [policy, tries, budget] = [
    fit(Number((method.paths ?? Infinity) > PATHS_FOR_SKETCH)),
    FEWEST_TRIES,
    (method.tolerance ? 4 : workShare) * PRICE_BUDGET,
  ];
  let tallies = weights.map(() => new Tally());
  const likeliest = vectorOf(FEWEST_PATHS, () => weights.indexOf(Math.max(...weights)));
  const bias = stepBias(policy, crowdFor(policy, likeliest, tries, seed, 1));
  let counts = weights.map(() => Math.max(FEWEST_PATHS, (method.paths ?? 0) / (16 * REPLICATES)));
  for (let stream = 2; ; stream++) {
    const starts = counts.flatMap((count, start) => vectorOf(Math.min(count, MOST_AT_ONCE), () => start));
    tallyCrowd(policy, crowdFor(policy, starts, tries, seed, stream), tallies);
    const cost = REPLICATES * poolsFor(policy, starts.length, tries).cost;
    budget -= cost;
    const regimes = tallies.map((tally) => boundsOf(problem, tally, bias));
    if (method.paths) {
      counts = counts.map((count) => Math.max(0, count - MOST_AT_ONCE));
      if (counts[0] > 0) continue;
    }
    const open = [...regimes.keys()].filter((k) => halfWidth(regimes[k]) > wanted[k]);
    if (open.length === 0 || method.paths || budget < cost) return { policy, regimes };
    const excess = Math.max(...open.map((k) => halfWidth(regimes[k]) / wanted[k]));
    job.report({ fraction: 1 / 3 + 2 / 3 / excess ** 2, message: 'Narrowing the bounds' });

    const isGapWide = open.some((k) => regimes[k].gap > Math.max(GAP_SHARE * wanted[k], regimes[k].betweenDates / 2));
    const restart = REPLICATES * poolsFor(policy, FEWEST_PATHS * weights.length, 4 * tries).cost;
    if (isGapWide && tries < MOST_TRIES && budget > 2 * restart) {
      tries *= 4;
      if (tries === MOST_TRIES) policy = fit(2);
      [tallies, counts] = [weights.map(() => new Tally()), weights.map(() => FEWEST_PATHS)];
      continue;
    }
    const affordable = budget / (cost / starts.length) / open.length;
    counts = regimes.map((bounded, k) => {
      const fixed = 2 * halfOf(bounded.bounds) - bounded.sampling;
      // Where the tolerance is out of reach, sampling is only brought down to a third of the rest.
      const room = fixed < 1.8 * wanted[k] ? 2 * wanted[k] - fixed : fixed / 3;
      const more = tallies[k].paths * (1.2 * (bounded.sampling / room) ** 2 - 1);
      if (!open.includes(k) || bounded.sampling <= room) return 0;
      return Math.max(FEWEST_PATHS, powerOfTwo(Math.min(1.5 * more, 4 * tallies[k].paths, affordable)));
    });
    if (counts.every((count) => count === 0)) return { policy, regimes };
  }
}

/** What is left of the dates' error falls at least as the root of their gap, so it is at most what a quarter of them changes. */
function narrowAtRidges(job: Job, seed: number): Narrowed {
  const { tolerance, method, weights, workShare = 1 } = job;
  let wanted = 0.6 * tolerance;
  const on = (steps: number): Narrowed => narrow({ ...job, tolerance: wanted }, steps, seed);
  for (let [steps, coarse] = [2 * FEWEST_STEPS, on(FEWEST_STEPS / 2)]; ; steps *= 4) {
    const fine = on(steps);
    const changes = fine.regimes.map(({ bounds }, k) =>
      Math.abs(middleOf(bounds) - middleOf(coarse.regimes[k].bounds)),
    );
    const left = dot(
      weights,
      changes.map((change, k) => change + fine.regimes[k].betweenDates / 2),
    );
    if (steps >= workShare * MOST_STEPS || method.paths || left < 0.4 * tolerance) {
      const widened = fine.regimes.map(({ bounds: [lower, upper], ...rest }, k): Bounded => ({
        ...rest,
        bounds: [lower - changes[k], upper + changes[k]],
      }));
      return { ...fine, regimes: widened };
    }
    // Sampling need not be much finer than what the dates will still leave.
    [coarse, wanted] = [fine, Math.max(wanted, left / 3)];
  }
}

export function valueWithChoice(job: Job, seed: number): RegimeValue[] {
  const { problem, bumps, method } = job;
  const { policy, regimes } = hasRidges(problem) ? narrowAtRidges(job, seed) : narrow(job, stepsFor(job, seed), seed);
  const now = exerciseValueToday(problem);
  const isEverHeld = now === 0 || regimes.some(({ bounds: [, upper] }) => upper > now);
  const budget = GREEKS_BUDGET * (method.paths ? Math.min(4, method.paths / PATHS_FOR_BUDGET) : 1);
  const found = bumps && isEverHeld ? greeksOf(policy, bumps, seed, budget) : [];
  return regimes.map((own, k) => {
    const [price, error, bounds] = [middleOf(own.bounds), halfOf(own.bounds), orExercised(problem, own.bounds)];
    const barred =
      bumps &&
      found[k] &&
      widened(found[k], shareOf(found[k].greeks, GREEKS_BIAS), errorsFromPrice(problem, bumps, 2 * error));
    const held = { price, error, ...barred };
    const chosen = now === 0 ? held : betterOfExercise(job, held);
    return now === 0 || price > now
      ? { ...chosen, price: middleOf(bounds), error: halfOf(bounds), bounds }
      : { ...chosen, error: bounds[1] - now, bounds };
  });
}
