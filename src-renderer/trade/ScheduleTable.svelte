<!-- A note's dates. Typing in one takes the rows over from the term sheet. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import FormInput from '../forms/FormInput.svelte';
  import { pasteOver } from '../forms/paste.ts';
  import { undoable } from '../state/undo.svelte.ts';
  import { HINTS } from './hints.ts';
  import { rowsOf, type ScheduleRow } from './note-draft.ts';
  import { trade } from './trade.svelte.ts';

  const COLUMNS = [
    ['date', 'Date', HINTS.time],
    ['paid', 'Paid', 'The day of the payment. When blank, the date itself'],
    ['coupon', 'Coupon %', 'This one payment, in percent of the notional'],
    ['couponBarrier', 'Barrier %', 'In percent of the initial level. Below it, the coupon is missed'],
    ['autocall', 'Call %', 'In percent of the initial level. When blank, there is no call on this date'],
  ] as const;

  const { draft, reading } = $derived(trade);
  const { payoff, start } = $derived(reading.typed.contract);
  const rows = $derived(draft.note.rows ?? (payoff.type === 'note' ? rowsOf(payoff.schedule) : []));
  const isAlwaysCallable = $derived(payoff.type === 'note' && payoff.issuerCall === true);
  const hasIssuerCalls = $derived(isAlwaysCallable || rows.some(({ issuerCall }) => issuerCall !== undefined));

  function edited(): ScheduleRow[] {
    if (draft.note.rows) return draft.note.rows;
    const [made, from] = [rows, start];
    if (payoff.type === 'note') draft.note.issuerCall = payoff.issuerCall;
    draft.start ||= String(from);
    draft.note.rows = made;
    // Read back, since only the draft's own copy is watched for changes.
    return draft.note.rows;
  }

  function grow(count: number): void {
    const own = edited();
    while (own.length < count)
      own.push({ coupon: '', couponBarrier: '', autocall: '', ...own.at(-1), date: '', paid: '' });
  }
</script>

<div class="scrolls">
  <table class="entry" class:calls={hasIssuerCalls} aria-label="Schedule" onpaste={(event) => pasteOver(event, grow)}>
    <thead>
      <tr>
        {#each COLUMNS as [key, heading] (key)}<th class={key}>{heading}</th>{/each}
        {#if hasIssuerCalls}<th class="issuer">Issuer</th>{/if}
        <td class="end">
          <button class="quiet" aria-label="Add a date" onclick={() => grow(rows.length + 1)}>
            <Plus size={13} />
          </button>
        </td>
      </tr>
    </thead>
    <tbody>
      {#each rows as row, k (k)}
        <tr>
          {#each COLUMNS as [key, , hint] (key)}
            <td>
              <FormInput
                {reading}
                field="contract.payoff.schedule[{k}].{key}"
                {hint}
                bind:value={() => row[key], (text) => (edited()[k][key] = text)}
              />
            </td>
          {/each}
          {#if hasIssuerCalls}
            <td>
              <input
                type="checkbox"
                aria-label="Issuer call on date {k + 1}"
                data-hint="The issuer may repay on this date"
                disabled={k === rows.length - 1}
                bind:checked={
                  () => k < rows.length - 1 && (row.issuerCall ?? isAlwaysCallable),
                  (is) => (edited()[k].issuerCall = is)
                }
              />
            </td>
          {/if}
          <td>
            <button
              class="quiet"
              aria-label="Remove date {k + 1}"
              disabled={rows.length === 1}
              onclick={() => undoable(`Removed date ${k + 1}.`, () => edited().splice(k, 1))}
            >
              <X size={13} />
            </button>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>
{#if draft.note.rows}<p class="muted small">
    These rows hold, and not the terms above. Changing a term rebuilds them.
  </p>{/if}

<style>
  div {
    max-height: 250px;
  }
  table {
    table-layout: fixed;
  }
  .date,
  .paid {
    width: 90px;
  }
  .issuer {
    width: 34px;
  }
  .calls th {
    white-space: normal;
  }
  .end {
    width: 30px;
  }
</style>
