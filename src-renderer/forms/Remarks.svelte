<script lang="ts">
  import Note from '../components/Note.svelte';
  import { remarksIn, sentenceOf, type CheckedForm } from './remarks.ts';

  const { reading, section, except }: { reading: CheckedForm; section: string; except?: string } = $props();
</script>

{#each remarksIn(reading, section, except).slice(0, 4) as remark, i (i)}
  <Note tone={remark.isQuestion ? 'warn' : 'bad'}>{sentenceOf(reading, remark)}</Note>
{/each}
