// How a note's life may go, under the pricing measure. Every figure comes from the same paths.
import { z } from 'zod';
import type { Analysis } from '../analysis/analysis.ts';
import { notANote } from '../analysis/note-status.ts';
import { problemOf } from '../contracts/problem.ts';
import { accrualOf, termSheetOf } from '../contracts/term-sheet.ts';
import { hasEnded, type ResolvedTrade } from '../contracts/timeline.ts';
import { yearsUntil } from '../dates/days.ts';
import { attempt, invalid, RhoscopeError } from '../domain/failure.ts';
import { correlationMatrix, regimeNames, regimesOf, startWeights } from '../domain/model.ts';
import type { Event, Review } from '../domain/path-terms.ts';
import { hasIssuerCall } from '../domain/problem.ts';
import { positiveAmount } from '../domain/schemas.ts';
import { validate } from '../domain/validate.ts';
import { wordsFor } from '../domain/warnings.ts';
import { chancesOf, type Chances } from '../engines/monte-carlo/outlook.ts';
import { REPLICATES } from '../engines/monte-carlo/simulation.ts';
import { chancesUnderPolicy } from '../engines/regression/outlook.ts';
import { chooseEngines } from '../engines/table.ts';
import { shift, type Shift } from '../market/factors.ts';
import { clamp, pairsOf } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { warningsOf } from '../pricing/price.ts';
import { valueTrade } from '../pricing/value.ts';
import { datedRequestSchema, readRequest, resolveTrade, type DatedTrade } from '../requests/request.ts';
import { fixedPaths } from './fixed-paths.ts';
import type { Figure, NoteOutlook, Prospects } from './outlook-answer.ts';
import { inOwnMarket } from './own-market.ts';
import { couponFor, trialCoupons } from './par-coupon.ts';
import { repaired } from './repair.ts';
import { allFinished, sumOf } from './totals.ts';

const SHIFTS = [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3];
/** A year: the second point of the line in the coupon, for a note that pays none. */
const TRIAL_COUPON = 0.08;
const [WORK, FEWEST_PATHS] = [2 ** 21, 2 ** 13];

export const noteOutlookSchema = datedRequestSchema.pick({ contract: true, market: true, method: true }).extend({
  /** What the coupon is solved for; the notional when left out. */
  price: positiveAmount.optional(),
  /** Each is added to the correlation of every pair of the note's underlyings. */
  correlationShifts: z.array(z.number().min(-2).max(2)).max(41).optional(),
});

export type NoteOutlookInput = z.infer<typeof noteOutlookSchema>;

type Task = { start: number } | { coupons: number[] } | { shift: number };
type Part = { trade: DatedTrade; method: { seed: number; paths: number } } & Task;
interface Values {
  byRegime: Estimate[];
  warnings: string[];
}

const reviewsOf = ({ timeline }: ResolvedTrade): (Event & Review)[] =>
  timeline.events.filter((event) => event.kind === 'review');

/** In the note's own market. `correlation` is the mean over its pairs and the starting regimes. */
function withCorrelation(
  trade: ResolvedTrade,
  size: number,
): ResolvedTrade & { correlation: number; isRepaired: boolean } {
  const { market: own, timeline } = inOwnMarket(trade);
  const pairs = pairsOf(timeline.exposure.assets);
  const shifts: Shift[] =
    own.model.type === 'stochastic-correlation'
      ? [[{ kind: 'correlation' }, size]]
      : pairs.map((pair) => [{ kind: 'correlation', pair }, size]);
  const { market, repairs } = size === 0 ? { market: own, repairs: [] } : repaired(shift(own, shifts), true);
  const weights = startWeights(market.model);
  const correlation = sumOf(
    regimesOf(market.model).map(correlationMatrix),
    (matrix, k) => (weights[k] * sumOf(pairs, ([i, j]) => matrix[i][j])) / pairs.length,
  );
  return { market, timeline, correlation, isRepaired: repairs.length > 0 };
}

function withCoupons({ market, timeline }: ResolvedTrade, coupons: number[]): ResolvedTrade {
  let next = 0;
  const events = timeline.events.map((event) =>
    event.kind === 'review' ? { ...event, coupon: coupons[next++] } : event,
  );
  return { market, timeline: { ...timeline, events } };
}

function run(part: Part): Chances | Values {
  const [trade, { method }] = [resolveTrade(part.trade), part];
  if ('start' in part) {
    const problem = problemOf(trade);
    const chances = hasIssuerCall(problem) ? chancesUnderPolicy : chancesOf;
    return chances(problem, part.start, method.seed, method.paths / REPLICATES);
  }
  const { market, timeline } =
    'coupons' in part ? withCoupons(trade, part.coupons) : withCorrelation(trade, part.shift);
  // The number of paths decides the error bar, so no bar is too wide to report.
  const valued = valueTrade({ market, timeline, method: { ...method, tolerance: timeline.note?.notional } });
  return {
    byRegime: valued.regimes.map(({ price, error }) => ({ value: price, error })),
    warnings: warningsOf({ market, timeline, method }, valued)
      .filter(({ code }) => code !== 'tolerance-missed')
      .map(wordsFor),
  };
}

/** For each date still to come. A term sheet's periods are equal; any others are Actual/365. */
function accrualsOf({ contract }: DatedTrade, trade: ResolvedTrade): number[] {
  const { calendars, valuationDay } = trade.market;
  const [sheet, coming] = [termSheetOf(contract, calendars), reviewsOf(trade)];
  if (sheet) return coming.map(() => accrualOf(sheet));
  const schedule = contract.payoff.type === 'note' ? contract.payoff.schedule : [];
  const times = schedule.map(({ date }) => yearsUntil(date, valuationDay));
  const start = yearsUntil(contract.start ?? (times.length > 1 ? 2 * times[0] - times[1] : 0), valuationDay);
  return times.map((time, k) => time - (k > 0 ? times[k - 1] : start)).slice(times.length - coming.length);
}

/** The bars add, as the terms come from the same paths. */
function combined(constant: number, ...terms: [weight: number, estimate: Estimate][]): Figure {
  return {
    value: constant + sumOf(terms, ([weight, { value }]) => weight * value),
    errorEstimate: sumOf(terms, ([weight, { error }]) => Math.abs(weight) * error),
  };
}

function mixed(weights: number[], byRegime: Estimate[]): Estimate {
  const { value, errorEstimate } = combined(0, ...byRegime.map((one, k): [number, Estimate] => [weights[k], one]));
  return { value, error: errorEstimate };
}

const asChance = ({ value, errorEstimate }: Figure): Figure => ({ value: clamp(value, 0, 1), errorEstimate });

interface Flow {
  fixed: number;
  coupons: [number, Estimate][];
  repaid: [number, Estimate][];
}

type Life = Omit<Prospects, 'price' | 'parCoupon' | 'byCorrelation'>;

/** `byRegime` is empty for a note that has nothing left to decide. */
function lifeOf(trade: ResolvedTrade, notional: number, byRegime: Chances[], weights: number[], paths: number): Life {
  const { market, timeline } = trade;
  const reviews = reviewsOf(trade);
  const note = problemOf(trade).note ?? timeline.note;
  // The replicates cannot show an event too rare for any of them to have met.
  const over = (pick: (chances: Chances) => Estimate, isPossible: boolean, size = 1): Estimate => {
    const { value, error } = mixed(weights, byRegime.map(pick));
    return isPossible ? { value, error: error + size / paths } : { value: 0, error: 0 };
  };
  const canLose = reviews.length > 0 && (note?.isKnockedIn === true || note?.knockIn !== undefined);
  const calls = reviews
    .slice(0, -1)
    .map(({ autocall, issuerCall }, k) => over(({ dates }) => dates[k].call, autocall !== undefined || issuerCall));
  const lessCalls = (weight: (k: number) => number): [number, Estimate][] => calls.map((call, k) => [-weight(k), call]);
  const shortfall = over(({ expectedLoss }) => expectedLoss, canLose, notional);

  const flows = new Map<string, Flow>();
  const flowAt = (time: number): Flow => {
    const flow = flows.get(market.dateAt(time)) ?? { fixed: 0, coupons: [], repaid: [] };
    flows.set(market.dateAt(time), flow);
    return flow;
  };
  const owed = timeline.events.filter((event) => event.kind === 'pay');
  for (const { time, amount } of owed) flowAt(time).fixed += amount;
  reviews.forEach(({ time, lag, coupon }, k) => {
    const { coupons, repaid } = flowAt(time + lag);
    coupons.push([notional, over(({ dates }) => dates[k].coupon, true, coupon)]);
    if (k < calls.length) repaid.push([notional, calls[k]]);
    else repaid.push([notional, { value: 1, error: 0 }], ...lessCalls(() => notional), [-1, shortfall]);
  });

  const last = reviews.at(-1)?.time ?? 0;
  const redemption = owed.find(({ reason }) => reason === 'redemption')?.amount ?? 0;
  const knownLoss = reviews.length > 0 ? 0 : notional - redemption;
  return {
    calls: calls.map((call, k) => ({ date: market.dateAt(reviews[k].time), ...asChance(combined(0, [1, call])) })),
    maturity: asChance(combined(Number(reviews.length > 0), ...lessCalls(() => 1))),
    knockIn: note?.isKnockedIn ? combined(1) : asChance(combined(0, [1, over(({ knockIn }) => knockIn, canLose)])),
    loss: asChance(combined(Number(knownLoss > 0), [1, over(({ loss }) => loss, canLose)])),
    expectedLoss: combined(knownLoss, [1, shortfall]),
    expectedLife: combined(last, ...lessCalls((k) => last - reviews[k].time)),
    cashFlows: [...flows]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([date, { fixed, coupons, repaid }]) => ({
        date,
        fixed,
        coupon: combined(0, ...coupons).value,
        redemption: combined(0, ...repaid).value,
        ...combined(fixed, ...coupons, ...repaid),
      })),
  };
}

function checkHonoured({ method = {}, correlationShifts }: NoteOutlookInput, trade: ResolvedTrade): void {
  const refuse = (field: string, why: string): never => {
    throw new RhoscopeError('unsupported', field, why);
  };
  if (hasEnded(trade.timeline)) refuse('contract', 'The note has ended, and has no outlook.');
  for (const [key, value] of Object.entries(method)) {
    if (value === undefined || ['seed', 'paths'].includes(key) || value === 'auto' || value === 'monte-carlo') continue;
    refuse(`method.${key}`, `method.${key} does not apply: an outlook is simulated, with method.paths paths.`);
  }
  if (correlationShifts?.length && trade.timeline.exposure.assets.length === 1)
    throw invalid('correlationShifts', 'needs a note on several underlyings');
}

export const noteOutlook: Analysis<Part, Chances | Values, NoteOutlook> = {
  plan(unchecked) {
    const input = validate(noteOutlookSchema, unchecked);
    const terms = { contract: input.contract, market: input.market };
    const { trade } = readRequest(terms);
    const { market, timeline } = trade;
    if (!timeline.note) throw notANote();
    checkHonoured(input, trade);
    const [{ notional }, reviews, problem] = [timeline.note, reviewsOf(trade), problemOf(trade)];
    const wanted = input.method?.paths ?? Math.max(FEWEST_PATHS, fixedPaths(timeline, WORK));
    const method = { seed: input.method?.seed ?? 1, paths: 2 ** Math.ceil(Math.log2(Math.max(512, wanted))) };
    chooseEngines(problem, method);

    const [isOpen, weights, names] = [reviews.length > 0, startWeights(market.model), regimeNames(market.model)];
    const accruals = accrualsOf(terms, trade);
    const trial = sumOf(reviews, ({ coupon }) => coupon) / sumOf(accruals, (years) => years) || TRIAL_COUPON;
    const trials = trialCoupons(trial, hasIssuerCall(problem));
    const shifts = input.correlationShifts ?? (isOpen && timeline.exposure.assets.length > 1 ? SHIFTS : []);
    const tasks: Task[] = [
      { coupons: reviews.map(({ coupon }) => coupon) },
      ...trials.map((coupon) => ({ coupons: accruals.map((years) => coupon * years) })),
      ...shifts.map((size) => ({ shift: size })),
      ...(isOpen ? weights.map((_, start) => ({ start })) : []),
    ];
    const targetPrice = input.price ?? notional;

    const answer = (outputs: (Chances | Values)[]): NoteOutlook => {
      const [own, ...others] = outputs.filter((output) => 'byRegime' in output);
      const shifted = others.slice(trials.length);
      const chances = outputs.filter((output) => 'dates' in output);
      const prospects = (from: number[]): Prospects => {
        const valueOf = ({ byRegime }: Values): Figure => combined(0, [1, mixed(from, byRegime)]);
        const parCoupon = couponFor(
          targetPrice,
          trials.map((coupon, k) => ({ coupon, ...mixed(from, others[k].byRegime) })),
        );
        return {
          price: valueOf(own),
          ...lifeOf(trade, notional, chances, from, method.paths),
          ...(parCoupon && { parCoupon }),
          byCorrelation: shifted.map(valueOf),
        };
      };
      const overall = prospects(weights);
      const correlations = shifts.map((size) => {
        const { correlation, isRepaired } = withCorrelation(trade, size);
        return { shift: size, correlation, isRepaired };
      });
      const remarks: [unknown, string][] = [
        [!overall.parCoupon, 'No coupon is solved for: near that price, those still to come hardly move the value.'],
        [
          hasIssuerCall(problem),
          'The issuer is taken to call whenever a fitted policy finds that cheaper. The error bars of the chances and cash flows do not cover the fit.',
        ],
        [(overall.parCoupon?.value ?? 0) < 0, 'The note is worth more than that price even with no more coupons.'],
        [
          correlations.some(({ isRepaired }) => isRepaired),
          'Some shifted correlations were not valid, and were replaced by the nearest valid ones.',
        ],
        [
          isOpen && (problem.note?.isWatchedAlways || problem.dynamics.kind === 'jacobi'),
          'The error bars of the chances and cash flows cover sampling, and not the length of the time steps.',
        ],
      ];
      return {
        measure: 'risk-neutral',
        notional,
        targetPrice,
        paths: method.paths,
        ...overall,
        correlations,
        byRegime: names.map((name, k) => ({ name, ...prospects(names.map((_, j) => Number(j === k))) })),
        warnings: [...own.warnings, ...remarks.flatMap(([applies, text]) => (applies ? text : []))],
      };
    };
    return {
      parts: tasks.map((task) => ({ trade: terms, method, ...task })),
      assemble: (outputs) => attempt(() => answer(allFinished(outputs))),
    };
  },
  run,
};
