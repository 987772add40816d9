<script lang="ts">
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import { rowOf } from '../../../src-core/risk/rows.ts';
  import Labelled from '../../components/Labelled.svelte';
  import Modal from '../../components/Modal.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import { session } from '../../state/session.svelte.ts';
  import { bookMarket, bookState, trades } from './book-state.svelte.ts';
  import { nextId, onDates } from './booking.ts';

  const { request, onclose }: { request: DatedRequest; onclose: () => void } = $props();
  const { names, name: marketName, reading } = bookMarket();
  // svelte-ignore state_referenced_locally (the dialog is for one trade)
  const given = request.contract;
  const contract = reading.market && onDates(given, reading.market.valuationDate);
  const own = [...given.underlyings, ...(given.exchangeRate ? [given.exchangeRate] : [])];
  /** In the book's market, for each of those. */
  const chosen = $state(own.map((name) => (names.includes(name) ? name : '')));
  let quantity = $state(1);

  function add(event: SubmitEvent): void {
    event.preventDefault();
    if (!contract) return;
    const id = nextId(trades.rows);
    const count = given.underlyings.length;
    const named = {
      ...contract,
      underlyings: chosen.slice(0, count),
      ...(chosen[count] && { exchangeRate: chosen[count] }),
    };
    trades.rows = [...trades.rows, { id, ...rowOf(named, reading.market?.calendars), quantity }];
    session.notify(`Added to ${bookState.names.book} as ${id}.`);
    onclose();
  }
</script>

<Modal title="Add to {bookState.names.book}" width={440} {onclose}>
  <form class="stack" onsubmit={add}>
    <div class="fields" style:--columns={3}>
      {#each own as name, i (i)}
        {#if !names.includes(name)}
          <Labelled label="In place of {name}">
            <select required bind:value={chosen[i]}>
              {#each names as other, k (k)}<option>{other}</option>{/each}
            </select>
          </Labelled>
        {/if}
      {/each}
      <Labelled label="Quantity"><NumberInput label="Quantity" bind:value={quantity} /></Labelled>
    </div>
    <div class="row">
      <span class="grow muted small">
        {contract
          ? `It expires on ${contract.maturity}, and is valued in ${marketName}.`
          : `Correct ${marketName} first.`}
      </span>
      <button class="primary" disabled={!Number.isFinite(quantity) || !contract}>Add</button>
    </div>
  </form>
</Modal>
