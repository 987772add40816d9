<!-- Where a market comes from and goes to, and its date and currency. -->
<script lang="ts">
  import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
  import { validate } from '../../../src-core/domain/validate.ts';
  import { checkMarket } from '../../../src-core/market/rules.ts';
  import { marketSchema, type DatedMarket } from '../../../src-core/market/schema.ts';
  import { downloadFile } from '../../components/export.ts';
  import JsonButton from '../../components/JsonButton.svelte';
  import Labelled from '../../components/Labelled.svelte';
  import Section from '../../components/Section.svelte';
  import Shelf from '../../components/Shelf.svelte';
  import FormInput from '../../forms/FormInput.svelte';
  import FormSelect from '../../forms/FormSelect.svelte';
  import { sentenceOf } from '../../forms/remarks.ts';
  import { marketDraft } from '../../market/market-draft.ts';
  import type { MarketForm } from '../../market/markets.svelte.ts';
  import { SAMPLE_NAME, sampleMarket } from '../../market/sample-market.ts';
  import { call } from '../../state/client.ts';
  import { withScreen } from '../../state/on-screen.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { takeCalibration } from '../calibrate/send.ts';

  const { form }: { form: MarketForm } = $props();
  const reading = $derived(form.reading);
  const draft = $derived(form.draft);
  const calibrations = new Task('calibrations.list');
  calibrations.follow(() => ({}), 0);
  let shelf = $state<{ replace(market: DatedMarket, name: string): void; complain(text: string): void }>();

  function take(content: unknown, file: string): void {
    const read = attempt(() => checkMarket(validate(marketSchema, content)));
    if (isFailure(read)) shelf?.complain(`${file}: ${read.error.message}`);
    else shelf?.replace(content as DatedMarket, file.replace(/\.\w+$/, ''));
  }

  async function useCalibration({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    const id = Number(select.value);
    select.value = '';
    const calibration = await call('calibrations.get', { id });
    if (isFailure(calibration)) shelf?.complain(calibration.error.message);
    else undoable(`The market is now that of ${calibration.name}.`, () => takeCalibration(form, calibration));
  }

  function exportMarket(): void {
    const fault = reading.remarks.find(({ isQuestion }) => !isQuestion);
    shelf?.complain(fault ? `Not exported. ${sentenceOf(reading, fault)}` : '');
    if (!fault) downloadFile(form.name, 'json', JSON.stringify(reading.market));
  }
</script>

<Section title="Market">
  {#snippet actions()}
    {#if calibrations.answer?.output.length}
      <select aria-label="Take the model from a calibration" onchange={useCalibration}>
        <option value="">Calibration…</option>
        {#each calibrations.answer.output as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    {/if}
    <button onclick={() => shelf?.replace(sampleMarket(), SAMPLE_NAME)}>Sample</button>
    <JsonButton label="Open market…" onjson={take} onfault={(text) => shelf?.complain(text)} />
    <button onclick={() => withScreen(exportMarket)}>Export</button>
  {/snippet}
  <Shelf
    bind:this={shelf}
    kind="market"
    bind:title={() => form.name, (name) => (form.name = name)}
    content={reading.market}
    onload={(next) => (form.draft = marketDraft(next))}
  />
  <div class="fields" style:--columns={3}>
    <Labelled label="Valuation date">
      <FormInput
        {reading}
        field="market.valuationDate"
        bind:value={draft.valuationDate}
        isText
        hint="Today, as in 2030-06-28. Tenors count from it"
      />
    </Labelled>
    <Labelled label="Currency">
      <FormInput
        {reading}
        field="market.currency"
        bind:value={draft.currencies[0].name}
        isText
        hint="That of a book's totals"
      />
    </Labelled>
    <Labelled label="Cash dividends">
      <FormSelect
        {reading}
        field="market.dividendModel"
        bind:value={draft.dividendModel}
        options={[
          ['spot', 'Drop the spot'],
          ['escrowed', 'Are escrowed'],
        ]}
        hint="Escrowed: the model moves the price less the value of the dividends to come"
      />
    </Labelled>
  </div>
</Section>

<style>
  select {
    width: 104px;
  }
</style>
