<!-- What the user may say of a table, in place of what the import works out. -->
<script lang="ts">
  import type { DatedMarket } from '../../../src-core/market/schema.ts';
  import {
    CHOICES,
    COMPOUNDINGS,
    DAY_COUNTS,
    KIND_LABELS,
    RATE_LABELS,
    TENOR_UNITS,
    UNIT_LABELS,
    type Kind,
  } from '../../../src-core/tables/market/request.ts';
  import DateInput from '../../components/DateInput.svelte';
  import Labelled from '../../components/Labelled.svelte';

  interface Props {
    market: DatedMarket;
    choices: Record<string, string | number | undefined>;
    /** Absent until the table has been read. */
    holds?: Kind;
    /** The field of the failure, if there is one. */
    failedField?: string;
    onchoose: (setting: string, value: string | number | undefined) => void;
  }

  const { market, choices, holds, failedField, onchoose }: Props = $props();
  const named = (names: string[]): string[][] => names.map((name) => [name, name]);
  const worded = (values: readonly string[]): string[][] =>
    values.map((value) => [value, value[0].toUpperCase() + value.slice(1)]);
  const currencies = $derived([
    ...(market.currency ? [market.currency] : []),
    ...(market.currencies ?? []).map(({ name }) => name),
  ]);
  const lists: [string, string, string[][]][] = $derived([
    ['as', 'Read for', Object.entries(KIND_LABELS)],
    ['underlying', 'Underlying', named(market.underlyings.map(({ name }) => name))],
    ['currency', 'Currency', named(currencies)],
    ['rates', 'Kind of rates', Object.entries(RATE_LABELS)],
    ['unit', 'Unit', Object.entries(UNIT_LABELS)],
    ['tenorUnit', 'Bare tenors', worded(TENOR_UNITS)],
    ['compounding', 'Zero compounding', worded(COMPOUNDINGS)],
    ['dayCount', 'Zero day count', worded(DAY_COUNTS)],
  ]);
  const FIELDS = [
    ['column', 'Column of values', 'text'],
    ['date', 'Day of a history', 'date'],
    ['projectYears', 'Years to project', 'number'],
  ] as const;
  const offered: string[] = $derived(['as', ...(holds ? ['column', ...CHOICES[holds]] : [])]);
  const isShown = (setting: string): boolean =>
    offered.includes(setting) || setting === failedField || choices[setting] !== undefined;
</script>

<div class="fields" style:--columns={5}>
  {#each lists.filter(([setting]) => isShown(setting)) as [setting, label, options] (setting)}
    <Labelled {label}>
      <select
        value={choices[setting] ?? ''}
        onchange={({ currentTarget }) => onchoose(setting, currentTarget.value || undefined)}
      >
        <option value="">From the file</option>
        {#each options as [value, name] (value)}<option {value}>{name}</option>{/each}
      </select>
    </Labelled>
  {/each}
  {#each FIELDS.filter(([setting]) => isShown(setting)) as [setting, label, type] (setting)}
    <Labelled {label}>
      {#if type === 'date'}<DateInput
          value={choices.date?.toString()}
          onchange={(date) => onchoose(setting, date)}
        />{:else}<input
          {type}
          value={choices[setting] ?? ''}
          onchange={({ currentTarget: { value } }) =>
            onchoose(setting, value === '' ? undefined : type === 'number' ? Number(value) : value)}
        />{/if}
    </Labelled>
  {/each}
</div>
