<!-- Offers a screen's result for saving, by this button, the menu or Ctrl+S. -->
<script lang="ts" module>
  import { withScreen } from '../state/on-screen.ts';
  import { session, type Savable } from '../state/session.svelte.ts';

  /** Gives the result on screen, if it belongs to the inputs on screen. */
  let offered: (() => Savable | undefined) | undefined;

  export function saveRun(): void {
    const offer = offered;
    if (session.saving) return;
    if (!offer) return session.notify('There is no result here to save as a run.', 'warn');
    void withScreen(
      () => (session.saving ??= offer()),
      () => offer !== offered || !offer(),
    );
  }
</script>

<script lang="ts">
  import Save from '@lucide/svelte/icons/save';
  import type { RunKind } from '../../src-core/runs/kinds.ts';
  import { activity } from '../state/activity.svelte.ts';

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
    const offer = (offered = () => run);
    return () => void (offered === offer && (offered = undefined));
  });
</script>

<!-- Pressing it leaves the cell being typed in, which starts a new valuation. The press must still count. -->
<button class="primary" disabled={!run && !activity.result} title="Ctrl+S" onclick={saveRun}>
  <Save size={14} /> Save run
</button>
