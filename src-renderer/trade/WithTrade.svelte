<!-- The trade's editor, beside results that need a valid trade. While an input is at fault they keep the last valid one. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Request } from '../../src-core/requests/flat.ts';
  import Note from '../components/Note.svelte';
  import { session } from '../state/session.svelte.ts';
  import TradeEditor from './TradeEditor.svelte';

  const { children }: { children: Snippet<[request: Request, isValid: boolean]> } = $props();
  let request = $state.raw(session.reading.request);
  $effect.pre(() => {
    if (session.reading.request) request = session.reading.request;
  });
</script>

<div class="screen">
  <div class="inputs"><TradeEditor /></div>
  <div class="results">
    {#if !session.reading.request}<Note tone="warn">Correct the marked input to go on.</Note>{/if}
    {#if request}{@render children(request, session.reading.request !== undefined)}{/if}
  </div>
</div>
