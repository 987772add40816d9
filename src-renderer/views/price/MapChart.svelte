<!-- The second chart: whichever other views the trade has. -->
<script lang="ts">
  import { PRICE, type Measure } from '../../../src-core/analysis/measures.ts';
  import type { SweepRequest } from '../../../src-core/analysis/sweep.ts';
  import { regimeNames, startWeights } from '../../../src-core/domain/model.ts';
  import type { AnyRequest, DatedRequest } from '../../../src-core/requests/request.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import type { Figure } from '../../charts/figure.ts';
  import { boundaryFigure, surfaceFigure } from '../../charts/lifetime-figures.ts';
  import { gapsIn, regimeLines, sweepGrid } from '../../charts/sweep-figures.ts';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { againstCorrelation, againstStrike, correlationField, overBothSpots } from './chart-requests.ts';

  const VIEWS = {
    region: 'Exercise region today',
    boundary: 'Exercise boundary',
    surface: 'Price over spot and time',
    correlation: 'Price against correlation',
    spots: 'Price over both spots',
    strike: 'Price against strike',
  };
  type View = keyof typeof VIEWS;
  /** A map is dear, so it waits until the typing has stopped. */
  const PAUSE = 400;
  const EXERCISED: Measure = {
    ...PRICE,
    label: 'Exercise',
    of: ({ earlyExercise }) => Number(earlyExercise?.exerciseNow ?? 0),
  };

  const { request, isStale }: { request: DatedRequest; isStale: boolean } = $props();
  let chosenView = $state<View>();
  let chosenRegime = $state<number>();

  const style = $derived(request.contract.exercise?.style ?? 'european');
  const hasLifetime = $derived(style !== 'european' && request.contract.underlyings.length <= 2);
  const offered: Record<View, boolean> = $derived({
    region: style === 'american' && request.contract.underlyings.length === 2,
    boundary: hasLifetime,
    surface: hasLifetime,
    correlation: correlationField(request) !== undefined,
    spots: request.contract.underlyings.length > 1,
    strike: 'strike' in request.contract.payoff && !('notional' in request.contract.payoff),
  });
  const views = $derived((Object.keys(VIEWS) as View[]).filter((view) => offered[view]));
  const view = $derived(chosenView && offered[chosenView] ? chosenView : views[0]);
  const names = $derived(regimeNames(request.market.model));
  const regime = $derived(
    chosenRegime !== undefined && chosenRegime < names.length
      ? chosenRegime
      : Math.max(0, startWeights(request.market.model).indexOf(1)),
  );
  const isLifetime = $derived(view === 'boundary' || view === 'surface');

  const sweep = new Task<'sweep', SweepRequest<AnyRequest>>('sweep');
  const lifetime = new Task<'lifetime', DatedRequest>('lifetime');
  const sweepOf = $derived(
    view === 'strike'
      ? againstStrike
      : view === 'correlation'
        ? againstCorrelation
        : (one: DatedRequest) => overBothSpots(one, view === 'region'),
  );
  sweep.follow(() => (isStale || isLifetime ? undefined : sweepOf(request)), PAUSE);
  lifetime.follow(() => (isStale || !isLifetime ? undefined : request), PAUSE);
  const task = $derived(isLifetime ? lifetime : sweep);

  const figure: Figure | undefined = $derived.by(() => {
    if (isLifetime)
      return (
        lifetime.answer &&
        (view === 'boundary' ? boundaryFigure : surfaceFigure)(lifetime.answer.input, lifetime.answer.output, regime)
      );
    if (!sweep.answer) return undefined;
    const { input, output } = sweep.answer;
    if (output.axes.length === 1) return regimeLines(input.request, output, PRICE);
    if (view !== 'region') return sweepGrid(input.request, output, PRICE, regime);
    return {
      ...sweepGrid(input.request, output, EXERCISED, regime),
      regions: { names: ['Hold', 'Exercise'], colour: regime },
    };
  });
  const isEmpty = $derived(
    view === 'boundary' &&
      figure?.kind === 'lines' &&
      figure.series.every(({ points }) => points.every(([, y]) => y === null)),
  );
  const note = $derived(
    isEmpty
      ? 'There is no exercise boundary near these spots.'
      : !isLifetime && sweep.answer && gapsIn(sweep.answer.output),
  );
</script>

<ChartCard title={VIEWS[view]} {figure} isStale={task.isStale}>
  {#snippet controls()}
    <select aria-label="Which view" bind:value={() => view, (next) => (chosenView = next)}>
      {#each views as id (id)}<option value={id}>{VIEWS[id]}</option>{/each}
    </select>
    {#if names.length > 1 && ['region', 'surface', 'spots'].includes(view)}
      <span class="muted">in</span>
      <select aria-label="Which regime" bind:value={() => regime, (next) => (chosenRegime = next)}>
        {#each names as name, i (i)}<option value={i}>{name}</option>{/each}
      </select>
    {/if}
  {/snippet}
  <TaskStatus {task} label="Drawing" />
  {#if note && !task.isStale}<Note tone="warn">{note}</Note>{/if}
</ChartCard>
