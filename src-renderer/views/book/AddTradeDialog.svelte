<script lang="ts">
  import { regimesOf } from '../../../src-core/domain/model.ts';
  import type { Request } from '../../../src-core/requests/flat.ts';
  import Labelled from '../../components/Labelled.svelte';
  import Modal from '../../components/Modal.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import { session } from '../../state/session.svelte.ts';
  import { bookState, trades } from './book-state.svelte.ts';
  import { nextId, rowOf } from './booking.ts';

  const { request, onclose }: { request: Request; onclose: () => void } = $props();
  const names = bookState.market.underlyings.map(({ name }) => name);
  // svelte-ignore state_referenced_locally (the dialog is for one trade)
  const chosen = $state(regimesOf(request.model)[0].vols.map((_, i) => names[i] ?? ''));
  let quantity = $state(1);

  function add(event: SubmitEvent): void {
    event.preventDefault();
    const id = nextId(trades.rows);
    trades.rows = [...trades.rows, { id, ...rowOf(request, chosen, bookState.market.valuationDate), quantity }];
    session.notify(`Added to ${bookState.names.book} as ${id}.`);
    onclose();
  }
</script>

<Modal title="Add to {bookState.names.book}" width={440} {onclose}>
  <form class="stack" onsubmit={add}>
    <div class="fields" style:--columns={3}>
      {#each chosen.keys() as i (i)}
        <Labelled label={request.contract.payoff.type === 'quanto' && i ? 'Exchange rate' : `Underlying ${i + 1}`}>
          <select required bind:value={chosen[i]}>
            {#each names as name, k (k)}<option>{name}</option>{/each}
          </select>
        </Labelled>
      {/each}
      <Labelled label="Quantity"><NumberInput label="Quantity" bind:value={quantity} /></Labelled>
    </div>
    <div class="row">
      <span class="grow muted small">
        The contract is added. It is valued in the book's market, from {bookState.market.valuationDate}.
      </span>
      <button class="primary" disabled={!Number.isFinite(quantity) || !bookState.market.valuationDate}>Add</button>
    </div>
  </form>
</Modal>
