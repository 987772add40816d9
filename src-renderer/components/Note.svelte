<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';

  const { tone, ondismiss, children }: { tone: 'bad' | 'warn' | 'good'; ondismiss?: () => void; children: Snippet } =
    $props();
</script>

<div class="row {tone}" role={tone === 'bad' ? 'alert' : 'status'}>
  {@render children()}
  {#if ondismiss}<button class="quiet" aria-label="Dismiss" onclick={ondismiss}><X size={14} /></button>{/if}
</div>

<style>
  div {
    flex: none;
    padding: 4px 8px;
    border-radius: 4px;
    overflow-wrap: anywhere;
  }
  button.quiet {
    align-self: start;
    height: 18px;
    padding: 0 1px;
    color: inherit;
  }
  .bad {
    background: var(--bad-tint);
    color: var(--bad);
  }
  .warn {
    background: var(--warn-tint);
    color: var(--warn);
  }
  .good {
    background: var(--good-tint);
    color: var(--good);
  }
</style>
