// The book, market and settings being worked on, which outlive a visit to another screen and a restart.
import { untrack } from 'svelte';
import { exampleBook, exampleMarket } from '../../../src-core/risk/examples.ts';
import type { Book, BookMarket, ValueAtRiskInput } from '../../../src-core/risk/inputs.ts';
import type { Outcome } from '../../../src-core/runs/kinds.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import { HistoryImport } from '../../import/history-import.svelte.ts';
import { keep } from '../../state/kept.svelte.ts';
import { Task } from '../../state/task.svelte.ts';
import { builtInRows, followingMarket } from './built-in-rows.ts';
import { REACHES, scenarioDraft, type AxisDraft } from './shocks.ts';

class Trades {
  /** Replaced, never changed in place: proxies on many thousands of rows would be slow. */
  rows = $state.raw<Book>(exampleBook());
}

export const trades = new Trades();
export const riskPrices = new HistoryImport(TABLE_LIMITS.series);
export const varTask = new Task<'valueAtRisk', ValueAtRiskInput>('valueAtRisk');

export const bookState = $state({
  tab: 'trades' as 'trades' | 'scenarios' | 'grids' | 'var',
  names: { book: 'Example book', market: 'Example market (invented)', scenarios: 'Built-in scenarios' },
  market: exampleMarket(),
  scenarios: builtInRows(exampleMarket()),
  /** The built-in scenarios of the market that `scenarios` were last in step with. */
  builtIn: builtInRows(exampleMarket()),
  axes: (['spot', 'correlation'] as const).map((shock): AxisDraft => ({
    shock,
    underlying: '',
    reach: REACHES[shock],
    count: 9,
  })),
  valueAtRisk: { method: 'model' as ValueAtRiskInput['method'], horizonDays: 10, level: 0.99, paths: 2000 },
});

export function valued(): { book: Book; market: BookMarket } {
  return { book: trades.rows, market: $state.snapshot(bookState.market) };
}

export function reopenBook(
  run: Extract<Outcome, { kind: 'risk' | 'riskGrid' | 'valueAtRisk' }> & { name: string },
): void {
  trades.rows = run.request.book;
  bookState.market = structuredClone(run.request.market);
  Object.assign(bookState.names, { book: run.name, market: run.name });
  if (run.kind === 'risk') {
    const { scenarios = [] } = run.request;
    if (scenarios.length > 0)
      Object.assign(bookState, { scenarios: scenarios.map(scenarioDraft), builtIn: builtInRows(bookState.market) });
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
    const builtIn = builtInRows(bookState.market);
    if (JSON.stringify(builtIn) === JSON.stringify(bookState.builtIn)) return;
    const scenarios = untrack(() => followingMarket(bookState.scenarios, bookState.builtIn, builtIn));
    Object.assign(bookState, { scenarios, builtIn });
  });
});

keep(
  'book',
  () => ({ rows: trades.rows }),
  ({ rows }) => (trades.rows = rows),
  { isRaw: true },
);
keep(
  'risk',
  () => bookState,
  (kept) => Object.assign(bookState, { builtIn: builtInRows(kept.market) }, kept),
);
keep(
  'riskPrices',
  () => riskPrices.kept,
  (kept) => void riskPrices.restore(kept),
);
