<!-- Offers a screen's result for saving, by this button, the menu or Ctrl+S. -->
<script lang="ts">
  import Save from '@lucide/svelte/icons/save';
  import type { RunKind } from '../../src-core/runs/kinds.ts';
  import { session, type Savable } from '../state/session.svelte.ts';

  interface Props {
    kind: RunKind;
    name?: string;
    task: { answer?: { input: object; output: object }; isStale: boolean };
  }

  const { kind, name, task }: Props = $props();
  const run: Savable | undefined = $derived(
    task.answer && !task.isStale
      ? { kind, name, request: { ...task.answer.input }, result: { ...task.answer.output } }
      : undefined,
  );
  $effect(() => {
    session.savable = run;
    return () => (session.savable = undefined);
  });
</script>

<button class="primary" disabled={!run} title="Ctrl+S" onclick={() => session.save()}>
  <Save size={14} /> Save run
</button>
