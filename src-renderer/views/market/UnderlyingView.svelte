<!-- The lists of one underlying. -->
<script lang="ts">
  import RowsInput from '../../forms/RowsInput.svelte';
  import type { MarketForm } from '../../market/markets.svelte.ts';
  import { HINTS } from '../../trade/hints.ts';
  import CurveInput from './CurveInput.svelte';

  let { form, place = $bindable() }: { form: MarketForm; place: number } = $props();
  const reading = $derived(form.reading);
  const one = $derived(form.draft.underlyings[place]);
  const field = $derived(`market.underlyings[${place}]`);
  const sizeField = (k: number): string =>
    `${field}.dividends[${k}].${one.dividends[k]?.[1].trim().endsWith('%') ? 'proportion' : 'amount'}`;
</script>

<div class="row">
  <select aria-label="Which underlying" bind:value={place}>
    {#each form.names as name, i (i)}<option value={i}>{name}</option>{/each}
  </select>
  <span class="muted">Type in a list's empty row, or paste cells from a spreadsheet.</span>
</div>
<div class="columns" style:--column="190px">
  <div class="stack">
    <h2>Dividends</h2>
    <RowsInput
      {reading}
      noun="{one.name} dividend"
      bind:rows={one.dividends}
      columns={[
        { heading: 'Ex-date', field: (k) => `${field}.dividends[${k}].date`, hint: HINTS.time },
        { heading: 'Cash, or %', field: sizeField, hint: '1.2 is an amount, and 1.2% a share of the price' },
      ]}
    />
  </div>
  <div class="stack">
    <h2>Dividend yield</h2>
    <CurveInput {reading} field="{field}.dividendYield" bind:curve={one.dividendYield} />
  </div>
  <div class="stack">
    <h2>Term vols</h2>
    <RowsInput
      {reading}
      noun="{one.name} term vol"
      bind:rows={one.volScale}
      columns={[
        { heading: 'Until', field: (k) => `${field}.volScale.times[${k}]`, hint: HINTS.time },
        {
          heading: '% of vol',
          field: (k) => `${field}.volScale.values[${k}]`,
          hint: "120 is 1.2 times the model's vol, in every regime. The last holds on",
        },
      ]}
    />
  </div>
  <div class="stack">
    <h2>Fixings</h2>
    <RowsInput
      {reading}
      noun="{one.name} fixing"
      bind:rows={one.fixings}
      columns={[
        { heading: 'Date', field: (k) => `${field}.fixings[${k}].date`, hint: 'On or before the valuation date' },
        { heading: 'Close', field: (k) => `${field}.fixings[${k}].close`, hint: "That day's closing price" },
      ]}
    />
  </div>
</div>
