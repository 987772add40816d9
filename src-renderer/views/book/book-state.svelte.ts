// The book and settings being worked on, which outlive a visit to another screen and a restart.
import { untrack } from 'svelte';
import type { DatedMarket } from '../../../src-core/market/schema.ts';
import { exampleDesk } from '../../../src-core/risk/examples.ts';
import type { AnyBook, DatedValueAtRiskInput } from '../../../src-core/risk/inputs.ts';
import type { Outcome } from '../../../src-core/runs/kinds.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import { HistoryImport } from '../../import/history-import.svelte.ts';
import type { Layouts } from '../../import/layouts.ts';
import { formOf, markets, restored, type KeptMarket, type MarketForm } from '../../market/markets.svelte.ts';
import { sampleMarket } from '../../market/sample-market.ts';
import { keep } from '../../state/kept.svelte.ts';
import { Task } from '../../state/task.svelte.ts';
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

export const bookState = $state({
  tab: 'trades' as 'trades' | 'whatIf' | 'scenarios' | 'grids' | 'var',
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
  valueAtRisk: { method: 'model' as DatedValueAtRiskInput['method'], horizonDays: 10, level: 0.99, paths: 2000 },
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

export function reopenBook(
  run: Extract<Outcome, { kind: 'risk' | 'riskGrid' | 'valueAtRisk' }> & { name: string },
): void {
  trades.rows = run.request.book;
  trades.warnings = run.request.bookWarnings ?? [];
  markets.ofBook = markets.temporary(run.name, run.request.market);
  bookState.names.book = run.name;
  if (run.kind === 'risk') {
    const { scenarios = [] } = run.request;
    if (scenarios.length > 0)
      Object.assign(bookState, { scenarios: scenarios.map(scenarioDraft), builtIn: builtInRows(run.request.market) });
    bookState.tab = scenarios.length > 0 ? 'scenarios' : 'trades';
  } else if (run.kind === 'riskGrid') {
    bookState.axes = [0, 1].map((k): AxisDraft => {
      const { shock = '', underlying = '', values = [0.1] } = run.request.axes.at(k) ?? {};
      return { shock, underlying, reach: Math.max(...values.map(Math.abs)), count: Math.max(3, values.length) };
    });
    bookState.tab = 'grids';
  } else {
    const { method, horizonDays, level } = run.result;
    bookState.valueAtRisk = { method, horizonDays, level, paths: run.request.paths ?? 2000 };
    bookState.tab = 'var';
    void varTask.run(run.request);
  }
}

$effect.root(() => {
  $effect.pre(() => {
    const { market } = bookMarket().reading;
    if (!market) return;
    const builtIn = builtInRows(market);
    if (JSON.stringify(builtIn) === JSON.stringify(bookState.builtIn)) return;
    const scenarios = untrack(() => followingMarket(bookState.scenarios, bookState.builtIn, builtIn));
    Object.assign(bookState, { scenarios, builtIn });
  });
});

keep<{ rows: AnyBook; warnings?: string[] }>(
  'book',
  () => ({ rows: trades.rows, warnings: trades.warnings }),
  ({ rows, warnings = [] }) => Object.assign(trades, { rows, warnings }),
  { isRaw: true },
);
// The user's market is in this part because the first release kept it here, as `market` and under `names.market`.
keep<typeof bookState & { ownMarket?: KeptMarket; temporaryMarket?: KeptMarket; market?: DatedMarket }>(
  'risk',
  () => ({ ...bookState, ownMarket: markets.own.kept, temporaryMarket: markets.ofBook?.kept }),
  ({ ownMarket, temporaryMarket, market, ...kept }) => {
    const { market: name = '', ...names }: typeof kept.names & { market?: string } = kept.names;
    if (market) markets.own = formOf(name, market);
    else if (ownMarket) markets.own = restored(markets.own, ownMarket);
    markets.ofBook = temporaryMarket && restored(markets.ofBook, temporaryMarket);
    const whole = (rows: ScenarioDraft[]): ScenarioDraft[] =>
      rows.map((row) => ({ ...scenarioDraft({ name: '' }), ...row }));
    const builtIn = kept.builtIn ?? builtInRows(markets.own.reading.typed.market);
    Object.assign(bookState, kept, { names, scenarios: whole(kept.scenarios), builtIn: whole(builtIn) });
  },
);
keep(
  'riskPrices',
  () => riskPrices.kept,
  (kept) => void riskPrices.restore(kept),
);
