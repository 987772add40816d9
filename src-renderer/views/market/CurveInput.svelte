<!-- A rate or a yield: flat, or zero rates by node. -->
<script lang="ts">
  import FormInput from '../../forms/FormInput.svelte';
  import { labelIn, type CheckedForm } from '../../forms/remarks.ts';
  import RowsInput from '../../forms/RowsInput.svelte';
  import type { CurveDraft } from '../../market/market-draft.ts';
  import { HINTS } from '../../trade/hints.ts';

  let { reading, field, curve = $bindable() }: { reading: CheckedForm; field: string; curve: CurveDraft } = $props();
  const label = $derived(labelIn(reading, field));

  function setForm(isByNode: boolean): void {
    if (isByNode && curve.nodes.length === 0) curve.nodes = [['1Y', curve.flat || '0']];
    curve.isByNode = isByNode;
  }
</script>

<div class="row">
  <select class="grow" aria-label="Form of {label}" bind:value={() => curve.isByNode, setForm}>
    <option value={false}>Flat, %</option><option value={true}>By node</option>
  </select>
  {#if !curve.isByNode}<span class="grow stack">
      <FormInput {reading} {field} bind:value={curve.flat} hint={HINTS.rate} />
    </span>{/if}
</div>
{#if curve.isByNode}
  <RowsInput
    {reading}
    noun="{label} node"
    bind:rows={curve.nodes}
    columns={[
      { heading: 'Date or tenor', field: (k) => `${field}.times[${k}]`, hint: HINTS.time },
      { heading: 'Zero rate %', field: (k) => `${field}.zeroRates[${k}]`, hint: HINTS.rate },
    ]}
  />
{/if}
