<!-- Saved things: a click shows one, and the tick boxes choose several to compare. -->
<script lang="ts">
  import Pin from '@lucide/svelte/icons/pin';

  interface Item {
    id: number;
    name: string;
    figure: string;
    summary: string;
    createdAt: string;
    isPinned?: boolean;
  }

  const {
    label,
    items,
    selected,
    onselect,
  }: { label: string; items: Item[]; selected: number[]; onselect: (ids: number[]) => void } = $props();
  const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
</script>

<ul aria-label={label}>
  {#each items as { id, name, figure, summary, createdAt, isPinned } (id)}
    {@const isSelected = selected.includes(id)}
    <li class:selected={isSelected}>
      <input
        type="checkbox"
        aria-label="Compare {name}"
        title="Tick two or more to compare them"
        checked={isSelected}
        disabled={isSelected && selected.length === 1}
        onchange={() => onselect(isSelected ? selected.filter((other) => other !== id) : [...selected, id])}
      />
      <button aria-current={isSelected} onclick={() => onselect([id])}>
        <strong>
          {#if isPinned}<Pin size={11} aria-label="Pinned" />&nbsp;{/if}{name}
        </strong>
        <span>{figure}</span>
        <span class="muted small">{summary}</span>
        <span class="muted small">{dates.format(new Date(createdAt))}</span>
      </button>
    </li>
  {/each}
</ul>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    display: flex;
    align-items: center;
    padding-left: 12px;
    border-bottom: 1px solid var(--line);
    content-visibility: auto;
    contain-intrinsic-size: auto 51px;
  }
  li:hover,
  .selected {
    background: var(--tint);
  }
  button {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 1px 12px;
    height: auto;
    padding: 8px 12px 8px 10px;
    border: none;
    background: none;
    text-align: left;
  }
  button > * {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  button > :nth-child(even) {
    text-align: right;
  }
  strong {
    font-weight: 600;
  }
</style>
