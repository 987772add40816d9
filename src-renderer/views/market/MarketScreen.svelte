<script lang="ts">
  import ChartCard from '../../charts/ChartCard.svelte';
  import Note from '../../components/Note.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import Remarks from '../../forms/Remarks.svelte';
  import { markets } from '../../market/markets.svelte.ts';
  import ModelEditor from '../../market/ModelEditor.svelte';
  import CalendarsView from './CalendarsView.svelte';
  import CurrenciesView from './CurrenciesView.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import { curvesFigure, forwardFigure } from './market-figures.ts';
  import MarketPanel from './MarketPanel.svelte';
  import SpotsPanel from './SpotsPanel.svelte';
  import UnderlyingView from './UnderlyingView.svelte';

  const TABS = ['Curves and currencies', 'Dividends, term vols and fixings', 'Calendars'];
  const USES = [
    ['own', 'My market'],
    ['ofTrade', 'Temporary, on Price'],
    ['ofBook', 'Temporary, on Book'],
  ] as const;
  const uses = $derived(USES.filter(([use]) => markets[use]));
  const use = $derived(markets[markets.shown] ? markets.shown : 'own');
  const form = $derived(markets[use] ?? markets.own);
  let tab = $state(TABS[0]);
  let isImporting = $state(false);
  let chosen = $state<number>();
  const place = $derived(
    Math.min(
      form.names.length - 1,
      chosen ??
        Math.max(
          0,
          form.draft.underlyings.findIndex(({ dividends }) => dividends.length),
        ),
    ),
  );

  // While an input is at fault, the charts keep the last valid market.
  let drawn = $state.raw<typeof form.reading.resolved>();
  $effect.pre(() => void (form.reading.resolved && (drawn = form.reading.resolved)));
  const isStale = $derived(!form.reading.resolved);
</script>

<div class="screen" style:--inputs="470px">
  <div class="inputs">
    <MarketPanel {form} />
    <SpotsPanel {form} />
    <ModelEditor {form} />
  </div>
  <div class="results">
    {#if uses.length > 1}
      <Note tone="warn">
        <span class="grow">
          {use === 'own' ? 'A temporary market is open too.' : 'This market is temporary. Store it to keep it.'}
        </span>
        {#each uses as [id, label] (id)}
          <label class="row">
            <input type="radio" name="shown" checked={id === use} onchange={() => (markets.shown = id)} />
            {label}
          </label>
        {/each}
      </Note>
    {/if}
    <Remarks reading={form.reading} section="market" />
    <section class="card stack" aria-label="Term structures">
      <div class="row">
        <div class="grow">
          <Tabs label="Parts of the market" tabs={TABS.map((name) => [name, name])} bind:selected={tab} />
        </div>
        <button title="Spots, rates, dividends or fixings" onclick={() => (isImporting = true)}>Import a table…</button>
      </div>
      {#if tab === TABS[0]}<CurrenciesView {form} />
      {:else if tab === TABS[1]}<UnderlyingView {form} bind:place={() => place, (next) => (chosen = next)} />
      {:else}<CalendarsView {form} />{/if}
    </section>
    <div class="charts">
      <ChartCard title="Zero rates" figure={drawn && curvesFigure(drawn)} {isStale} />
      <ChartCard
        title="Forward of {form.names[place]}"
        figure={drawn && forwardFigure(drawn, Math.min(place, drawn.underlyings.length - 1))}
        {isStale}
      >
        {#snippet controls()}
          <h2>Forward of</h2>
          <select aria-label="Which forward" bind:value={() => place, (next) => (chosen = next)}>
            {#each form.names as name, i (i)}<option value={i}>{name}</option>{/each}
          </select>
        {/snippet}
      </ChartCard>
    </div>
  </div>
</div>
{#if isImporting}<ImportDialog {form} onclose={() => (isImporting = false)} />{/if}
