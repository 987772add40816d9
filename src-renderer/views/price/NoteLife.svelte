<!-- A note's fixings so far against its triggers. -->
<script lang="ts">
  import { noteStatus } from '../../../src-core/analysis/note-status.ts';
  import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import { faultText } from '../../trade/input-names.ts';
  import { fixingsFigure, pastRows, standing, triggerRows } from './note-figures.ts';

  const { request, isStale }: { request: DatedRequest; isStale: boolean } = $props();
  const status = $derived(attempt(() => noteStatus(request)));
  const { underlyings, payoff } = $derived(request.contract);
  const on = $derived(('on' in payoff && payoff.on) || 'worst');
</script>

{#if isFailure(status)}
  <Note tone="bad">{faultText(status.error, request)}</Note>
{:else}
  {@const past = pastRows(status)}
  <div class="charts">
    <ChartCard title="Fixings against the triggers" figure={fixingsFigure(status, underlyings, on)} {isStale} />
    <section class="card stack" aria-label="Where the note stands" class:stale={isStale}>
      <h2>
        {underlyings.length > 1 ? `The ${on}` : underlyings[0]} is at {(100 * Number(status.today.performance)).toFixed(
          1,
        )}% of initial
      </h2>
      <p class="muted">{standing(status)}</p>
      {#if status.triggers.length > 0}<DataTable label="Next triggers" rows={triggerRows(status)} />{/if}
      {#if past.length > 1}<DataTable label="Past dates" rows={past} />{/if}
    </section>
  </div>
{/if}

<style>
  section {
    width: 390px;
    max-height: 420px;
  }
</style>
