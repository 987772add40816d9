<!-- What each column of a table of quotes or positions is taken to hold, and the terms that the file leaves out. -->
<script lang="ts">
  import { IGNORE } from '../../src-core/tables/mapping.ts';
  import { readSettingsSchema, type ReadSettings, type Source } from '../../src-core/tables/source.ts';
  import Labelled from '../components/Labelled.svelte';
  import { headerOf, READERS, remembering, type Kind, type Layouts } from './layouts.ts';

  interface Props {
    source: Source;
    kind: Kind;
    layouts: Layouts;
    onchange: (settings: ReadSettings) => void;
  }

  let { source, kind, layouts = $bindable(), onchange }: Props = $props();
  const INPUTS = [
    { setting: 'ticker', label: 'Ticker or root', type: 'text' },
    { setting: 'expiry', label: 'Missing expiry', type: 'date' },
    { setting: 'multiplier', label: 'Units in a contract', type: 'number', only: 'book' },
    { setting: 'headerRow', label: 'Header row', type: 'number', only: 'book' },
    { setting: 'time', label: 'Time of day', type: 'text', only: 'quotes' },
    { setting: 'spot', label: 'Price of the underlying', type: 'number', only: 'quotes' },
  ] as const;
  const CHOICES = [
    { setting: 'option', label: 'Missing call or put' },
    { setting: 'expiryDay', label: 'Day in an expiry month' },
    { setting: 'maturityUnit', label: 'Maturities in', only: 'quotes' },
    { setting: 'volUnit', label: 'Vols in', only: 'quotes' },
    { setting: 'strikeUnit', label: 'Strikes as', only: 'quotes' },
  ] as const;
  const NAMES: Record<string, string> = {
    option: 'Call or put',
    side: 'Buy or sell',
    long: 'Long quantity',
    short: 'Short quantity',
    underlying1: 'Underlying',
    days: 'Days to expiry',
    date: 'Day of the quote',
    settlement: 'AM or PM',
    'third-friday': 'Third Friday',
    'last-thursday': 'Last Thursday',
    'last-friday': 'Last Friday',
    ratio: 'Ratio to spot',
  };
  const settings = $derived(source.settings ?? {});
  const header = $derived(headerOf(source, kind));
  const isOffered = (field: { setting: string; only?: string }): boolean => (field.only ?? kind) === kind;

  function nameOf(value: string): string {
    const words = value.replace(/[A-Z]|\d+/g, ' $&').replace('-', ' ');
    return NAMES[value] ?? words[0].toUpperCase() + words.slice(1).toLowerCase();
  }

  /** With no field, the column goes by its name again. A field leaves the column that had it. */
  function map(column: string, field: string): void {
    if (!header) return;
    const entries = Object.entries(settings.mapping ?? {}).filter(
      ([other, its]) => other !== column && (its !== field || its === IGNORE),
    );
    if (field) entries.push([column, field]);
    const mapping = entries.length > 0 ? Object.fromEntries(entries) : undefined;
    layouts = remembering($state.snapshot(layouts), header, mapping);
    onchange({ mapping, headerRow: header.row });
  }
</script>

<div class="choices">
  {#each INPUTS.filter(isOffered) as { setting, label, type } (setting)}
    <Labelled {label}>
      <input
        {type}
        step="any"
        placeholder="From the file"
        value={settings[setting] ?? ''}
        onchange={({ currentTarget: { value } }) =>
          onchange({ [setting]: value.trim() === '' ? undefined : type === 'number' ? Number(value) : value.trim() })}
      />
    </Labelled>
  {/each}
  {#each CHOICES.filter(isOffered) as { setting, label } (setting)}
    <Labelled {label}>
      <select
        value={settings[setting] ?? ''}
        onchange={({ currentTarget }) => onchange({ [setting]: currentTarget.value || undefined })}
      >
        <option value="">From the file</option>
        {#each readSettingsSchema.shape[setting].unwrap().options as value (value)}
          <option {value}>{nameOf(value)}</option>
        {/each}
      </select>
    </Labelled>
  {/each}
</div>
{#if header}
  <p class="muted small">What each column holds. Your choices are remembered for files with this header.</p>
  <div class="choices">
    {#each header.columns as { name, sample, field }, i (i)}
      {@const chosen = settings.mapping?.[i + 1] ?? ''}
      {#if name || sample}
        <label class:unused={!field}>
          <span class="small" title={sample}>
            <b>{name || `Column ${i + 1}`}</b> <span class="muted">{sample}</span>
          </span>
          <select
            aria-label="Column {i + 1}, {name || 'unnamed'}, holds"
            value={chosen}
            onchange={({ currentTarget }) => map(String(i + 1), currentTarget.value)}
          >
            <option value="">{chosen ? 'As its name says' : field ? nameOf(field) : 'Not used'}</option>
            <option value={IGNORE}>Ignore</option>
            {#each READERS[kind].fields as value (value)}<option {value}>{nameOf(value)}</option>{/each}
          </select>
        </label>
      {/if}
    {/each}
  </div>
{/if}

<style>
  .choices {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(135px, 1fr));
    gap: 6px 8px;
  }
  label {
    display: flex;
    flex-direction: column;
    gap: 1px;
    min-width: 0;
  }
  label > span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  b {
    font-weight: 600;
  }
  .unused select {
    color: var(--muted);
  }
</style>
