<!-- Says what was just replaced or removed, and offers the way back. It stays while it is pointed at or has the focus. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { steps } from '../state/undo.svelte.ts';

  const LIFE = 10_000;
  let element = $state<HTMLElement>();
  $effect(() => {
    if (!steps.toast) return undefined;
    const timer = setInterval(() => element?.matches(':hover, :focus-within') || (steps.toast = undefined), LIFE);
    return () => clearInterval(timer);
  });
</script>

<aside class="unprinted" aria-label="Last change" aria-live="polite" bind:this={element}>
  {#if steps.toast}
    {@const { text, offer } = steps.toast}
    <div class="card row">
      <span class="grow">{text}</span>
      <button class="primary" onclick={() => steps.take(offer)}>{offer === 'undo' ? 'Undo' : 'Redo'}</button>
      <button class="quiet" aria-label="Hide this message" onclick={() => (steps.toast = undefined)}>
        <X size={14} />
      </button>
    </div>
  {/if}
</aside>

<style>
  aside {
    position: fixed;
    bottom: 18px;
    left: 50%;
    z-index: 10;
    max-width: 40vw;
    translate: -50%;
  }
  div {
    padding: 6px 6px 6px 12px;
    border-color: var(--edge);
    box-shadow: 0 4px 18px #0004;
    overflow-wrap: anywhere;
  }
</style>
