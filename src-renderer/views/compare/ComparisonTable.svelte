<script lang="ts">
  import type { Comparison } from '../../../src-core/analysis/compare.ts';
  import { describeParameters } from '../../../src-core/analysis/describe.ts';
  import { comparisonRows, modelRiskText } from '../../../src-core/analysis/tabulate.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { transpose } from '../../../src-core/numerics/matrix.ts';
  import type { AnyRequest, AnyTrade } from '../../../src-core/requests/request.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';

  const { trade, comparison }: { trade: AnyTrade; comparison: Comparison<AnyRequest> } = $props();
</script>

<h2 class="risk">{modelRiskText(comparison)}</h2>
<DataTable label="Models side by side" rows={transpose(comparisonRows(trade, comparison))} />
{#each comparison.models as { name, model, rate, result }, i (i)}
  {#if isFailure(result)}
    <Note tone="bad">{name} gave no price. {result.error.message}</Note>
  {:else}
    <p class="muted small">
      <strong>{name}</strong> ({result.engine}): {describeParameters(model, rate, trade)}. {result.warnings.join(' ')}
    </p>
  {/if}
{/each}

<style>
  .risk {
    font-size: 15px;
  }
</style>
