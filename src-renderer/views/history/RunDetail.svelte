<!-- A run exactly as it was stored. -->
<script lang="ts">
  import type { CrossCheck } from '../../../src-core/analysis/cross-check.ts';
  import type { Request } from '../../../src-core/domain/request.ts';
  import type { Result } from '../../../src-core/domain/result.ts';
  import type { Run } from '../../../src-main/store/store.ts';
  import { copyText } from '../../components/export.ts';
  import { session } from '../../state/session.svelte.ts';
  import CrossCheckTable from '../price/CrossCheckTable.svelte';
  import Headline from '../price/Headline.svelte';

  const { run }: { run: Run } = $props();
  const json = $derived(
    JSON.stringify(run.request, undefined, 2).replace(/\[[\s\d.,e+-]+]/g, (list) =>
      list.replace(/\s+/g, '').replaceAll(',', ', '),
    ),
  );

  function reopen(): void {
    session.load(run.request as Request);
    session.screen = 'price';
  }
</script>

<section class="card stack" aria-label="Run">
  <div class="row">
    <h2 class="grow">{run.name}</h2>
    <button class="primary" onclick={reopen}>Reopen</button>
  </div>
  <p class="muted">Run {run.id}, saved {new Date(run.createdAt).toLocaleString()} by Rhoscope {run.appVersion}</p>
  {#if run.note}<p class="note">{run.note}</p>{/if}
</section>

<section class="card stack" aria-label="Stored result">
  {#if run.kind === 'price'}
    <Headline request={run.request as Request} result={run.result as Result} />
  {:else if run.kind === 'crossCheck'}
    <CrossCheckTable check={run.result as CrossCheck} />
  {/if}
</section>

<section class="card stack" aria-label="Stored request">
  <div class="row">
    <h2 class="grow">Request</h2>
    <button onclick={() => copyText(json, 'Copied. The command line and the library take it as it is.')}>
      Copy JSON
    </button>
  </div>
  <pre class="small">{json}</pre>
</section>

<style>
  section:first-child h2 {
    font-size: 15px;
  }
  .note,
  pre {
    margin: 0;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
