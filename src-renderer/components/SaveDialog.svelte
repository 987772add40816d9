<script lang="ts">
  import { isFailure } from '../../src-core/domain/failure.ts';
  import { call } from '../state/client.ts';
  import { calibrationsIn } from '../state/provenance.ts';
  import { session, type Savable } from '../state/session.svelte.ts';
  import { downloadBase64 } from './export.ts';
  import Labelled from './Labelled.svelte';
  import Modal from './Modal.svelte';
  import Note from './Note.svelte';

  const { run }: { run: Savable } = $props();
  let name = $state('');
  let note = $state('');
  let tags = $state('');
  let fault = $state('');
  let isSaving = $state(false);

  const described = $derived({ ...run, name: name || run.name, note, tags: tags.split(',') });

  async function exportInstead(format: 'xlsx' | 'json'): Promise<void> {
    const file = await call('runs.exportUnsaved', { ...described, format });
    if (isFailure(file)) fault = file.error.message;
    else downloadBase64(described.name ?? 'run', format, file.base64);
  }

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    isSaving = true;
    const saved = await call('runs.save', { ...described, calibrations: calibrationsIn(run.request) });
    isSaving = false;
    if (isFailure(saved)) fault = saved.error.message;
    else {
      session.saving = undefined;
      session.notify(`Saved as run ${saved.id}.`);
    }
  }
</script>

<Modal title="Save this run" width={440} onclose={() => (session.saving = undefined)}>
  <form class="stack" onsubmit={save}>
    <Labelled label="Name"><input bind:value={name} placeholder={run.name} maxlength="200" /></Labelled>
    <Labelled label="Note"><textarea bind:value={note} rows="3" maxlength="20000"></textarea></Labelled>
    <Labelled label="Tags, with commas between"><input bind:value={tags} /></Labelled>
    {#if fault}
      <Note tone="bad">{fault}</Note>
      <div class="row">
        <span class="grow muted small">The result is still here. History can import the run file later.</span>
        <button type="button" onclick={() => exportInstead('xlsx')}>Export XLSX</button>
        <button type="button" onclick={() => exportInstead('json')}>Export run file</button>
      </div>
    {/if}
    <div class="row">
      <span class="grow muted small">The inputs and the whole result go into History.</span>
      <button class="primary" disabled={isSaving}>Save</button>
    </div>
  </form>
</Modal>
