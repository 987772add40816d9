<!-- A list of times, or the rule for one. It fills whole rows of a grid of four fields. -->
<script lang="ts">
  import { CALENDAR_NAMES } from '../../src-core/dates/calendars.ts';
  import Labelled from '../components/Labelled.svelte';
  import { HINTS } from '../trade/hints.ts';
  import FormInput from './FormInput.svelte';
  import type { CheckedForm } from './remarks.ts';
  import type { TimesDraft } from './times-draft.ts';

  interface Props {
    reading: CheckedForm;
    field: string;
    label: string;
    draft: TimesDraft;
    /** The names of the market's own. */
    calendars: string[];
    /** A rule's blank ends are the trade's start and expiry. */
    hasEnds?: boolean;
  }

  let { reading, field, label, draft = $bindable(), calendars, hasEnds = false }: Props = $props();
</script>

<div class="fields" role="group" aria-label={label}>
  <Labelled {label}>
    <select bind:value={draft.isRule} name="{field}.form" data-hint="Each date, or a rule that makes them">
      <option value={false}>List</option><option value={true}>Rule</option>
    </select>
  </Labelled>
  {#if draft.isRule}
    <Labelled label="Every">
      <FormInput
        {reading}
        field="{field}.every"
        bind:value={draft.every}
        hint="1D is each business day. 1W, 3M and the like roll by modified following"
      />
    </Labelled>
    <Labelled label="Calendar" span={2}>
      <FormInput
        {reading}
        field="{field}.calendar"
        bind:value={draft.calendar}
        placeholder="weekends"
        isText
        hint="One of {[...CALENDAR_NAMES, ...calendars].join(', ')}. Join several with +"
      />
    </Labelled>
    <Labelled label="First" span={2}>
      <FormInput
        {reading}
        field="{field}.from"
        bind:value={draft.from}
        placeholder={hasEnds ? 'start' : ''}
        hint={HINTS.time}
      />
    </Labelled>
    <Labelled label="Last" span={2}>
      <FormInput
        {reading}
        field="{field}.to"
        bind:value={draft.to}
        placeholder={hasEnds ? 'expiry' : ''}
        hint={HINTS.time}
      />
    </Labelled>
  {:else}
    <Labelled label="Dates or tenors" span={3}>
      <FormInput
        {reading}
        {field}
        bind:value={draft.list}
        isText
        hint="With spaces between, or pasted from a spreadsheet"
      />
    </Labelled>
  {/if}
</div>

<style>
  div {
    grid-column: 1 / -1;
  }
</style>
