// The Compare screen's settings, which outlive a visit to another screen.
import type { AnyRequest } from '../../../src-core/requests/request.ts';
import type { StudyRequest } from '../../../src-core/analysis/study.ts';
import { keep } from '../../state/kept.svelte.ts';
import { axisDraft, type AxisDraft } from './axis-draft.ts';
import type { Pinned } from './pinned-models.ts';

export interface SweepDraft {
  axes: [AxisDraft, AxisDraft];
  output: string;
  /** With one axis: a line for each regime, or for each model. */
  lines: 'regimes' | 'models';
  chart: NonNullable<StudyRequest['chart']>;
  /** With two axes: a regime from 1, or 0 for the model's own start. */
  regime: number;
}

const sweepDraft = (field: string, output: string, count: number, chart: SweepDraft['chart']): SweepDraft => ({
  axes: [axisDraft(field, count), axisDraft('', count)],
  output,
  lines: 'regimes',
  chart,
  regime: 0,
});

export const compareState = $state({
  tab: 'models' as 'models' | 'sweep' | 'smile' | 'papers',
  matching: true,
  pinned: [] as Pinned[],
  sweep: sweepDraft('contract.maturity', 'price', 41, 'heatmap'),
  smile: sweepDraft('contract.payoff.strike', 'impliedVol', 21, 'surface'),
  paper: 'christara-4.1',
  /** A saved study, shown among the papers'. */
  reopened: undefined as StudyRequest<AnyRequest> | undefined,
});

keep(
  'compare',
  () => compareState,
  (kept) => Object.assign(compareState, kept),
);
