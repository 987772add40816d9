// One run for the day: value, Greeks, scenarios, value at risk, the explained change, triggers, rival models and limits.
import type { Analysis, Plan } from '../analysis/analysis.ts';
import { noteStatus } from '../analysis/note-status.ts';
import { withInitialLevels } from '../contracts/term-sheet.ts';
import { attempt, invalid, isFailure, type Failure } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { marketOf } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import { blocksOf, type BlockColumn } from '../risk/blocks.ts';
import { explain, type ExplainPart } from '../risk/explain.ts';
import { idOf } from '../risk/position.ts';
import { planRevaluation, revaluedOf, runRevaluation, type RevaluationPart } from '../risk/revaluation.ts';
import { checkScenarios, risk, riskOf } from '../risk/risk.ts';
import { contractOf } from '../risk/rows.ts';
import { maySimulate } from '../risk/sharing.ts';
import { allFinished } from '../risk/totals.ts';
import { tailRiskOf } from '../risk/value-at-risk.ts';
import type { Daily, NearTrigger } from './answers.ts';
import { checkedLimits, checkLimits, figuresOf } from './figures.ts';
import { happeningsOf } from './happenings.ts';
import { DAILY_PATHS, dailySchema, type DailyInput } from './inputs.ts';
import { withModelOf } from './rivals.ts';

type Events = Pick<DailyInput, 'book' | 'market' | 'previous'>;
type Part = { revaluation: RevaluationPart } | { explanation: ExplainPart } | { events: Events };

function triggersOf({ book, market }: Events): NearTrigger[] {
  const resolved = marketOf(market);
  const nearest = book.flatMap((row, i) => {
    const found = attempt(() => {
      const terms = maySimulate(row) ? contractOf(row, resolved.calendars) : undefined;
      if (terms?.payoff.type !== 'note') return [];
      const contract = terms.initialLevels ? terms : withInitialLevels(terms, resolved).contract;
      return noteStatus({ contract, market }).triggers.slice(0, 1);
    });
    // A row that fails here fails as a position too, which says why.
    return isFailure(found) ? [] : found.map((trigger) => ({ id: idOf(row, i), ...trigger }));
  });
  return nearest.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
}

function eventsOf(events: Events): Pick<Daily, 'triggers' | 'happenings'> {
  const { previous, market } = events;
  const happenings = previous
    ? happeningsOf(previous.book, marketOf(previous.market), marketOf(market)).happenings
    : [];
  return { triggers: triggersOf(events), happenings };
}

function run(part: Part, report: ReportProgress): unknown {
  if ('revaluation' in part) return runRevaluation(part.revaluation, report);
  return 'explanation' in part ? explain.run(part.explanation, report) : eventsOf(part.events);
}

/** Joins plans into one. Each that is added gives back the way from all the outputs to its own answer. */
class Plans {
  readonly parts: Part[] = [];

  add<Own, Output, Answer>(
    { parts, assemble }: Plan<Own, Output, Answer>,
    wrap: (part: Own) => Part,
  ): (outputs: unknown[]) => Answer | Failure {
    const first = this.parts.length;
    for (const part of parts) this.parts.push(wrap(part));
    return (outputs) => assemble(outputs.slice(first, first + parts.length) as Output[]);
  }
}

const asRevaluation = (revaluation: RevaluationPart): Part => ({ revaluation });
const asGiven = <Own, Output>(parts: Own[]): Plan<Own, Output, Output[]> => ({ parts, assemble: allFinished });

function plan(unchecked: unknown): Plan<Part, unknown, Daily> {
  const input = validate(dailySchema, unchecked);
  const { book, market: terms, tolerance, scenarios = [], previous, rivals = [], limits = [] } = input;
  const market = checkMarket(terms);
  checkScenarios(scenarios, market);
  checkLimits(limits, terms, scenarios);
  if (previous && previous.market.valuationDate > terms.valuationDate)
    throw invalid('previous.market.valuationDate', `must not be after today's, ${terms.valuationDate}`);
  const settings = input.valueAtRisk ?? { method: 'model', paths: DAILY_PATHS };
  const tail = within('valueAtRisk', () => tailRiskOf({ ...settings, book, market: terms }, market));

  const plans = new Plans();
  const blocks = blocksOf(input, tail.paths);
  const inTail = plans.add(asGiven<RevaluationPart, BlockColumn[]>(blocks), asRevaluation);
  const explained =
    previous &&
    plans.add(explain.plan({ from: previous, to: { book, market: terms }, tolerance }), (explanation) => ({
      explanation,
    }));
  const valued = plans.add(
    planRevaluation({ ...input, greeks: true }, scenarios, (revalued) => revalued),
    asRevaluation,
  );
  const underRivals = rivals.map((rival, i) =>
    plans.add(
      risk.plan({ book, tolerance, market: withModelOf(terms, rival.market, `rivals[${i}].market`) }),
      asRevaluation,
    ),
  );
  const events = plans.add(
    asGiven<Events, ReturnType<typeof eventsOf>>([{ book, market: terms, previous }]),
    (own) => ({
      events: own,
    }),
  );

  const assemble = (given: unknown[]): Daily => {
    const outputs = allFinished(given);
    const sound = <Answer>(answer: Answer | Failure): Answer => allFinished([answer])[0];
    const revalued = sound(valued(outputs));
    const today = riskOf(revalued, market, true);
    const valueAtRisk = tail.summary(revaluedOf(input, revalued.today, blocks, sound(inTail(outputs))));
    // A change that cannot be explained must not cost the day its other figures.
    const change = explained?.(outputs);
    const models = [today, ...underRivals.map((answer) => sound(answer(outputs)))].map(
      ({ value, errorEstimate, isComplete }, k) => ({
        name: rivals[k - 1]?.name ?? "The market's model",
        value,
        errorEstimate,
        isComplete,
      }),
    );
    const found = {
      ...today,
      valuationDate: terms.valuationDate,
      valueAtRisk,
      ...(change && !isFailure(change) && { change: { ...change, since: previous?.market.valuationDate ?? '' } }),
      ...sound(events(outputs))[0],
      models,
    };
    const figures = figuresOf(found);
    const checked = checkedLimits(limits, figures);
    const warnings = [
      ...today.warnings,
      ...valueAtRisk.warnings,
      ...(isFailure(change) ? [`The change cannot be explained. ${change.error.message}`] : (change?.warnings ?? [])),
      ...models
        .slice(1)
        .flatMap(({ name, isComplete }) => (isComplete ? [] : `Some positions have no value under ${name}.`)),
      ...checked.flatMap(({ figure, value }) =>
        value === null ? `The limit on ${figure} was not checked: this run has no such figure.` : [],
      ),
    ];
    const breaches = checked.filter(({ isBreached }) => isBreached);
    return { ...found, figures, limits: checked, breaches, warnings: [...new Set(warnings)] };
  };
  return { parts: plans.parts, assemble: (outputs) => attempt(() => assemble(outputs)) };
}

export const daily: Analysis<Part, unknown, Daily> = { plan, run };
