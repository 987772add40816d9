<!-- A run exactly as it was stored. -->
<script lang="ts">
  import { copyText } from '../../components/export.ts';
  import ReportButton from '../validate/ReportButton.svelte';
  import { reopen, type StoredRun } from './stored-run.ts';
  import StoredResult from './StoredResult.svelte';

  const { run }: { run: StoredRun } = $props();
  const json = $derived(
    JSON.stringify(run.request, undefined, 2).replace(/\[\n[\s\d.,e+-]+]/g, (list) =>
      list.replace(/\s+/g, '').replaceAll(',', ', '),
    ),
  );
</script>

<section class="card stack" aria-label="Run">
  <div class="row">
    <h2 class="grow">{run.name}</h2>
    {#if run.kind === 'validate'}<ReportButton
        validation={run.result}
        appVersion={run.appVersion}
        createdAt={run.createdAt}
      />{/if}
    <button onclick={() => copyText(json, 'Copied. The command line and the library take it as it is.')}>
      Copy request
    </button>
    <button class="primary" onclick={() => reopen(run)}>Reopen</button>
  </div>
  <p class="muted">Run {run.id}, saved {new Date(run.createdAt).toLocaleString()} by Rhoscope {run.appVersion}</p>
  {#if run.note}<p class="note">{run.note}</p>{/if}
</section>

{#key run.id}<StoredResult {run} />{/key}

<details class="card">
  <summary>The whole request</summary>
  <pre class="small">{json}</pre>
</details>

<style>
  h2 {
    font-size: 15px;
  }
  summary {
    cursor: pointer;
  }
  .note,
  pre {
    margin: 0;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
