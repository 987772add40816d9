<script lang="ts">
  import { PRODUCTS } from '../../src-core/products/table.ts';
  import Labelled from '../components/Labelled.svelte';
  import Section from '../components/Section.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import FormSelect from '../forms/FormSelect.svelte';
  import Remarks from '../forms/Remarks.svelte';
  import { sentenceOf } from '../forms/remarks.ts';
  import TimesInput from '../forms/TimesInput.svelte';
  import BarrierEditor from './BarrierEditor.svelte';
  import { assetCount, entriesOf, fieldsOf, termText } from './draft.ts';
  import { HINTS } from './hints.ts';
  import NoteEditor from './NoteEditor.svelte';
  import { payoffText } from './payoff-text.ts';
  import ScheduleTable from './ScheduleTable.svelte';
  import { trade } from './trade.svelte.ts';
  import UnderlyingsTable from './UnderlyingsTable.svelte';

  const draft = $derived(trade.draft);
  const reading = $derived(trade.reading);
  const market = $derived(trade.market.draft);
  const product = $derived(PRODUCTS[draft.payoff]);
  const isNote = $derived(draft.payoff === 'note');
  const isOption = $derived(!product.hasOwnDates);
  const calendars = $derived(market.calendars.map(({ name }) => name));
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
    {#each fieldsOf(draft.payoff).filter(({ unit }) => unit !== 'weights') as field (field.key)}
      {#each entriesOf(draft.payoff, field, assetCount(draft)) as entry (entry.path)}
        <Labelled
          label={entry.index === undefined
            ? `${field.label.replace(' correlation', '')}${field.unit === 'percent' ? ' %' : ''}`
            : `${field.label} ${entry.index + 1}`}
        >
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
                : `${field.label}, ${field.unit === 'percent' ? 'in percent' : 'as a number'}`}
            />
          {/if}
        </Labelled>
      {/each}
    {/each}
    {#if isNote}<NoteEditor />{:else}
      <Labelled label="Expiry">
        <FormInput
          {reading}
          field="contract.maturity"
          bind:value={draft.expiry}
          hint={draft.isInYears ? 'A date, years, or a tenor: here 6M is exactly half a year' : HINTS.time}
        />
      </Labelled>
    {/if}{#if isOption}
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
    {/if}{#if isOption && draft.exercise === 'american'}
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
    {#if isOption}
      <Labelled label="Reads">
        <select
          name="averaging"
          bind:value={draft.isAveraged}
          data-hint="The price at expiry, or its mean over set dates (an Asian)"
        >
          <option value={false}>Last price</option><option value={true}>Average</option>
        </select>
      </Labelled>
      <BarrierEditor />
    {/if}
    {#if !isNote && (!isOption || draft.barrier !== 'none' || draft.start)}
      <Labelled label="Start">
        <FormInput
          {reading}
          field="contract.start"
          bind:value={draft.start}
          hint="The day it was struck. Earlier fixings do not count against the barrier"
        />
      </Labelled>
    {/if}
    {#if isOption && draft.isAveraged}
      <TimesInput
        {reading}
        field="contract.averaging"
        label="Averaging dates"
        bind:draft={draft.averaging}
        {calendars}
        hasEnds
      />
    {:else if !isOption && !isNote}
      <TimesInput
        {reading}
        field="contract.payoff.dates"
        label="Fixing dates"
        bind:draft={draft.fixingDates}
        {calendars}
        hasEnds
      />
    {/if}
    {#if isOption && draft.exercise === 'bermudan'}
      <TimesInput
        {reading}
        field="contract.exercise.dates"
        label="Exercise dates"
        bind:draft={draft.exerciseDates}
        {calendars}
      />
    {/if}
  </div>
  <UnderlyingsTable />
  {#if isNote}<ScheduleTable />{/if}
  {#if summary.length > 0}<p class="muted small">{summary.join(' ')}</p>{/if}
  <Remarks {reading} section="contract" />
</Section>
