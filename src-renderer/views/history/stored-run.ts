// A saved run by its kind, and the way back to the screen that made it.
import type {
  CompareRequest,
  Comparison,
  Convergence,
  ConvergenceRequest,
  CrossCheck,
  MeshStudy,
  MeshStudyRequest,
  Request,
  Result,
  SplittingStudy,
  Study,
  StudyRequest,
  Sweep,
  SweepRequest,
  Validation,
  ValidationRequest,
} from '../../../src-core/index.ts';
import type { RunSummary } from '../../../src-main/store/store.ts';
import { session } from '../../state/session.svelte.ts';
import { compareState } from '../compare/compare-state.svelte.ts';
import { tablesTask, validateState } from '../validate/validate-state.svelte.ts';

type Kind<Name, Input, Output> = RunSummary & { kind: Name; request: Input; result: Output };

export type StoredRun =
  | Kind<'price', Request, Result>
  | Kind<'crossCheck', Request, CrossCheck>
  | Kind<'sweep', SweepRequest, Sweep>
  | Kind<'study', StudyRequest, Study>
  | Kind<'compare', CompareRequest, Comparison>
  | Kind<'convergence', ConvergenceRequest, Convergence>
  | Kind<'meshStudy', MeshStudyRequest, MeshStudy>
  | Kind<'splittingStudy', object, SplittingStudy>
  | Kind<'validate', ValidationRequest, Validation>;

export function studyOfSweep(sweep: SweepRequest): StudyRequest {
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

export function reopen(run: StoredRun): void {
  switch (run.kind) {
    case 'price':
    case 'crossCheck':
      session.load(run.request);
      session.screen = 'price';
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
      session.load(request);
      Object.assign(compareState, { tab: 'models', pinned: models, matching });
      session.screen = 'compare';
      return;
    }
    case 'convergence':
      session.load(run.request.request);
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
