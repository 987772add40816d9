<script lang="ts">
  import type { EChartsType } from 'echarts/core';
  import type { Figure } from './figure.ts';
  import { optionOf } from './options.ts';

  interface Props {
    figure: Figure;
    label: string;
    isCompact?: boolean;
    onpick?: (index: number) => void;
  }

  const { figure, label, isCompact = false, onpick }: Props = $props();
  let element = $state<HTMLElement>();
  let chart = $state.raw<EChartsType>();
  // The library is large, and the first price does not need it.
  let library = $state.raw<typeof import('./echarts.ts')>();
  void import('./echarts.ts').then((loaded) => (library = loaded));
  let canDrawSurfaces = $state<boolean>();
  const kind = $derived(figure.kind === 'surface' && canDrawSurfaces === false ? 'heatmap' : figure.kind);

  export function toPng(): string | undefined {
    return chart?.getDataURL({ type: 'png', pixelRatio: 2 });
  }

  // A canvas that has drawn in 3-D cannot go back, so each kind of chart starts afresh.
  $effect(() => {
    if (!library) return undefined;
    if (kind === 'surface' && canDrawSurfaces === undefined)
      void library.loadSurfaces().then((can) => (canDrawSurfaces = can));
    else if (element) {
      const created = library.init(element);
      const observer = new ResizeObserver(() => created.resize());
      observer.observe(element);
      created.on('click', ({ dataIndex, value }) => {
        const [i, j] = Array.isArray(value) ? value.map(Number) : [];
        onpick?.(figure.kind === 'heatmap' ? i + j * figure.xs.length : dataIndex);
      });
      chart = created;
      return () => {
        observer.disconnect();
        created.dispose();
        chart = undefined;
      };
    }
    return undefined;
  });

  $effect(() =>
    chart?.setOption(optionOf({ ...figure, kind } as Figure, isCompact, chart.getWidth() > 1.4 * chart.getHeight()), {
      notMerge: true,
    }),
  );
</script>

<div class="holder" role="img" aria-label={label}><div bind:this={element}></div></div>

<style>
  .holder {
    position: relative;
    flex: 1;
  }
  .holder div {
    position: absolute;
    inset: 0;
    overflow: hidden;
  }
</style>
