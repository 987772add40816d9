<script lang="ts">
  import type { EChartsType } from 'echarts/core';
  import { init, loadSurfaces } from './echarts.ts';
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
  let canDrawSurfaces = $state<boolean>();
  const kind = $derived(figure.kind === 'surface' && canDrawSurfaces === false ? 'heatmap' : figure.kind);

  export function toPng(): string | undefined {
    return chart?.getDataURL({ type: 'png', pixelRatio: 2 });
  }

  // A canvas that has drawn in 3-D cannot go back, so each kind of chart starts afresh.
  $effect(() => {
    if (kind === 'surface' && canDrawSurfaces === undefined) void loadSurfaces().then((can) => (canDrawSurfaces = can));
    else if (element) {
      const created = init(element);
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
