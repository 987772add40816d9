<!-- A screen with several views. -->
<script lang="ts" generics="Id extends string">
  import type { Snippet } from 'svelte';
  import Tabs from './Tabs.svelte';

  let {
    label,
    tabs,
    selected = $bindable(),
    children,
  }: { label: string; tabs: [id: Id, name: string][]; selected: Id; children: Snippet } = $props();
</script>

<div class="tabbed">
  <div class="bar"><Tabs {label} {tabs} bind:selected /></div>
  {@render children()}
</div>

<style>
  .tabbed {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }
  .bar {
    padding: 4px 8px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
</style>
