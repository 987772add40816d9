<script lang="ts" generics="Id extends string">
  let {
    label,
    tabs,
    selected = $bindable(),
  }: { label: string; tabs: [id: Id, name: string][]; selected: Id } = $props();
</script>

<div role="group" aria-label={label}>
  {#each tabs as [id, name] (id)}
    <button aria-pressed={id === selected} onclick={() => (selected = id)}>{name}</button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
  }
  button {
    padding: 0 8px;
    border-color: transparent;
    background: none;
    color: var(--muted);
  }
  button[aria-pressed='true'] {
    background: var(--tint);
    color: var(--accent);
    font-weight: 600;
  }
</style>
