<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { StudyRequest } from '../../../src-core/analysis/study.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import { studyFigure } from '../../charts/study-figure.ts';
  import { gapsIn, type SweepData } from '../../charts/sweep-figures.ts';
  import Note from '../../components/Note.svelte';

  const {
    request,
    sweeps,
    isStale = false,
    children,
  }: { request: StudyRequest; sweeps: SweepData[]; isStale?: boolean; children?: Snippet } = $props();
  const gaps = $derived(gapsIn({ points: sweeps.flatMap(({ points }) => points) }));
</script>

<ChartCard title={request.title ?? 'Study'} figure={studyFigure(request, sweeps)} {isStale}>
  {@render children?.()}
  {#if gaps && !isStale}<Note tone="warn">{gaps}</Note>{/if}
</ChartCard>
