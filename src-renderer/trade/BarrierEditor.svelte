<!-- An option's barrier, as cells of the contract's grid of fields. -->
<script lang="ts">
  import { BARRIER_TYPES, DOUBLE_BARRIER_TYPES } from '../../src-core/contracts/schema.ts';
  import Labelled from '../components/Labelled.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import FormSelect from '../forms/FormSelect.svelte';
  import TimesInput from '../forms/TimesInput.svelte';
  import { assetCount, barrierLevels, HIT_CHOICES, type Draft } from './draft.ts';
  import { trade } from './trade.svelte.ts';

  const { draft, reading } = $derived(trade);
  const market = $derived(trade.market.draft);
  const LABELS = { level: 'Barrier level', lower: 'Lower barrier', upper: 'Upper barrier' };

  /** Without a start, the market's old fixings would count against a new barrier. */
  function choose(type: Draft['barrier']): void {
    if (draft.barrier === 'none' && market.underlyings.some(({ fixings }) => fixings.length > 0))
      draft.start ||= market.valuationDate;
    draft.barrier = type;
  }
</script>

<Labelled label="Barrier">
  <select
    bind:value={() => draft.barrier, choose}
    name="barrier"
    data-hint="The option dies (out) or comes alive (in) when any of its underlyings touches a level"
  >
    <option value="none">None</option>
    {#each [...BARRIER_TYPES, ...DOUBLE_BARRIER_TYPES] as type (type)}<option value={type}>
        {type[0].toUpperCase()}{type.slice(1).replace('-and-', '-')}
      </option>{/each}
  </select>
</Labelled>
{#if draft.barrier !== 'none'}
  {#each barrierLevels(draft) as key (key)}
    <Labelled label={LABELS[key]}>
      <FormInput
        {reading}
        field="contract.barrier.{key}"
        bind:value={draft[key]}
        hint={assetCount(draft) > 1
          ? 'One level for all the underlyings: give initial levels, and type it in percent'
          : 'An amount, or a percentage of the spot'}
      />
    </Labelled>
  {/each}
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
      options={HIT_CHOICES}
      hint="Whether the barrier was hit before today"
    />
  </Labelled>
  <Labelled label="Watched">
    <select name="monitoring" bind:value={draft.isDiscrete} data-hint="All the time, or at the close of set dates">
      <option value={false}>Always</option><option value={true}>On dates</option>
    </select>
  </Labelled>
{/if}
{#if draft.barrier !== 'none' && draft.isDiscrete}
  <TimesInput
    {reading}
    field="contract.barrier.monitoring"
    label="Barrier dates"
    bind:draft={draft.watched}
    calendars={market.calendars.map(({ name }) => name)}
    hasEnds
  />
{/if}
