// The way back from a saved run to the screen that made it.
import type { StudyRequest, SweepRequest } from '../../../src-core/index.ts';
import type { AnyRequest } from '../../../src-core/requests/request.ts';
import type { Run } from '../../../src-main/store/runs.ts';
import type { MarketForm } from '../../market/markets.svelte.ts';
import { noteCalibration } from '../../state/provenance.ts';
import { session } from '../../state/session.svelte.ts';
import { undoable } from '../../state/undo.svelte.ts';
import { trade } from '../../trade/trade.svelte.ts';
import { bookMarket } from '../book/book-state.svelte.ts';
import { reopenBook } from '../book/reopen-book.ts';
import { compareState } from '../compare/compare-state.svelte.ts';
import { tablesTask, validateState } from '../validate/validate-state.svelte.ts';

export function studyOfSweep(sweep: SweepRequest<AnyRequest>): StudyRequest<AnyRequest> {
  const output = sweep.implied && (sweep.implied === 'vol' ? 'impliedVol' : 'impliedCorrelation');
  return {
    title: 'Sweep',
    output,
    regime: sweep.axes.length === 1 ? 'each' : undefined,
    sweeps: [{ name: 'Model', ...sweep }],
  };
}

function showValidate(tab: typeof validateState.tab): void {
  validateState.tab = tab;
  session.screen = 'validate';
}

function noteOrigin({ calibrations }: Run, form: MarketForm): void {
  if (calibrations.length === 1) noteCalibration(calibrations[0].id, form.reading.typed.market.model);
}

function show(run: Run): void {
  switch (run.kind) {
    case 'price':
    case 'crossCheck':
    case 'noteOutlook':
      trade.load(run.request, run.name);
      noteOrigin(run, trade.market);
      session.screen = 'price';
      return;
    case 'risk':
    case 'riskGrid':
    case 'valueAtRisk':
    case 'daily':
    case 'backtest':
    case 'reverseStress':
      reopenBook(run);
      noteOrigin(run, bookMarket());
      session.screen = 'book';
      return;
    case 'sweep':
    case 'study':
      Object.assign(compareState, {
        tab: 'papers',
        paper: '',
        reopened: run.kind === 'study' ? run.request : studyOfSweep(run.request),
      });
      session.screen = 'compare';
      return;
    case 'compare': {
      const { request, models = [], matching = models.length === 0 } = run.request;
      trade.load(request, run.name);
      Object.assign(compareState, {
        tab: 'models',
        pinned: models.map((one) => ({ ...one, underlyings: trade.market.names })),
        matching,
      });
      session.screen = 'compare';
      return;
    }
    case 'convergence':
      trade.load(run.request.request, run.name);
      return showValidate('convergence');
    case 'meshStudy':
      validateState.mesh = { data: 'digital', density: 12, ...run.request };
      return showValidate('mesh');
    case 'splittingStudy':
      return showValidate('splitting');
    case 'validate':
      void tablesTask.run(run.request);
      return showValidate('tables');
  }
}

export function reopen(run: Run): void {
  undoable(`Reopened ${run.name} in place of your inputs.`, () => show(run));
}
