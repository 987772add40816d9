<script lang="ts">
  import Note from '../components/Note.svelte';
  import { remarksIn, sentenceOf } from './remarks.ts';

  const { section }: { section: string } = $props();
</script>

{#each remarksIn(section).slice(0, 4) as remark, i (i)}
  <Note tone={remark.isQuestion ? 'warn' : 'bad'}>{sentenceOf(remark)}</Note>
{/each}
