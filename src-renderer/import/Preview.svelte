<!-- What the reader understood of a file and what it skipped, with the settings that change that. -->
<script lang="ts">
  import { seriesRows, skippedText } from '../../src-core/tables/tabulate.ts';
  import type { ReadSettings } from '../../src-core/tables/source.ts';
  import DataTable from '../components/DataTable.svelte';
  import Labelled from '../components/Labelled.svelte';
  import Note from '../components/Note.svelte';
  import TaskStatus from '../components/TaskStatus.svelte';
  import type { ImportedFile } from './imported-file.svelte.ts';

  const { file, onchange }: { file: ImportedFile; onchange: (settings: ReadSettings) => void } = $props();
  const ENCODINGS = ['utf-8', 'windows-1250', 'windows-1251', 'windows-1252', 'shift_jis', 'gbk', 'big5', 'euc-kr'];
  const inspection = $derived(file.inspection);
  const chosen = $derived({ ...inspection?.settings, ...JSON.parse(JSON.stringify(file.source.settings ?? {})) });
  const choices: [keyof ReadSettings, string, string[][]][] = $derived([
    ['encoding', 'Encoding', inspection?.sheets.length ? [] : ENCODINGS.map((name) => [name, name])],
    ['sheet', 'Sheet', inspection?.sheets.map((name) => [name, name]) ?? []],
    [
      'delimiter',
      'Delimiter',
      inspection?.sheets.length
        ? []
        : [
            [',', 'Comma'],
            [';', 'Semicolon'],
            ['\t', 'Tab'],
            [' ', 'Spaces'],
            ['|', 'Bar'],
          ],
    ],
    [
      'decimal',
      'Decimal mark',
      [
        ['.', 'Point'],
        [',', 'Comma'],
      ],
    ],
    [
      'dateOrder',
      'Dates',
      [
        ['day-first', 'Day first'],
        ['month-first', 'Month first'],
        ['year-first', 'Year first'],
      ],
    ],
  ]);
  const POSITIONS = [
    ['headerRow', 'Header row'],
    ['dateColumn', 'Date column'],
  ] as const;
  const width = $derived(Math.max(0, ...(inspection?.preview ?? []).map(({ cells }) => cells.length)));
</script>

<section class="card stack" aria-label="Preview of {file.source.name}">
  <div class="settings">
    <div class="grow">
      <h2>{file.source.name}</h2>
      <span class="muted small">{inspection?.encoding}</span>
    </div>
    {#each choices.filter(([, , options]) => options.length > 1) as [setting, label, options] (setting)}
      <Labelled {label}>
        <select
          value={chosen[setting] ?? ''}
          onchange={({ currentTarget }) => onchange({ [setting]: currentTarget.value || undefined })}
        >
          <option value="">From the file</option>
          {#each options as [value, name] (value)}<option {value}>{name}</option>{/each}
        </select>
      </Labelled>
    {/each}
    {#each POSITIONS as [setting, label] (setting)}
      <Labelled {label}>
        <input
          type="number"
          min="0"
          title="Counted from 1; 0 for none"
          value={chosen[setting]}
          onchange={({ currentTarget: { value } }) => onchange({ [setting]: value === '' ? undefined : Number(value) })}
        />
      </Labelled>
    {/each}
  </div>
  <TaskStatus task={file.task} label="Reading" />
  {#if inspection && !file.task.failure}
    {#each inspection.questions as { setting, message, choices } (setting)}
      <Note tone="warn">
        <span class="grow">{message}</span>
        {#each choices as { value, label } (value)}<button onclick={() => onchange({ [setting]: value })}>
            {label}
          </button>{/each}
      </Note>
    {/each}
    {#each inspection.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must be reachable by keyboard) -->
    <div class="scrolls sheet" tabindex="0" role="region" aria-label="First rows of {file.source.name}">
      <table class="small">
        <tbody>
          {#each inspection.preview as { row, role, cells } (row)}
            <tr class={role} title={role === 'skipped' ? 'Skipped' : undefined}>
              <th scope="row">{row}</th>
              {#each { length: width }, j (j)}<td>{cells[j]}</td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    {#each skippedText(inspection) as line, i (i)}<p class="muted small">{line}</p>{/each}
    {#if inspection.series.length > 0}<DataTable
        label="Series in {file.source.name}"
        rows={seriesRows(inspection)}
      />{/if}
  {/if}
</section>

<style>
  input {
    width: 70px;
  }
  .sheet {
    max-height: 200px;
    border: 1px solid var(--line);
  }
  table {
    min-width: 100%;
    border-spacing: 0;
  }
  th,
  td {
    max-width: 220px;
    padding: 1px 6px;
    border-right: 1px solid var(--line);
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  th {
    width: 30px;
    background: var(--page);
    color: var(--muted);
    font-weight: 400;
  }
  .header td {
    background: var(--tint);
    font-weight: 600;
  }
  .skipped td {
    color: var(--muted);
    text-decoration: line-through;
  }
</style>
