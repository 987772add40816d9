<!-- The trade's editor, beside results that need a valid trade. While an input is at fault they keep the last valid one. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { DatedRequest } from '../../src-core/requests/request.ts';
  import Note from '../components/Note.svelte';
  import { trade } from './trade.svelte.ts';
  import TradeEditor from './TradeEditor.svelte';

  const { children }: { children: Snippet<[request: DatedRequest, isValid: boolean]> } = $props();
  let request = $state.raw(trade.reading.request);
  $effect.pre(() => {
    if (trade.reading.request) request = trade.reading.request;
  });
</script>

<div class="screen">
  <div class="inputs"><TradeEditor /></div>
  <div class="results">
    {#if !trade.reading.request}<Note tone="warn">Correct the marked input to go on.</Note>{/if}
    {#if request}{@render children(request, trade.reading.request !== undefined)}{/if}
  </div>
</div>
