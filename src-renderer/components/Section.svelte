<!-- A titled group in the inputs panel. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, actions, children }: { title: string; actions?: Snippet; children: Snippet } = $props();
</script>

<section aria-label={title}>
  <header class="row">
    <h2 class="grow">{title}</h2>
    {@render actions?.()}
  </header>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: 5px;
    padding: 7px 12px 9px;
    border-bottom: 1px solid var(--line);
  }
</style>
