<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { CALENDAR_NAMES } from '../../../src-core/dates/calendars.ts';
  import FormInput from '../../forms/FormInput.svelte';
  import RowsInput from '../../forms/RowsInput.svelte';
  import type { MarketForm } from '../../market/markets.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';

  const { form }: { form: MarketForm } = $props();
  const reading = $derived(form.reading);
  const calendars = $derived(form.draft.calendars);
</script>

<p class="muted">A rule for a contract's dates may name a calendar. Built in: {CALENDAR_NAMES.join(', ')}.</p>
<div class="columns">
  {#each calendars as calendar, k (calendar)}
    {@const name = calendar.name || `calendar ${k + 1}`}
    <div class="stack">
      <div class="row">
        <FormInput
          {reading}
          field="market.calendars[{k}].name"
          bind:value={calendar.name}
          placeholder="Name"
          isText
          hint="As a rule names it"
        />
        <button
          class="quiet"
          aria-label="Remove {name}"
          onclick={() => undoable(`Removed ${name}.`, () => calendars.splice(k, 1))}
        >
          <X size={14} />
        </button>
      </div>
      <RowsInput
        {reading}
        noun="{name} holiday"
        bind:rows={calendar.holidays}
        columns={[
          {
            heading: 'Holiday',
            field: (i) => `market.calendars[${k}].holidays[${i}]`,
            hint: 'A date. Weekends are holidays already',
          },
        ]}
      />
    </div>
  {/each}
  <div><button onclick={() => calendars.push({ name: '', holidays: [] })}><Plus size={14} /> Calendar</button></div>
</div>
