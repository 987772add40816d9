<!-- A note's term sheet. Its terms make the schedule, until a row is edited. -->
<script lang="ts">
  import { CALENDAR_NAMES } from '../../src-core/dates/calendars.ts';
  import Labelled from '../components/Labelled.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import FormSelect from '../forms/FormSelect.svelte';
  import TimesInput from '../forms/TimesInput.svelte';
  import { undoable } from '../state/undo.svelte.ts';
  import { HIT_CHOICES } from './draft.ts';
  import type { Sheet } from './note-draft.ts';
  import { trade } from './trade.svelte.ts';

  const { draft, reading } = $derived(trade);
  const note = $derived(draft.note);
  const calendars = $derived(trade.market.draft.calendars.map(({ name }) => name));
  const LEVEL = 'In percent of the initial level';
  const terms: [term: keyof Sheet, label: string, placeholder: string, hint: string][] = $derived([
    ['tenor', 'Tenor', '', 'From the start to the last date, such as 18M'],
    ['frequency', 'Frequency', '', 'The time between dates, such as 3M. They roll by modified following'],
    ['calendar', 'Calendar', 'weekends', `One of ${[...CALENDAR_NAMES, ...calendars].join(', ')}. Join several with +`],
    ['paymentLag', 'Payment lag', '0', 'Business days from each date to its payment'],
    ['autocall', 'Autocall %', 'none', `${LEVEL}. At or above it, the note repays and ends`],
    ['firstCall', 'First call', 'first date', 'How long after the start it can first be called, such as 6M'],
    ['stepDown', 'Step-down %', '0', 'Points off the autocall level at each later call date'],
    ['coupon', 'Coupon % a year', 'none', 'In percent of the notional, a year'],
    ['couponBarrier', 'Cpn barrier %', 'none', `${LEVEL}. Below it, the coupon is missed`],
  ]);

  function changeTerm(change: () => void): void {
    if (!note.rows) return change();
    undoable('Rebuilt the schedule in place of your edited rows.', () => {
      change();
      note.rows = undefined;
    });
  }
</script>

<Labelled label="Notional">
  <FormInput {reading} field="contract.payoff.notional" bind:value={note.notional} hint="What one note repays" />
</Labelled>
<Labelled label="Reads the">
  <FormSelect
    {reading}
    field="contract.payoff.on"
    bind:value={() => note.on ?? 'worst', (on) => (note.on = on)}
    options={[
      ['worst', 'Worst'],
      ['best', 'Best'],
      ['average', 'Average'],
    ] as const}
    hint="Of the underlyings' prices over their initial levels"
  />
</Labelled>
<Labelled label="Start">
  <FormInput
    {reading}
    field="contract.start"
    placeholder="today"
    hint="The day it was struck, from which its dates count"
    bind:value={
      () => draft.start, (text) => (note.sheet.tenor ? changeTerm(() => (draft.start = text)) : (draft.start = text))
    }
  />
</Labelled>
{#each terms as [term, label, placeholder, hint] (term)}
  <Labelled {label}>
    <FormInput
      {reading}
      field="contract.terms.{term}"
      {placeholder}
      {hint}
      bind:value={() => note.sheet[term], (text) => changeTerm(() => (note.sheet[term] = text))}
    />
  </Labelled>
{/each}
<Labelled label="Memory">
  <FormSelect
    {reading}
    field="contract.payoff.memory"
    bind:value={() => (note.memory ? 'yes' : 'no'), (word) => (note.memory = word === 'yes' || undefined)}
    options={[
      ['no', 'No'],
      ['yes', 'Yes'],
    ]}
    hint="Whether a coupon that is paid makes up those missed before it"
  />
</Labelled>
<Labelled label="Knock-in %">
  <FormInput
    {reading}
    field="contract.payoff.knockIn.level"
    bind:value={note.knockIn}
    placeholder="none"
    hint="{LEVEL}. Once below it, the notional is at risk"
  />
</Labelled>
{#if note.knockIn.trim()}
  <Labelled label="Watched">
    <select
      name="knockIn.monitoring"
      data-hint="When a fall below the knock-in level counts"
      bind:value={() => note.monitoring ?? 'expiry', (when) => (note.monitoring = when)}
    >
      <option value="expiry">At expiry</option><option value="daily">Daily</option><option value="continuous">
        Always
      </option><option value="dates">On dates</option>
    </select>
  </Labelled>
  <Labelled label="Strike %">
    <FormInput
      {reading}
      field="contract.payoff.strike"
      bind:value={note.strike}
      placeholder="100"
      hint="{LEVEL}. After a knock-in, the loss counts from here"
    />
  </Labelled>
  {#if (note.monitoring ?? 'expiry') !== 'expiry' || draft.hit}
    <Labelled label="Hit already">
      <FormSelect
        {reading}
        field="contract.payoff.knockIn.hit"
        bind:value={draft.hit}
        options={HIT_CHOICES}
        hint="Whether it knocked in before today"
      />
    </Labelled>
  {/if}
  {#if note.monitoring === 'dates'}
    <TimesInput
      {reading}
      field="contract.payoff.knockIn.monitoring"
      label="Knock-in dates"
      bind:draft={note.watched}
      {calendars}
      hasEnds
    />
  {/if}
{/if}
<label class="row">
  <input
    type="checkbox"
    bind:checked={() => note.issuerCall ?? false, (is) => (note.issuerCall = is || undefined)}
    data-hint="The issuer may repay early, from the first call on, and does when that is cheaper"
  /> Issuer call
</label>
