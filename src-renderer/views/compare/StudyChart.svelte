<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { StudyRequest } from '../../../src-core/analysis/study.ts';
  import type { AnyRequest } from '../../../src-core/requests/request.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import { studyFigure, studyGaps } from '../../charts/study-figure.ts';
  import type { SweepData } from '../../charts/sweep-figures.ts';
  import Note from '../../components/Note.svelte';

  const {
    request,
    sweeps,
    isStale = false,
    children,
  }: { request: StudyRequest<AnyRequest>; sweeps: SweepData[]; isStale?: boolean; children?: Snippet } = $props();
  const gaps = $derived(isStale ? [] : studyGaps(request, sweeps));
</script>

<ChartCard title={request.title ?? 'Study'} figure={studyFigure(request, sweeps)} {isStale}>
  {@render children?.()}
  {#each gaps as text, i (i)}<Note tone="warn">{text}</Note>{/each}
</ChartCard>
