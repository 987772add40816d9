<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, span = 1, children }: { label: string; span?: number; children: Snippet } = $props();
</script>

<label style:grid-column="span {span}">
  <span class="muted small">{label}</span>
  {@render children()}
</label>

<style>
  label {
    display: flex;
    flex-direction: column;
    gap: 1px;
    min-width: 0;
  }
  span {
    white-space: nowrap;
  }
</style>
