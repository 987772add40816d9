<script lang="ts">
  import type { CrossCheck } from '../../../src-core/analysis/cross-check.ts';
  import { crossCheckRows } from '../../../src-core/analysis/tabulate.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';

  const { check }: { check: CrossCheck } = $props();
  const compared = $derived(check.engines.filter((engine) => !isFailure(engine) && engine.hasBound).length);
</script>

<DataTable label="Cross-check" rows={crossCheckRows(check)} />
{#if !check.agree}
  <Note tone="bad">
    The engines disagree by more than their error bars. A Monte Carlo interval misses about once in 100; anything else
    is a fault.
  </Note>
{:else if compared > 1}
  <Note tone="good">All {compared} engines with error bars agree within them.</Note>
{:else}
  <Note tone="warn">
    Only one engine prices this trade, so there is nothing to compare it with. Run a convergence study on the Validate
    screen.
  </Note>
{/if}
