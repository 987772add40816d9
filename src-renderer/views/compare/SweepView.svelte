<!-- Any output over any one or two inputs. For smiles, the outputs are the implied ones. -->
<script lang="ts">
  import { allMeasures } from '../../../src-core/analysis/measures.ts';
  import { modelsToCompare, requestUnder } from '../../../src-core/analysis/rival-models.ts';
  import type { StudyRequest } from '../../../src-core/analysis/study.ts';
  import { fieldValue } from '../../../src-core/requests/fields.ts';
  import { regimeNames } from '../../../src-core/domain/model.ts';
  import type { AnyRequest, DatedRequest } from '../../../src-core/requests/request.ts';
  import Labelled from '../../components/Labelled.svelte';
  import Note from '../../components/Note.svelte';
  import { axisLabelOf } from '../../trade/field-labels.ts';
  import { axisDraft, datedField, readAxis, sweepableFields } from './axis-draft.ts';
  import AxisEditor from './AxisEditor.svelte';
  import { compareState } from './compare-state.svelte.ts';
  import LiveStudy from './LiveStudy.svelte';
  import { modelsFor } from './pinned-models.ts';

  const { request, isValid, tab }: { request: DatedRequest; isValid: boolean; tab: 'sweep' | 'smile' } = $props();
  const draft = $derived(compareState[tab]);
  const measures = $derived(allMeasures(request).filter(({ id }) => tab === 'sweep' || id.startsWith('implied')));
  const measure = $derived(measures.find(({ id }) => id === draft.output) ?? measures[0]);
  const names = $derived(regimeNames(request.market.model));

  // When the trade loses a field that an axis runs over, the axis falls back to one that it has.
  $effect.pre(() => {
    const fields = sweepableFields(request).map(({ field }) => field);
    const [first, second] = draft.axes;
    for (const axis of draft.axes) axis.field = datedField(request, axis.field);
    if (!fields.includes(first.field))
      draft.axes[0] = axisDraft(fields.find((field) => /strike|spot/.test(field)) ?? fields[0], Number(first.count));
    if (second.field && !fields.includes(second.field)) second.field = '';
  });

  const read = $derived(draft.axes.filter(({ field }) => field).map((axis) => readAxis(request, axis)));
  const axes = $derived(read.filter((axis) => typeof axis !== 'string'));
  const fault = $derived(
    read.find((axis) => typeof axis === 'string') ??
      (axes[0].field === axes[1]?.field ? 'Choose two different inputs.' : undefined),
  );
  const isPerModel = $derived(read.length === 1 && draft.lines === 'models');

  const study: StudyRequest<AnyRequest> | undefined = $derived.by(() => {
    if (fault || !isValid) return undefined;
    const own = { ...request, greeks: measure.isGreek };
    const rivals = modelsToCompare({
      request: own,
      models: modelsFor(request, $state.snapshot(compareState.pinned)),
      matching: compareState.matching,
    });
    const implied =
      measure.id === 'impliedVol' ? 'vol' : measure.id === 'impliedCorrelation' ? 'correlation' : undefined;
    const sweeps = (isPerModel ? rivals : rivals.slice(0, 1)).map(
      (rival) => ({ name: rival.name, request: requestUnder(own, rival), axes, implied }) as const,
    );
    const regime =
      axes.length === 2
        ? (draft.regime <= names.length && draft.regime) || undefined
        : isPerModel || measure.id === 'regimeRange'
          ? undefined
          : 'each';
    return {
      title: `${measure.label} against ${axes.map(({ field }) => axisLabelOf(request, field).label.replace(/ \(.*/, '')).join(' and ')}`,
      output: measure.id,
      chart: draft.chart,
      regime,
      sweeps: sweeps.filter((sweep) => fieldValue(sweep.request, axes[0].field) !== undefined),
    };
  });
</script>

<LiveStudy {study}>
  <div class="axes">
    <AxisEditor label="Vary" {request} bind:axis={draft.axes[0]} />
    <Labelled label="Plot">
      <select bind:value={() => measure.id, (id) => (draft.output = id)}>
        {#each measures as { id, label } (id)}<option value={id}>{label}</option>{/each}
      </select>
    </Labelled>
    {#if read.length === 1}
      <Labelled label="A line for">
        <select bind:value={draft.lines}>
          <option value="regimes">Each regime</option><option value="models">Each model</option>
        </select>
      </Labelled>
    {:else}
      <Labelled label="Starting in">
        <select bind:value={draft.regime}>
          <option value={0}>Today's state</option>
          {#each names.length > 1 ? names : [] as name, i (i)}<option value={i + 1}>{name}</option>{/each}
        </select>
      </Labelled>
    {/if}
    <AxisEditor label="And vary" {request} bind:axis={draft.axes[1]} isOptional />
    {#if read.length === 2}
      <Labelled label="Draw as">
        <select bind:value={draft.chart}>
          <option value="heatmap">Heatmap</option><option value="surface">3-D surface</option><option value="lines">
            Lines
          </option>
        </select>
      </Labelled>
    {/if}
  </div>
  {#if fault}<Note tone="bad">{fault}</Note>{/if}
  {#if measure.id.startsWith('implied')}
    <p class="muted small">
      The constant {measure.id === 'impliedVol' ? 'vol of the first asset' : 'correlation'} that gives the model's price,
      with the other parameters at their averages over the trade's life.
    </p>
  {/if}
</LiveStudy>

<style>
  .axes {
    display: grid;
    grid-template-columns: 3.4fr 1fr 1fr;
    gap: 6px 8px;
  }
</style>
