// Puts a saved run of a book back on the Book screen.
import type { Scenario } from '../../../src-core/risk/inputs.ts';
import type { Outcome } from '../../../src-core/runs/kinds.ts';
import { markets } from '../../market/markets.svelte.ts';
import { limitDraft } from '../day/limits.ts';
import { backtestTask, bookState, stressTask, trades, varTask } from './book-state.svelte.ts';
import { builtInRows } from './built-in-rows.ts';
import { scenarioDraft, type AxisDraft } from './shocks.ts';

type BookRun = Extract<Outcome, { kind: 'risk' | 'riskGrid' | 'valueAtRisk' | 'daily' | 'backtest' | 'reverseStress' }>;

/** Gives the tab that shows them. */
function takeSettings(run: BookRun): typeof bookState.tab {
  const takeScenarios = (scenarios: Scenario[]): unknown =>
    Object.assign(bookState, { scenarios: scenarios.map(scenarioDraft), builtIn: builtInRows(run.request.market) });
  switch (run.kind) {
    case 'risk':
      if (!run.request.scenarios?.length) return 'trades';
      takeScenarios(run.request.scenarios);
      return 'scenarios';
    case 'riskGrid':
      bookState.axes = [0, 1].map((k): AxisDraft => {
        const { shock = '', underlying = '', values = [0.1] } = run.request.axes.at(k) ?? {};
        return { shock, underlying, reach: Math.max(...values.map(Math.abs)), count: Math.max(3, values.length) };
      });
      return 'grids';
    case 'valueAtRisk': {
      const { method, horizonDays, level } = run.result;
      bookState.valueAtRisk = { method, horizonDays, level, paths: run.request.paths ?? 2000 };
      void varTask.run(run.request);
      return 'var';
    }
    case 'backtest': {
      const { method, window, level } = run.result;
      bookState.backtest = { method, window, level };
      void backtestTask.run(run.request);
      return 'backtest';
    }
    case 'reverseStress':
      bookState.stress = run.result.plausibility;
      void stressTask.run(run.request);
      return 'stress';
    case 'daily': {
      const { bookName, scenarios = [], limits = [], rivals = [] } = run.request;
      const { method, horizonDays, level, scenarioCount } = run.result.valueAtRisk;
      const paths = method === 'model' ? scenarioCount : bookState.day.valueAtRisk.paths;
      takeScenarios(scenarios);
      bookState.names.book = bookName;
      bookState.day = {
        valueAtRisk: { method, horizonDays, level, paths },
        limits: limits.map(limitDraft),
        rivals: rivals.map(({ name }) => name),
      };
      return 'day';
    }
  }
}

export function reopenBook(run: BookRun & { name: string }): void {
  trades.rows = run.request.book;
  trades.warnings = run.request.bookWarnings ?? [];
  markets.ofBook = markets.temporary(run.name, run.request.market);
  bookState.names.book = run.name;
  bookState.tab = takeSettings(run);
}
