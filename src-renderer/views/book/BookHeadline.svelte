<!-- The figure that a book's result comes to, and whatever qualifies it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { formatError } from '../../../src-core/analysis/describe.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { counted } from '../../../src-core/domain/words.ts';
  import type { Risk } from '../../../src-core/risk/answers.ts';
  import { formatAmount } from '../../../src-core/risk/tabulate.ts';
  import Note from '../../components/Note.svelte';

  interface Props {
    answer: Pick<Risk, 'value' | 'currency' | 'errorEstimate' | 'isComplete' | 'positions' | 'warnings'>;
    isStale: boolean;
    actions?: Snippet;
  }

  const { answer, isStale, actions }: Props = $props();
  const SHOWN = 3;
  const failures = $derived(
    answer.positions.flatMap((position) => (isFailure(position) ? `${position.id}: ${position.error.message}` : [])),
  );
</script>

<div class="row">
  <div class="grow figures" class:stale={isStale}>
    <span class="muted">{answer.isComplete ? 'Value' : 'Incomplete value'}</span>
    <output aria-label="Value of the book" aria-busy={isStale}>
      {formatAmount(answer.value, answer.errorEstimate)}
    </output>
    <span class="muted">{answer.currency} ± {formatError(answer.errorEstimate)}</span>
  </div>
  {@render actions?.()}
</div>
{#each failures.slice(0, SHOWN) as text, i (i)}<Note tone="bad">{text}</Note>{/each}
{#if failures.length > SHOWN}<Note tone="bad">{counted(failures.length - SHOWN, 'more position')} failed.</Note>{/if}
{#each answer.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}

<style>
  .figures {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 8px;
  }
  output {
    font-size: 22px;
    font-weight: 650;
  }
</style>
