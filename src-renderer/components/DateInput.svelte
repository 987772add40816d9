<!-- A text box for one day. It takes its text when it is left, and what is no day is marked and given as nothing. -->
<script lang="ts">
  import { fromIsoDate } from '../../src-core/dates/days.ts';
  import { attempt, isFailure } from '../../src-core/domain/failure.ts';
  import { parseDate, parseDay } from '../trade/typed-values.ts';

  interface Props {
    value: string | undefined;
    /** The day from which a tenor counts. Without it, only a date is taken. */
    from?: string;
    onchange: (date: string | undefined) => void;
  }

  const { value, from, onchange }: Props = $props();
  let unread = $state<{ text: string; fault: string }>();

  function take({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const text = input.value.trim();
    const date = attempt(() => text && parseDate(from ? String(parseDay(text, fromIsoDate(from))) : text));
    unread = isFailure(date) ? { text, fault: `This ${date.error.message}.` } : undefined;
    if (!isFailure(date)) input.value = date;
    onchange(isFailure(date) || !date ? undefined : date);
  }
</script>

<input
  value={unread?.text ?? value}
  placeholder="YYYY-MM-DD"
  autocomplete="off"
  aria-invalid={unread !== undefined}
  onchange={take}
/>
{#if unread}<span class="small" role="alert">{unread.fault}</span>{/if}

<style>
  span {
    color: var(--bad);
  }
</style>
