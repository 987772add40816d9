<!-- A chart with its controls, and buttons to take it away as a picture or as numbers. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import ImageDown from '@lucide/svelte/icons/image-down';
  import type { Snippet } from 'svelte';
  import { copyRows, download } from '../components/export.ts';
  import { withScreen } from '../state/on-screen.ts';
  import Chart from './Chart.svelte';
  import { figureRows, type Figure } from './figure.ts';

  interface Props {
    title: string;
    figure?: Figure;
    isStale?: boolean;
    /** Called with the index of a bar, point or cell that is clicked. */
    onpick?: (index: number) => void;
    /** In place of the title. */
    controls?: Snippet;
    /** Below the chart. */
    children?: Snippet;
  }

  const { title, figure, isStale = false, onpick, controls, children }: Props = $props();
  let chart = $state<{ toPng(): string | undefined }>();
</script>

<section class="card" aria-label={title} aria-busy={isStale}>
  <header class="row">
    <div class="row grow">
      {#if controls}{@render controls()}{:else}<h2>{title}</h2>{/if}
    </div>
    <div>
      <button
        class="quiet"
        title="Copy the numbers"
        aria-label="Copy the numbers of {title}"
        disabled={!figure}
        onclick={() =>
          withScreen(
            () => figure && copyRows(figureRows(figure)),
            () => isStale,
          )}
      >
        <Copy size={14} />
      </button><button
        class="quiet"
        title="Save as PNG"
        aria-label="Save {title} as PNG"
        disabled={!figure}
        onclick={() =>
          withScreen(
            () => download(title, 'png', chart?.toPng() ?? ''),
            () => isStale,
          )}
      >
        <ImageDown size={15} />
      </button>
    </div>
  </header>
  <div class="plot" class:stale={isStale}>
    {#if figure}<Chart bind:this={chart} {figure} label={title} {onpick} />{/if}
  </div>
  {@render children?.()}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 4px;
    padding: 7px 8px 8px 12px;
  }
  .plot {
    display: flex;
    flex: 1;
    min-height: 220px;
  }
</style>
