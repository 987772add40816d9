// The two steps of a day that each change the database once: keeping a roll, and running the book.
import { z } from 'zod';
import type { Daily } from '../../src-core/day/answers.ts';
import { dailySchema, type DailyInput } from '../../src-core/day/inputs.ts';
import { withoutDate } from '../../src-core/day/next-market.ts';
import { attempt, isFailure, type Failure } from '../../src-core/domain/failure.ts';
import { checkMarket } from '../../src-core/market/rules.ts';
import { marketSchema } from '../../src-core/market/schema.ts';
import { runOnPool } from './analyses.ts';
import { handler, type Context } from './handler.ts';
import { remarksSchema, runToSave } from './saving.ts';

export interface DayRun {
  name: string;
  request: DailyInput;
  result: Daily;
  /** Of the saved run, or why it could not be saved. */
  id: number | Failure;
}

const LONGEST_NAME = 200;

const rollSchema = z.strictObject({
  name: z.string().trim().min(1),
  markets: z.array(marketSchema).length(2),
  /** The window's unsaved work, as it is after the roll. */
  work: z.looseObject({}),
});

async function runDay(
  { request: asked, ...remarks }: z.infer<typeof remarksSchema> & { request: DailyInput },
  context: Context,
): Promise<DayRun | Failure> {
  const { store, pool, version } = context;
  const { bookName, market } = asked;
  const previous = asked.previous ?? attempt(() => store.days.before(bookName, market.valuationDate));
  const request = { ...asked, previous: isFailure(previous) ? undefined : previous };
  const answer = await runOnPool(pool, 'daily', request, context);
  if (isFailure(answer)) return answer;
  const lost = isFailure(previous) ? [`The last run could not be read. ${previous.error.message}`] : [];
  const result = { ...answer, warnings: [...lost, ...answer.warnings] };
  const name = remarks.name?.trim() || `${market.valuationDate}, ${bookName}`.slice(0, LONGEST_NAME);
  const id = attempt(() =>
    store.runs.save(runToSave({ ...remarks, kind: 'daily', name, request, result: { ...result } }, version)),
  );
  return { name, request, result, id };
}

export const DAY_HANDLERS = {
  // Both days' markets and the work on screen change together, or not at all.
  'day.keepRoll': handler(rollSchema, ({ name, markets, work }, { store }) => {
    for (const market of markets) checkMarket(market);
    const names = markets.map(
      ({ valuationDate }) => `${withoutDate(name).slice(0, LONGEST_NAME - 13)} (${valuationDate})`,
    );
    store.atomically(() => {
      markets.forEach((market, k) => store.documents.replace('market', names[k], market));
      store.setSetting('workspace.risk', work);
    });
    return { names };
  }),
  runDay: handler(remarksSchema.extend({ request: dailySchema }), runDay),
  'day.books': handler(z.strictObject({}), (_, { store }) => store.days.books()),
  'day.series': handler(z.strictObject({ bookName: z.string() }), ({ bookName }, { store }) =>
    store.days.series(bookName),
  ),
};
