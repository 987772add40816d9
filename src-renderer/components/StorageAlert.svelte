<!-- Says so when nothing can be saved, or when a damaged database was set aside, and offers a restore. -->
<script lang="ts">
  import { call } from '../state/client.ts';
  import { session } from '../state/session.svelte.ts';
  import Note from './Note.svelte';

  async function carryOn(): Promise<void> {
    await call('backups.dismissDamage', {});
    await session.checkStorage();
  }
</script>

{#if session.storage?.fault}
  <Note tone="bad">
    <span class="grow">{session.storage.fault} You can still price, and export what you see.</span>
    <button onclick={() => session.checkStorage()}>Try again</button>
  </Note>
{:else if session.storage?.damaged}
  <Note tone="bad">
    <span class="grow">
      The database was damaged, and an empty one has taken its place. The damaged file is kept as
      {session.storage.damaged.file}.
    </span>
    <button onclick={() => (session.dialog = 'backups')}>Restore a backup…</button>
    <button onclick={carryOn}>Go on without</button>
  </Note>
{/if}
