<!-- Why something that the user tried did not work. It stays until it is dismissed. -->
<script lang="ts">
  import Note from './Note.svelte';

  let { text = $bindable() }: { text: string } = $props();
</script>

{#if text}<Note tone="bad" ondismiss={() => (text = '')}><span class="grow">{text}</span></Note>{/if}
