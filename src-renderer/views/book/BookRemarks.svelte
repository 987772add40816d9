<!-- Whatever qualifies a book's result: the positions that failed, and the warnings. -->
<script lang="ts">
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { counted } from '../../../src-core/domain/words.ts';
  import type { Risk } from '../../../src-core/risk/answers.ts';
  import Note from '../../components/Note.svelte';

  const { answer }: { answer: Pick<Risk, 'positions' | 'warnings'> } = $props();
  const SHOWN = 3;
  const failures = $derived(
    answer.positions.flatMap((position) => (isFailure(position) ? `${position.id}: ${position.error.message}` : [])),
  );
</script>

{#each failures.slice(0, SHOWN) as text, i (i)}<Note tone="bad">{text}</Note>{/each}
{#if failures.length > SHOWN}<Note tone="bad">{counted(failures.length - SHOWN, 'more position')} failed.</Note>{/if}
{#each answer.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
