<!-- Names, stores and opens a book, a market or a set of scenarios. Whatever it replaces can be brought back. -->
<script lang="ts" generics="Content">
  import Save from '@lucide/svelte/icons/save';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { isFailure, type Failure } from '../../src-core/domain/failure.ts';
  import type { DocumentKind } from '../../src-main/store/documents.ts';
  import Fault from './Fault.svelte';
  import { call } from '../state/client.ts';
  import { withScreen } from '../state/on-screen.ts';
  import { session } from '../state/session.svelte.ts';
  import { Task } from '../state/task.svelte.ts';
  import { onStoreUndo, undoable, undoableInStore } from '../state/undo.svelte.ts';
  import { faultText } from '../trade/input-names.ts';

  interface Props {
    kind: DocumentKind;
    title: string;
    /** Undefined while an input is at fault. */
    content: Content | undefined;
    onload: (content: Content) => void;
  }

  let { kind, title = $bindable(), content, onload }: Props = $props();
  const list = new Task('documents.list');
  list.follow(() => ({ kind }), 0);
  onStoreUndo(() => list.retry());
  const stored = $derived(list.answer?.output ?? []);
  const name = $derived(title.trim());
  let fault = $state('');

  /** Puts other content on screen, from the shelf or from a file. */
  export function replace(next: Content, nextName: string): void {
    undoable(`Opened ${nextName} in place of ${name || `the ${kind}`}.`, () => {
      onload(next);
      title = nextName;
    });
    fault = '';
  }

  export function complain(text: string): void {
    fault = text;
  }

  async function open({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    const chosen = select.value;
    select.value = '';
    const answer = await call('documents.get', { kind, name: chosen });
    if (isFailure(answer)) fault = answer.error.message;
    else replace(answer.content as Content, chosen);
  }

  function storeFault(error: Failure['error'], next: unknown): string {
    const [field, message] = [error.field, error.message].map((text) => text.replace(/^content\b/, kind));
    return faultText({ ...error, field, message }, { [kind]: next });
  }

  /** With no content, deletes. */
  async function store(under: string, next: unknown): Promise<void> {
    const target = { kind, name: under };
    const put = (what: unknown): Promise<{ previous?: unknown } | Failure> =>
      what ? call('documents.save', { ...target, content: what }) : call('documents.delete', target);
    const answer = await put(next);
    fault = isFailure(answer) ? storeFault(answer.error, next) : '';
    if (isFailure(answer)) return;
    if (answer.previous)
      undoableInStore(`${next ? 'Replaced' : 'Deleted'} the stored ${under}.`, {
        undo: () => put(answer.previous),
        redo: () => put(next),
      });
    if (next) session.notify(`Stored ${under}.`);
    list.retry();
  }
</script>

<div class="row shelf">
  <input class="grow" aria-label="Name of the {kind}" maxlength="200" bind:value={title} />
  <select aria-label="Open a stored {kind}" disabled={stored.length === 0} onchange={open}>
    <option value="">Stored…</option>
    {#each stored as other (other)}<option>{other}</option>{/each}
  </select>
  <button
    aria-label="Store the {kind}"
    disabled={!name || content === undefined}
    onclick={() => withScreen(() => content && store(name, $state.snapshot(content)))}
  >
    <Save size={14} /> Store
  </button>
  <button
    class="quiet"
    aria-label="Delete the stored {kind}"
    disabled={!stored.includes(name)}
    onclick={() => store(name, undefined)}
  >
    <Trash size={14} />
  </button>
</div>
<Fault bind:text={fault} />

<style>
  .shelf {
    gap: 5px;
  }
  select {
    width: 76px;
  }
</style>
