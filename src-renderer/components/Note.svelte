<script lang="ts">
  import type { Snippet } from 'svelte';

  const { tone, children }: { tone: 'bad' | 'warn' | 'good'; children: Snippet } = $props();
</script>

<div class="row {tone}" role={tone === 'bad' ? 'alert' : 'status'}>{@render children()}</div>

<style>
  div {
    flex: none;
    padding: 4px 8px;
    border-radius: 4px;
    overflow-wrap: anywhere;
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
