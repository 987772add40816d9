<!-- A fitted market: how well it meets each smile, and the way to make it the user's own. -->
<script lang="ts">
  import { describeTrade } from '../../../src-core/analysis/describe.ts';
  import { withCorrelationShift } from '../../../src-core/calibration/market/correlation-shift.ts';
  import { marketFitSummary, nameRows, rangeText, regimeRows } from '../../../src-core/calibration/market/tabulate.ts';
  import { flaggedRows } from '../../../src-core/calibration/tabulate.ts';
  import type { FitRangeRequest, MarketFit } from '../../../src-core/index.ts';
  import { findName } from '../../../src-core/market/market.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { formOf, markets } from '../../market/markets.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { trade } from '../../trade/trade.svelte.ts';
  import { quotesFigures } from './fit-figures.ts';
  import { marketFit } from './market-fit.svelte.ts';

  const { fit, isStale }: { fit: MarketFit; isStale: boolean } = $props();
  const shift = $derived(marketFit.settings.correlationShift);
  const market = $derived(withCorrelationShift(fit.market, shift));
  const hasPairs = $derived(market.underlyings.length > 1);
  let chosen = $state('');
  const shown = $derived(fit.underlyings.find(({ name }) => name === chosen) ?? fit.underlyings[0]);
  const figures = $derived(quotesFigures(shown));

  const request = $derived(trade.reading.request);
  const contract = $derived(
    request?.contract.underlyings.every((name) => findName(market.underlyings, name) >= 0)
      ? request.contract
      : undefined,
  );
  const range = new Task<'fitRange', FitRangeRequest>('fitRange');
  range.follow(() => {
    const others = fit.alternatives.map((one) => withCorrelationShift(one.market, shift));
    return contract && !isStale ? { contract, markets: [market, ...others] } : undefined;
  }, 400);

  function use(): void {
    const name = `Fit of ${market.valuationDate}`;
    undoable(`Your market is now the fit of ${market.valuationDate}.`, () => (markets.own = formOf(name, market)));
  }
</script>

<section class="card stack" aria-label="Fit" aria-busy={isStale}>
  <div class="row">
    <h2 class="grow" class:stale={isStale}>{marketFitSummary(fit)}</h2>
    <button class="primary" disabled={isStale} onclick={use}>Make this the market</button>
  </div>
  <div class="stack" class:stale={isStale}>
    <div class="pair short">
      <DataTable label="Names" rows={nameRows(fit)} />
      <DataTable label="Regimes" rows={regimeRows(market)} />
    </div>
    {#if hasPairs}
      <div class="row">
        <p class="muted small grow">{fit.correlationMethod}</p>
        <label class="row mark">
          Mark correlations by
          <input type="range" min="-0.5" max="0.5" step="0.05" bind:value={marketFit.settings.correlationShift} />
          <span class="amount">{shift > 0 ? '+' : ''}{shift.toFixed(2)}</span>
        </label>
      </div>
    {/if}
    {#if request && contract}
      <p class:stale={range.isStale}>
        {describeTrade(request)}.
        {#if range.answer}{rangeText(range.answer.output)}{/if}
      </p>
      <TaskStatus task={range} label="Pricing in each good fit" />
    {:else}
      <p class="muted small">
        With a trade on these names on the Price screen, this shows how its price varies among good fits.
      </p>
    {/if}
    {#if fit.warnings.length > 0}
      <div class="stack warnings">
        {#each fit.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
      </div>
    {/if}
  </div>
</section>
<div class="pair grows">
  {#each figures as [title, figure], k (k)}
    <ChartCard title="{shown.name}: {title}" {figure} {isStale}>
      {#snippet controls()}
        {#if k === 0}
          <select aria-label="Which name" bind:value={() => shown.name, (name) => (chosen = name)}>
            {#each fit.underlyings as { name } (name)}<option>{name}</option>{/each}
          </select>
          <span class="muted small">{title}</span>
        {:else}<h3>{title}</h3>{/if}
      {/snippet}
    </ChartCard>
  {/each}
</div>
{#if shown.flagged.length > 0}
  <details class="card">
    <summary>Quotes of {shown.name} flagged and left out: {shown.flagged.length}</summary>
    <DataTable label="Flagged quotes" rows={flaggedRows(shown)} />
  </details>
{/if}

<style>
  h2 {
    font-size: 14px;
  }
  .mark {
    white-space: nowrap;
  }
  .mark input {
    width: 120px;
  }
  .amount {
    width: 36px;
    text-align: right;
  }
</style>
