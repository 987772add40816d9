<!-- The amount that a screen leads with, in its currency and with its error bar. -->
<script lang="ts">
  import { decimalsFor, formatMoney, formatMoneyError } from '../../src-core/analysis/money.ts';

  interface Props {
    name: string;
    /** For a screen reader. */
    label: string;
    amount: number;
    error: number;
    currency?: string;
    remark?: string;
    isStale?: boolean;
    /** Whether a better figure is on its way. */
    isBusy?: boolean;
  }

  const { name, label, amount, error, currency, remark = '', isStale = false, isBusy = isStale }: Props = $props();
</script>

<div class="grow" class:stale={isStale}>
  <span class="muted">{name}</span>
  <output class="lead" aria-label={label} aria-busy={isBusy}>{formatMoney(amount)}</output>
  <span class="muted">{currency} ± {formatMoneyError(error, decimalsFor([amount]))}{remark}</span>
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 8px;
  }
</style>
