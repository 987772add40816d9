<!-- Which market a screen is using, with the way to edit it and, from a temporary one, the way back. -->
<script lang="ts">
  import { session } from '../state/session.svelte.ts';
  import { undoable } from '../state/undo.svelte.ts';
  import { markets } from './markets.svelte.ts';

  const { use, onback, onadopt }: { use: 'ofTrade' | 'ofBook'; onback: () => void; onadopt?: () => void } = $props();
  const temporary = $derived(markets[use]);
  const form = $derived(temporary ?? markets.own);

  function edit(): void {
    markets.shown = temporary ? use : 'own';
    session.screen = 'market';
  }
</script>

<div class="row" class:temporary>
  <span class="grow" title={form.name}>
    {#if temporary}<strong>Temporary market:</strong>{/if}
    {form.name}, {form.draft.valuationDate}
  </span>
  {#if temporary}<button onclick={() => undoable(`Closed ${form.name}.`, onback)}>Back to my market</button>{/if}
  {#if temporary && onadopt}<button onclick={() => undoable(`Your market is now ${form.name}.`, onadopt)}>
      Make this my market
    </button>{/if}
  <button aria-label="Edit the market" onclick={edit}>Edit…</button>
</div>

<style>
  .temporary span {
    flex-basis: 100%;
  }
  .temporary {
    flex-wrap: wrap;
    row-gap: 2px;
    padding: 3px 3px 3px 8px;
    border-radius: 4px;
    background: var(--warn-tint);
  }
  span {
    max-height: 4.2em;
    overflow: hidden;
    overflow-wrap: anywhere;
  }
</style>
