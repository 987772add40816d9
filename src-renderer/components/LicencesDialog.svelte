<script lang="ts">
  import { session } from '../state/session.svelte.ts';
  import Modal from './Modal.svelte';

  const notices = fetch('third-party-notices.txt').then((response) => response.text());
</script>

<Modal title="Third-party licences" width={720} onclose={() => (session.dialog = undefined)}>
  {#await notices then text}
    <textarea readonly aria-label="The licences" rows="26" value={text}></textarea>
  {:catch}
    <p>The notices could not be read.</p>
  {/await}
</Modal>
