<!-- The price or any Greek against one spot, for each regime. -->
<script lang="ts">
  import { greekMeasures, PRICE } from '../../../src-core/analysis/measures.ts';
  import type { SweepBatch, SweepPoint, SweepRequest } from '../../../src-core/analysis/sweep.ts';
  import { evenlySpaced } from '../../../src-core/numerics/matrix.ts';
  import type { AnyRequest, DatedRequest } from '../../../src-core/requests/request.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import { gapsIn, regimeLines } from '../../charts/sweep-figures.ts';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { againstSpot, readsPath } from './chart-requests.ts';

  const { request, isStale }: { request: DatedRequest; isStale: boolean } = $props();
  let measureId = $state(PRICE.id);
  let chosenAsset = $state(0);
  let isNear = $state(false);
  const isNote = $derived(request.contract.payoff.type === 'note');
  const measures = $derived([PRICE, ...greekMeasures(request)]);
  const measure = $derived(measures.find(({ id }) => id === measureId) ?? PRICE);
  const asset = $derived(Math.min(chosenAsset, request.contract.underlyings.length - 1));

  const task = new Task<'sweep', SweepRequest<AnyRequest>>('sweep');
  task.follow(
    () => (isStale ? undefined : againstSpot(request, asset, measure.isGreek, isNote && isNear ? 0.06 : undefined)),
    60,
  );
  /** A simulated trade's points are slow, so they are drawn as they arrive. */
  const arriving = $derived.by(() => {
    if (!task.isRunning || !task.input || task.partials.length === 0 || !readsPath(request)) return undefined;
    const [{ field, from = 0, to = 0, count = 2 }] = task.input.axes;
    const points: SweepPoint[] = [];
    for (const batch of task.partials as SweepBatch[])
      batch.indices?.forEach((index, k) => (points[index] = batch.points[k]));
    return regimeLines(
      task.input.request,
      { axes: [{ field, values: evenlySpaced(from, to, count) }], points },
      measure,
    );
  });
  const gaps = $derived(task.answer && !task.isStale && gapsIn(task.answer.output));
</script>

<ChartCard
  title="{measure.label} against spot"
  figure={arriving ?? (task.answer && regimeLines(task.answer.input.request, task.answer.output, measure))}
  isStale={task.isStale}
>
  {#snippet controls()}
    <select aria-label="What to chart" bind:value={() => measure.id, (id) => (measureId = id)}>
      {#each measures as { id, label } (id)}<option value={id}>{label}</option>{/each}
    </select>
    {#if request.contract.underlyings.length > 1}
      <span class="muted">against</span>
      <select aria-label="Which spot" bind:value={() => asset, (index) => (chosenAsset = index)}>
        {#each request.contract.underlyings as name, i (i)}<option value={i}>{name}</option>{/each}
      </select>
    {:else}<span class="muted">against {request.contract.underlyings[0]}</span>{/if}
    {#if isNote}<label class="row"><input type="checkbox" bind:checked={isNear} /> Near today's spot</label>{/if}
  {/snippet}
  <TaskStatus {task} label="Drawing" />
  {#if gaps}<Note tone="warn">{gaps}</Note>{/if}
</ChartCard>
