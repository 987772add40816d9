// The book and settings being worked on, which outlive a visit to another screen and a restart.
import { untrack } from 'svelte';
import { isSame } from '../../../src-core/domain/same.ts';
import type { PriceHistory } from '../../../src-core/calibration/data.ts';
import { DAILY_PATHS, type DailyInput } from '../../../src-core/day/inputs.ts';
import type { DatedMarket } from '../../../src-core/market/schema.ts';
import type { ValueAtRisk } from '../../../src-core/risk/answers.ts';
import { exampleDesk } from '../../../src-core/risk/examples.ts';
import type {
  AnyBook,
  BacktestInput,
  DatedValueAtRiskInput,
  ReverseStressInput,
  Scenario,
} from '../../../src-core/risk/inputs.ts';
import { withDefaults } from '../../../src-core/risk/plausible.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import { HistoryImport } from '../../import/history-import.svelte.ts';
import type { Layouts } from '../../import/layouts.ts';
import { formOf, markets, restored, type KeptMarket, type MarketForm } from '../../market/markets.svelte.ts';
import { sampleMarket } from '../../market/sample-market.ts';
import { keep } from '../../state/kept.svelte.ts';
import { Task } from '../../state/task.svelte.ts';
import { undoable } from '../../state/undo.svelte.ts';
import type { LimitDraft } from '../day/limits.ts';
import { builtInRows, followingMarket } from './built-in-rows.ts';
import { REACHES, scenarioDraft, type AxisDraft, type ScenarioDraft } from './shocks.ts';

class Trades {
  /** Replaced, never changed in place: proxies on many thousands of rows would be slow. */
  rows = $state.raw<AnyBook>(exampleDesk().book);
  /** What the reader said of the file that they came from. */
  warnings = $state.raw<string[]>([]);
}

export const trades = new Trades();
export const riskPrices = new HistoryImport(TABLE_LIMITS.series);
export const varTask = new Task<'valueAtRisk', DatedValueAtRiskInput>('valueAtRisk');
export const backtestTask = new Task<'backtest', BacktestInput>('backtest');
export const stressTask = new Task<'reverseStress', ReverseStressInput>('reverseStress');
export const dayTask = new Task('runDay');

export type VarDraft = Required<Pick<DatedValueAtRiskInput, 'method' | 'horizonDays' | 'level' | 'paths'>>;

export const bookState = $state({
  tab: 'trades' as 'day' | 'trades' | 'whatIf' | 'scenarios' | 'grids' | 'var' | 'backtest' | 'stress',
  names: { book: 'Sample desk (simulated)', scenarios: 'Built-in scenarios' },
  scenarios: builtInRows(sampleMarket()),
  /** The built-in scenarios of the market that `scenarios` were last in step with. */
  builtIn: builtInRows(sampleMarket()),
  axes: (['spot', 'correlation'] as const).map((shock): AxisDraft => ({
    shock,
    underlying: '',
    reach: REACHES[shock],
    count: 9,
  })),
  /** In percent, and in points. */
  whatIf: { underlying: '', spot: 0, vol: 0, correlation: 0 },
  valueAtRisk: { method: 'model', horizonDays: 10, level: 0.99, paths: 2000 } as VarDraft,
  backtest: { method: 'historical' as 'historical' | 'regime', window: 250, level: 0.99 },
  stress: withDefaults({}),
  day: {
    valueAtRisk: { method: 'model', horizonDays: 1, level: 0.99, paths: DAILY_PATHS } as VarDraft,
    limits: [] as LimitDraft[],
    /** Names of stored markets. */
    rivals: [] as string[],
  },
  layouts: {} as Layouts,
});

export const bookMarket = (): MarketForm => markets.ofBook ?? markets.own;

/** Nothing while the market is at fault. */
export function valued<Asked extends object>(
  asked: Asked,
): ({ book: AnyBook; bookWarnings?: string[]; market: DatedMarket } & Asked) | undefined {
  const { market } = bookMarket().reading;
  return (
    market && {
      book: trades.rows,
      ...(trades.warnings.length > 0 && { bookWarnings: trades.warnings }),
      market,
      ...asked,
    }
  );
}

export const riskHistory = (): PriceHistory | undefined =>
  riskPrices.task.isStale ? undefined : riskPrices.task.answer?.output.history;

/** Nothing while a history is needed and there is none. */
export function varTerms({ paths, ...common }: VarDraft): DailyInput['valueAtRisk'] {
  const history = riskHistory();
  return common.method === 'model' ? { ...common, paths } : history && { ...common, history };
}

/** One that was computed for the book and the market as they stand. */
export function presentValueAtRisk(): ValueAtRisk | undefined {
  const isPresent = (input?: Pick<DailyInput, 'book' | 'market'>): boolean =>
    input?.book === trades.rows && isSame(input.market, bookMarket().reading.market);
  if (isPresent(varTask.answer?.input)) return varTask.answer?.output;
  return isPresent(dayTask.answer?.input.request) ? dayTask.answer?.output.result.valueAtRisk : undefined;
}

export function addScenario(scenario: Scenario): void {
  undoable(`Added ${scenario.name} to the scenarios.`, () => bookState.scenarios.unshift(scenarioDraft(scenario)));
}

$effect.root(() => {
  $effect.pre(() => {
    const { market } = bookMarket().reading;
    if (!market) return;
    const builtIn = builtInRows(market);
    if (isSame(builtIn, bookState.builtIn)) return;
    const scenarios = untrack(() => followingMarket(bookState.scenarios, bookState.builtIn, builtIn));
    Object.assign(bookState, { scenarios, builtIn });
  });
});

type KeptRisk = typeof bookState & { ownMarket?: KeptMarket; temporaryMarket?: KeptMarket };

export const keptRisk = (): KeptRisk => ({
  ...bookState,
  ownMarket: markets.own.kept,
  temporaryMarket: markets.ofBook?.kept,
});

keep<{ rows: AnyBook; warnings?: string[] }>(
  'book',
  () => ({ rows: trades.rows, warnings: trades.warnings }),
  ({ rows, warnings = [] }) => Object.assign(trades, { rows, warnings }),
  { isRaw: true },
);
// The user's market is in this part because the first release kept it here, as `market` and under `names.market`.
keep<KeptRisk & { market?: DatedMarket }>('risk', keptRisk, ({ ownMarket, temporaryMarket, market, ...kept }) => {
  const { market: name = '', ...names }: typeof kept.names & { market?: string } = kept.names;
  if (market) markets.own = formOf(name, market);
  else if (ownMarket) markets.own = restored(markets.own, ownMarket);
  markets.ofBook = temporaryMarket && restored(markets.ofBook, temporaryMarket);
  const whole = (rows: ScenarioDraft[]): ScenarioDraft[] =>
    rows.map((row) => ({ ...scenarioDraft({ name: '' }), ...row }));
  const builtIn = kept.builtIn ?? builtInRows(markets.own.reading.typed.market);
  Object.assign(bookState, kept, { names, scenarios: whole(kept.scenarios), builtIn: whole(builtIn) });
});
keep(
  'riskPrices',
  () => riskPrices.kept,
  (kept) => void riskPrices.restore(kept),
);
