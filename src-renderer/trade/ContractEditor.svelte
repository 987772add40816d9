<script lang="ts">
  import { PRODUCTS } from '../../src-core/products/table.ts';
  import { BARRIER_TYPES } from '../../src-core/contracts/schema.ts';
  import type { PayoffTerms } from '../../src-core/products/table.ts';
  import Labelled from '../components/Labelled.svelte';
  import Section from '../components/Section.svelte';
  import { session } from '../state/session.svelte.ts';
  import { assetCount } from './draft.ts';
  import Remarks from './Remarks.svelte';
  import { sentenceOf } from './remarks.ts';
  import TradeInput from './TradeInput.svelte';

  const UNDERLYINGS: Record<Exclude<PayoffTerms['type'], 'digital' | 'exchange' | 'dual-strike'>, string> = {
    vanilla: 'S',
    quanto: 'S',
    spread: '(S₁ − S₂)',
    basket: 'Σ wS',
    'best-of': 'max S',
    'worst-of': 'min S',
  };

  const draft = $derived(session.draft);
  const formula = $derived.by(() => {
    const { payoff, option } = draft;
    if (payoff === 'exchange') return '(S₁ − S₂)⁺';
    if (payoff === 'dual-strike') return 'max(S₁ − K₁, S₂ − K₂, 0)';
    if (payoff === 'digital') return `cash if S ${option === 'call' ? '>' : '<'} K`;
    const gain = option === 'call' ? `${UNDERLYINGS[payoff].replace(/[()]/g, '')} − K` : `K − ${UNDERLYINGS[payoff]}`;
    return `${payoff === 'quanto' ? 'fixed FX × ' : ''}(${gain})⁺`;
  });
</script>

<Section title="Contract">
  {#snippet actions()}<span class="muted small">Pays {formula}</span>{/snippet}
  <div class="fields">
    <Labelled label="Payoff">
      <select bind:value={draft.payoff} name="payoff">
        {#each Object.entries(PRODUCTS) as [type, { label }] (type)}<option value={type}>{label}</option>{/each}
      </select>
    </Labelled>
    {#if draft.payoff === 'dual-strike'}
      <Labelled label="Strike 1">
        <TradeInput field="contract.payoff.strikes[0]" bind:value={draft.strike} hint="K₁, for the first asset" />
      </Labelled>
      <Labelled label="Strike 2">
        <TradeInput
          field="contract.payoff.strikes[1]"
          bind:value={draft.secondStrike}
          hint="K₂, for the second asset"
        />
      </Labelled>
    {:else if draft.payoff !== 'exchange'}
      <Labelled label="Option">
        <select bind:value={draft.option} name="option">
          <option value="call">Call</option><option value="put">Put</option>
        </select>
      </Labelled>
      <Labelled label="Strike">
        <TradeInput
          field="contract.payoff.strike"
          bind:value={draft.strike}
          hint="K in the payoff, as an amount or in percent: 100% is at the money"
        />
      </Labelled>
    {/if}
    <Labelled label="Expiry">
      <TradeInput
        field="contract.maturity"
        bind:value={draft.expiry}
        hint="A tenor (3M, 2Y, 10D), a date (2030-06-28) or years"
      />
    </Labelled>
    <Labelled label="Exercise">
      <select
        bind:value={draft.exercise}
        name="exercise"
        data-hint="European: at expiry. American: at any time. Bermudan: on set dates"
      >
        <option value="european">European</option>
        <option value="american">American</option>
        <option value="bermudan">Bermudan</option>
      </select>
    </Labelled>
    {#if draft.exercise === 'bermudan'}
      <Labelled label="Exercise dates, besides expiry" span={3}>
        <TradeInput
          field="contract.exercise.dates"
          label="Exercise dates, besides expiry"
          bind:value={draft.dates}
          hint="Tenors, dates or years, with spaces between"
        />
      </Labelled>
    {/if}
    {#if draft.payoff === 'digital'}
      <Labelled label="Cash">
        <TradeInput field="contract.payoff.cash" bind:value={draft.cash} hint="What is paid in the money" />
      </Labelled>
    {:else if draft.payoff === 'quanto'}
      <Labelled label="Fixed FX rate">
        <TradeInput
          field="contract.payoff.fixedRate"
          bind:value={draft.fixedRate}
          hint="Domestic currency paid for each unit of foreign payoff"
        />
      </Labelled>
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
      {#if draft.barrier !== 'none'}
        <Labelled label="Barrier level">
          <TradeInput
            field="contract.barrier.level"
            bind:value={draft.level}
            hint="An amount, or a percentage of the spot. Watched continuously"
          />
        </Labelled>
        <Labelled label="Rebate">
          <TradeInput
            field="contract.barrier.rebate"
            bind:value={draft.rebate}
            hint="Paid at the hit for a knock-out, at expiry for a knock-in that never was"
          />
        </Labelled>
      {/if}
    {/if}
  </div>
  {#each session.reading.levels ?? [] as level (level.field)}<p class="muted small">{sentenceOf(level)}</p>{/each}
  <Remarks section="contract" />
</Section>
