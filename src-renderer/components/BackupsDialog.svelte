<!-- Lists the backups, makes one, and restores one. -->
<script lang="ts">
  import { isFailure, toFailure } from '../../src-core/domain/failure.ts';
  import type { Backup, Reason } from '../../src-main/store/backup-folder.ts';
  import type { InputOf } from '../../src-main/service/handlers.ts';
  import { call } from '../state/client.ts';
  import { withScreen } from '../state/on-screen.ts';
  import { session } from '../state/session.svelte.ts';
  import { downloadBase64 } from './export.ts';
  import Fault from './Fault.svelte';
  import Modal from './Modal.svelte';
  import Note from './Note.svelte';
  import { readAsBase64 } from './read-file.ts';

  const REASONS: Record<Reason, string> = {
    automatic: 'Automatic',
    manual: 'Made by you',
    'before-migration': 'Before an upgrade',
    'before-restore': 'Before a restore',
    'before-damage': 'The last before the damage',
    damaged: 'Damaged',
  };

  let fault = $state('');
  let isBusy = $state(false);
  let chosen = $state.raw<{ label: string; source: InputOf<'backups.restore'> }>();
  let picker = $state<HTMLInputElement>();
  const timeOf = ({ createdAt }: Backup): string =>
    new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
  void session.checkStorage();

  /** Undefined after a failure, which is shown. */
  async function tried<T>(asking: Promise<T>): Promise<Exclude<T, { error: object }> | undefined> {
    [isBusy, fault] = [true, ''];
    const answer = await asking.catch(toFailure);
    isBusy = false;
    if (!isFailure(answer)) return answer as Exclude<T, { error: object }>;
    fault = answer.error.message;
    return undefined;
  }

  async function backUp(): Promise<void> {
    if (await tried(call('backups.create', {}))) session.notify('Backed up.');
    await session.checkStorage();
  }

  async function saveCopy({ name }: Backup): Promise<void> {
    const copy = await tried(call('backups.read', { name }));
    if (copy) downloadBase64(`rhoscope ${name.replace('.sqlite', '')}`, 'sqlite', copy.base64);
  }

  async function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> {
    const [file] = input.files ?? [];
    input.value = '';
    const base64 = file && (await tried(readAsBase64(file)));
    if (base64 !== undefined) chosen = { label: file.name, source: { base64 } };
  }

  async function restore(source: InputOf<'backups.restore'>): Promise<void> {
    chosen = undefined;
    if (!(await tried(call('backups.restore', source)))) return;
    location.reload();
  }
</script>

<Modal title="Back up and restore" width={640} onclose={() => (session.dialog = undefined)}>
  <p class="muted">
    Runs, calibrations, books and unsaved work are in <span class="path">{session.storage?.database}</span>. It is
    backed up beside itself when you save, at most once an hour. Save a copy to keep one on another disk.
  </p>
  <div class="row">
    <button class="primary" disabled={isBusy} onclick={() => withScreen(backUp)}>Back up now</button>
    <button disabled={isBusy} onclick={() => picker?.click()}>Restore from a file…</button>
    <input bind:this={picker} type="file" accept=".sqlite" aria-label="A backup file" hidden {onchange} />
  </div>
  {#if chosen}
    {@const { label, source } = chosen}
    <Note tone="warn">
      <span class="grow">Replace everything with {label}? What is here now is backed up first.</span>
      <button onclick={() => withScreen(() => restore(source))} {@attach (button) => button.focus()}>Replace</button>
      <button onclick={() => (chosen = undefined)}>Keep what is here</button>
    </Note>
  {/if}
  <Fault bind:text={fault} />
  <ul aria-label="Backups">
    {#each session.storage?.backups ?? [] as backup (backup.name)}
      <li class="row">
        <span class="time">{timeOf(backup)}</span>
        <span class="grow muted">{REASONS[backup.reason]}</span>
        <span class="muted">{Math.ceil(backup.bytes / 1024).toLocaleString('en')} kB</span>
        <button disabled={isBusy} onclick={() => saveCopy(backup)}>Save a copy</button>
        <button
          disabled={isBusy}
          onclick={() => (chosen = { label: `the backup of ${timeOf(backup)}`, source: { name: backup.name } })}
        >
          Restore
        </button>
      </li>
    {:else}
      <li class="muted">There are no backups yet.</li>
    {/each}
  </ul>
</Modal>

<style>
  ul {
    max-height: 320px;
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }
  li {
    padding: 4px 2px;
    border-top: 1px solid var(--line);
  }
  .time {
    width: 190px;
  }
  .path {
    overflow-wrap: anywhere;
  }
</style>
