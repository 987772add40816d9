<!-- A book's value, and whatever qualifies it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Risk } from '../../../src-core/risk/answers.ts';
  import Amount from '../../components/Amount.svelte';
  import BookRemarks from './BookRemarks.svelte';

  interface Props {
    answer: Pick<Risk, 'value' | 'currency' | 'errorEstimate' | 'isComplete' | 'positions' | 'warnings'>;
    isStale: boolean;
    actions?: Snippet;
  }

  const { answer, isStale, actions }: Props = $props();
  const { value, errorEstimate, currency, isComplete } = $derived(answer);
</script>

<div class="row">
  <Amount
    name={isComplete ? 'Value' : 'Incomplete value'}
    label="Value of the book"
    amount={value}
    error={errorEstimate}
    {currency}
    {isStale}
  />
  {@render actions?.()}
</div>
<BookRemarks {answer} />
