<script lang="ts">
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import Labelled from '../../components/Labelled.svelte';
  import { undoable } from '../../state/undo.svelte.ts';
  import { sweepableFields, usualRange, type AxisDraft } from './axis-draft.ts';

  let {
    axis = $bindable(),
    label,
    request,
    isOptional = false,
  }: { axis: AxisDraft; label: string; request: DatedRequest; isOptional?: boolean } = $props();
  const usual = $derived(axis.field ? usualRange(request, axis.field) : []);

  function vary(field: string): void {
    if (axis.from || axis.to) undoable('Cleared the range.', () => Object.assign(axis, { field, from: '', to: '' }));
    else axis.field = field;
  }
</script>

<div class="fields" role="group" aria-label={label} style:--columns="5">
  <Labelled {label} span={2}>
    <select bind:value={() => axis.field, vary}>
      {#if isOptional}<option value="">Nothing</option>{/if}
      {#each sweepableFields(request) as { field, label } (field)}<option value={field}>{label}</option>{/each}
    </select>
  </Labelled>
  {#if axis.field}
    <Labelled label="From"><input bind:value={axis.from} placeholder={usual[0]} /></Labelled>
    <Labelled label="To"><input bind:value={axis.to} placeholder={usual[1]} /></Labelled>
    <Labelled label="Points"><input bind:value={axis.count} /></Labelled>
  {/if}
</div>
