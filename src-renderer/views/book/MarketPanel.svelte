<!-- The market of a book: its date, rate and underlyings. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
  import { validate } from '../../../src-core/domain/validate.ts';
  import { marketSchema } from '../../../src-core/market/schema.ts';
  import { type BookMarket } from '../../../src-core/risk/inputs.ts';
  import { regimesOf } from '../../../src-core/domain/model.ts';
  import { checkMarket } from '../../../src-core/market/rules.ts';
  import { downloadFile } from '../../components/export.ts';
  import JsonButton from '../../components/JsonButton.svelte';
  import Labelled from '../../components/Labelled.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import Section from '../../components/Section.svelte';
  import { call } from '../../state/client.ts';
  import { withScreen } from '../../state/on-screen.ts';
  import { noteCalibration } from '../../state/provenance.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookState, trades } from './book-state.svelte.ts';
  import {
    addUnderlying,
    diffusionField,
    removeUnderlying,
    renameUnderlying,
    withCalibration,
  } from './market-edits.ts';
  import { marketFault } from './market-fault.svelte.ts';
  import Shelf from './Shelf.svelte';
  import { HINTS } from '../../trade/hints.ts';

  const market = $derived(bookState.market);
  const diffusions = $derived(regimesOf(market.model));
  const calibrations = new Task('calibrations.list');
  calibrations.follow(() => ({}), 0);
  let shelf = $state<{ replace(market: BookMarket, name: string): void; complain(text: string): void }>();

  function take(content: unknown, file: string): void {
    const read = attempt(() => checkMarket(validate(marketSchema, content)));
    if (isFailure(read)) shelf?.complain(`${file}: ${read.error.message}`);
    else shelf?.replace(content as BookMarket, file.replace(/\.\w+$/, ''));
  }

  async function useCalibration({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    const id = Number(select.value);
    select.value = '';
    const calibration = await call('calibrations.get', { id });
    if (isFailure(calibration)) return shelf?.complain(calibration.error.message);
    const next = withCalibration($state.snapshot(market), calibration);
    noteCalibration(id, next.model);
    shelf?.replace(next, calibration.name);
  }

  function exportMarket(): void {
    const fault = marketFault();
    shelf?.complain(fault ? `Not exported. ${fault}` : '');
    if (!fault) downloadFile(bookState.names.market, 'json', JSON.stringify(market));
  }

  /** The first name that the book uses and the market lacks, if there is one. */
  function nextName(): string {
    const known = market.underlyings.map(({ name }) => name);
    const used = trades.rows.flatMap(({ underlying1, underlying2 }) => [underlying1, underlying2]);
    return String(used.find((name) => name && !known.includes(String(name))) ?? `Asset ${known.length + 1}`);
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
    <JsonButton label="Open market…" onjson={take} onfault={(text) => shelf?.complain(text)} />
    <button onclick={() => withScreen(exportMarket)}>Export</button>
  {/snippet}
  <Shelf
    bind:this={shelf}
    kind="market"
    content={marketFault() ? undefined : market}
    onload={(next) => (bookState.market = next)}
  />
  <div class="fields" style:--columns={3}>
    <Labelled label="Valuation date">
      <input type="date" aria-invalid={marketFault('valuationDate') !== undefined} bind:value={market.valuationDate} />
    </Labelled>
    <Labelled label="Rate (%)">
      <NumberInput label="Rate" hint={HINTS.rate} isPercent fault={marketFault('rate')} bind:value={market.rate} />
    </Labelled>
    <button class="quiet add" onclick={() => addUnderlying(market, nextName())}><Plus size={14} /> Underlying</button>
  </div>
  <div class="scrolls list">
    <table class="entry">
      <thead>
        <tr>
          <th>Name</th><th>Spot</th><th>Div. (%)</th>
          {#each diffusions.keys() as k (k)}<th>Vol{diffusions.length > 1 ? ` ${k + 1}` : ''} (%)</th>{/each}
          <td></td>
        </tr>
      </thead>
      <tbody>
        {#each market.underlyings as underlying, i (underlying)}
          {@const { name } = underlying}
          <tr>
            <td>
              <input
                aria-label="Name of underlying {i + 1}"
                aria-invalid={marketFault(`underlyings[${i}].name`) !== undefined}
                value={name}
                onchange={({ currentTarget }) => renameUnderlying(market, i, currentTarget.value.trim())}
              />
            </td>
            <td>
              <NumberInput
                label="Spot of {name}"
                hint={HINTS.spot}
                fault={marketFault(`underlyings[${i}].spot`)}
                bind:value={underlying.spot}
              />
            </td>
            <td>
              <NumberInput
                label="Dividend of {name}"
                hint={HINTS.dividendYield}
                fault={marketFault(`underlyings[${i}].dividendYield`)}
                isPercent
                bind:value={() => underlying.dividendYield ?? 0, (value) => (underlying.dividendYield = value)}
              />
            </td>
            {#each diffusions as { vols }, k (k)}
              <td>
                <NumberInput
                  label="Vol of {name} in regime {k + 1}"
                  hint={HINTS.vol}
                  isPercent
                  fault={marketFault(`${diffusionField(market.model, k)}.vols[${i}]`)}
                  bind:value={vols[i]}
                />
              </td>
            {/each}
            <td>
              <button
                class="quiet"
                aria-label="Remove {name}"
                disabled={market.underlyings.length === 1}
                onclick={() => undoable(`Removed ${name}.`, () => removeUnderlying(market, i))}
              >
                <X size={14} />
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Section>

<style>
  select {
    width: 104px;
  }
  .add {
    align-self: end;
    justify-self: end;
  }
  .list {
    max-height: 240px;
  }
</style>
