// Autocallables and reverse convertibles: conditional coupons, early repayment, and a put that a knock-in brings to life.
import { z } from 'zod';
import { SAME_MOMENT } from '../dates/days.ts';
import { invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Event } from '../domain/path-terms.ts';
import type { Payoff } from '../domain/payoff.ts';
import { listOf, positiveAmount, time, times } from '../domain/schemas.ts';
import { NOTIONAL, onEachAsset, onSum, product, type Context } from './product.ts';

const level = z
  .number()
  .min(0)
  .max(LIMITS.level, `must be at most ${LIMITS.level}: it is a share of the initial level (65% is written 0.65)`);

const schema = z.strictObject({
  type: z.literal('note'),
  notional: positiveAmount,
  on: z.enum(['worst', 'best', 'average']).optional(),
  memory: z.boolean().optional(),
  strike: level.positive().optional(),
  knockIn: z
    .strictObject({
      level: level.positive(),
      monitoring: z
        .union([z.enum(['expiry', 'continuous']), times], 'must be expiry, continuous, or a list of times')
        .optional(),
      hit: z.boolean().optional(),
    })
    .optional(),
  /** For every date but the last, unless the date itself says. */
  issuerCall: z.boolean().optional(),
  schedule: listOf(
    z.strictObject({
      date: time,
      paid: time.optional(),
      coupon: z
        .number()
        .min(0)
        .max(1, 'must be at most 1: it is a share of the notional (2.25% is written 0.0225)')
        .optional(),
      couponBarrier: level.optional(),
      autocall: level.optional(),
      issuerCall: z.boolean().optional(),
    }),
    LIMITS.noteDates,
  ),
});

export type NoteTerms = z.infer<typeof schema>;

/** `notional` max(0, 1 - P / `strike`) */
function soldPut({ notional, on = 'worst', strike = 1 }: NoteTerms, assets: number): Payoff {
  const { payoff } =
    on === 'average'
      ? onSum('put', new Array(assets).fill(1 / assets), strike)
      : onEachAsset(on === 'worst' ? 'max' : 'min', 'put', new Array(assets).fill(strike));
  const pieces = payoff.pieces.map(({ weights }) => ({
    weights: weights.map((weight) => (weight * notional) / strike),
    constant: notional,
  }));
  return { ...payoff, pieces };
}

function reviewsOf({ schedule, issuerCall: everyDate = false }: NoteTerms, { timeOf, maturity }: Context): Event[] {
  const dates = schedule.map(({ date }, k) => timeOf(`schedule[${k}].date`, date));
  const early = dates.findIndex((date, k) => date <= dates[k - 1] + SAME_MOMENT);
  if (early > 0)
    throw invalid(`schedule[${early}].date`, `must be after ${schedule[early - 1].date}, the date before it`);
  const last = dates.length - 1;
  if (Math.abs(dates[last] - maturity) > SAME_MOMENT)
    throw invalid(`schedule[${last}].date`, 'is the last date, and must be the maturity');
  return schedule.map(({ date, paid = date, coupon = 0, couponBarrier = 0, autocall, issuerCall = everyDate }, k) => {
    const lag = timeOf(`schedule[${k}].paid`, paid) - dates[k];
    if (lag < -SAME_MOMENT) throw invalid(`schedule[${k}].paid`, `is before its date, ${date}`);
    return {
      kind: 'review',
      time: dates[k],
      lag: Math.max(0, lag),
      coupon,
      couponBarrier,
      autocall,
      issuerCall: issuerCall && k < last,
    };
  });
}

export const note = product({
  schema,
  label: 'Note',
  hasOwnDates: true,
  needsInitialLevels: true,
  fields: [NOTIONAL, { key: 'strike', label: 'Strike', unit: 'strike', columns: ['strike'], fallback: 1 }],
  resolve(terms, context) {
    const { notional, on = 'worst', strike = 1, memory = false, knockIn } = terms;
    const monitoring = knockIn?.monitoring ?? 'expiry';
    const watched =
      !knockIn || monitoring === 'continuous'
        ? []
        : monitoring === 'expiry'
          ? [context.maturity]
          : context.timesOf('knockIn.monitoring', monitoring);
    return {
      payoff: soldPut(terms, context.assets),
      note: { notional, on, strike, hasMemory: memory, missed: 0, knockIn: knockIn?.level, isKnockedIn: false },
      events: [...watched.map((time): Event => ({ kind: 'watch', time })), ...reviewsOf(terms, context)],
      isWatchedAlways: monitoring === 'continuous',
      hit: knockIn?.hit,
    };
  },
});
