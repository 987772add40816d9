<script lang="ts">
  import { BARRIER_TYPES } from '../../src-core/contracts/schema.ts';
  import { PRODUCTS } from '../../src-core/products/table.ts';
  import Labelled from '../components/Labelled.svelte';
  import Section from '../components/Section.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import FormSelect from '../forms/FormSelect.svelte';
  import Remarks from '../forms/Remarks.svelte';
  import { sentenceOf } from '../forms/remarks.ts';
  import TimesInput from '../forms/TimesInput.svelte';
  import { assetCount, entriesOf, termText } from './draft.ts';
  import { HINTS } from './hints.ts';
  import { payoffText } from './payoff-text.ts';
  import { trade } from './trade.svelte.ts';
  import UnderlyingsTable from './UnderlyingsTable.svelte';

  const draft = $derived(trade.draft);
  const reading = $derived(trade.reading);
  const market = $derived(trade.market.draft);
  const product = $derived(PRODUCTS[draft.payoff]);
  const hasBarrier = $derived(assetCount(draft) === 1 && draft.barrier !== 'none');
  const choices = (none: string, names: string[]): [string, string][] => [
    ['', none],
    ...names.filter(Boolean).map((name): [string, string] => [name, name]),
  ];
  const summary = $derived(
    [
      reading.request && payoffText(reading.request.contract),
      ...reading.levels.map((level) => sentenceOf(reading, level)),
    ].filter(Boolean),
  );
</script>

<Section title="Contract">
  <div class="fields">
    <Labelled label="Payoff">
      <select bind:value={draft.payoff} name="payoff">
        {#each Object.entries(PRODUCTS) as [type, { label }] (type)}<option value={type}>{label}</option>{/each}
      </select>
    </Labelled>
    {#each product.fields.filter(({ unit }) => unit !== 'weights') as field (field.key)}
      {#each entriesOf(field, assetCount(draft)) as entry (entry.path)}
        <Labelled label={entry.index === undefined ? field.label : `${field.label} ${entry.index + 1}`}>
          {#if field.unit === 'side'}
            <select
              name={field.key}
              bind:value={() => termText(draft, field, entry), (text) => (draft.terms[entry.slot] = text)}
            >
              <option value="call">Call</option><option value="put">Put</option>
            </select>
          {:else}
            <FormInput
              {reading}
              field={entry.path}
              bind:value={() => termText(draft, field, entry), (text) => (draft.terms[entry.slot] = text)}
              hint={field.unit === 'strike'
                ? 'An amount, or in percent: 100% is at the money'
                : `${field.label}, as a number`}
            />
          {/if}
        </Labelled>
      {/each}
    {/each}
    <Labelled label="Expiry">
      <FormInput
        {reading}
        field="contract.maturity"
        bind:value={draft.expiry}
        hint={draft.isInYears ? 'A date, years, or a tenor: here 6M is exactly half a year' : HINTS.time}
      />
    </Labelled>
    <Labelled label="Exercise">
      <select
        bind:value={draft.exercise}
        name="exercise"
        data-hint="European: at expiry. American: at any time. Bermudan: on set dates, and at expiry"
      >
        <option value="european">European</option>
        <option value="american">American</option>
        <option value="bermudan">Bermudan</option>
      </select>
    </Labelled>
    {#if draft.exercise === 'american'}
      <Labelled label="From">
        <FormInput
          {reading}
          field="contract.exercise.from"
          bind:value={draft.exerciseFrom}
          placeholder="today"
          hint={HINTS.time}
        />
      </Labelled>
    {/if}
    {#if market.currencies.length > 1 || draft.currency}
      <Labelled label="Pays in">
        <FormSelect
          {reading}
          field="contract.currency"
          bind:value={draft.currency}
          options={choices(
            'Default',
            market.currencies.map(({ name }) => name),
          )}
          hint="By default the underlyings' own. An underlying in another currency is a quanto"
        />
      </Labelled>
    {/if}
    {#if product.isQuanto}
      <Labelled label="Exchange rate">
        <FormSelect
          {reading}
          field="contract.exchangeRate"
          bind:value={draft.exchangeRate}
          options={choices('Default', trade.market.names)}
          hint="Needed only where the market does not give the underlying a currency of its own"
        />
      </Labelled>
      {#if draft.exchangeRate}
        <Labelled label="Foreign rate %">
          <FormInput
            {reading}
            field="contract.foreignRate"
            bind:value={draft.foreignRate}
            placeholder="market"
            hint="{HINTS.foreignRate}, in place of the exchange rate's yield"
          />
        </Labelled>
      {/if}
    {/if}
    {#if assetCount(draft) === 1}
      <Labelled label="Barrier">
        <select
          bind:value={draft.barrier}
          name="barrier"
          data-hint="The option dies (out) or comes alive (in) when the spot touches a level"
        >
          <option value="none">None</option>
          {#each BARRIER_TYPES as type (type)}<option value={type}>
              {type[0].toUpperCase()}{type.slice(1).replace('-and-', '-')}
            </option>{/each}
        </select>
      </Labelled>
    {/if}
    {#if hasBarrier}
      <Labelled label="Barrier level">
        <FormInput
          {reading}
          field="contract.barrier.level"
          bind:value={draft.level}
          hint="An amount, or a percentage of the spot. Watched continuously"
        />
      </Labelled>
      <Labelled label="Rebate">
        <FormInput
          {reading}
          field="contract.barrier.rebate"
          bind:value={draft.rebate}
          hint="Paid at the hit for a knock-out, at expiry for a knock-in that never was"
        />
      </Labelled>
      <Labelled label="Hit already">
        <FormSelect
          {reading}
          field="contract.barrier.hit"
          bind:value={draft.hit}
          options={[
            ['', 'By fixings'],
            ['false', 'No'],
            ['true', 'Yes'],
          ]}
          hint="Whether the barrier was hit before today"
        />
      </Labelled>
    {/if}
    {#if hasBarrier || draft.start}
      <Labelled label="Start">
        <FormInput
          {reading}
          field="contract.start"
          bind:value={draft.start}
          hint="The day it was struck. Earlier fixings do not count against the barrier"
        />
      </Labelled>
    {/if}
    {#if draft.exercise === 'bermudan'}
      <TimesInput
        {reading}
        field="contract.exercise.dates"
        label="Exercise dates"
        bind:draft={draft.exerciseDates}
        calendars={market.calendars.map(({ name }) => name)}
      />
    {/if}
  </div>
  <UnderlyingsTable />
  {#if summary.length > 0}<p class="muted small">{summary.join(' ')}</p>{/if}
  <Remarks {reading} section="contract" />
</Section>
