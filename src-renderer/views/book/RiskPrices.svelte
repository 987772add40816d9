<!-- The history of prices that value at risk and its back-test share. -->
<script lang="ts">
  import HistoryPicker from '../../import/HistoryPicker.svelte';
  import Preview from '../../import/Preview.svelte';
  import { riskHistory, riskPrices as prices } from './book-state.svelte.ts';

  const { hasResult }: { hasResult: boolean } = $props();
</script>

<details class="card" open={!hasResult}>
  <summary>History of prices</summary>
  <div class="stack"><HistoryPicker {prices} {hasResult} /></div>
</details>
{#each prices.files.filter((file) => !file.isReady || !riskHistory()) as file (file)}
  <Preview {file} onchange={(changed) => prices.change(file, changed)} />
{/each}
