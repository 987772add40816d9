<!-- Names, stores and opens a book, a market or a set of scenarios. Whatever it replaces can be brought back. -->
<script lang="ts" generics="Content">
  import Save from '@lucide/svelte/icons/save';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { DocumentKind } from '../../../src-main/store/documents.ts';
  import Note from '../../components/Note.svelte';
  import { call } from '../../state/client.ts';
  import { session } from '../../state/session.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { bookState } from './book-state.svelte.ts';

  interface Props {
    kind: DocumentKind;
    /** Undefined while an input is at fault. */
    content: Content | undefined;
    onload: (content: Content) => void;
  }

  const { kind, content, onload }: Props = $props();
  const list = new Task('documents.list');
  list.follow(() => ({ kind }), 0);
  const stored = $derived(list.answer?.output ?? []);
  const name = $derived(bookState.names[kind].trim());
  let fault = $state('');
  let last = $state.raw<{ text: string; undo: () => unknown }>();

  /** Puts other content on screen, from the shelf or from a file. */
  export function replace(next: Content, nextName: string): void {
    const [before, beforeName] = [
      content === undefined ? undefined : (JSON.parse(JSON.stringify(content)) as Content),
      name,
    ];
    const show = (shown: Content, shownName: string): void => {
      onload(shown);
      bookState.names[kind] = shownName;
    };
    show(next, nextName);
    fault = '';
    last = (before && { text: `In place of ${beforeName}.`, undo: () => show(before, beforeName) }) || undefined;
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

  async function store(under: string, next: unknown): Promise<void> {
    const answer = await (next === undefined
      ? call('documents.delete', { kind, name: under })
      : call('documents.save', { kind, name: under, content: next }));
    fault = isFailure(answer) ? answer.error.message : '';
    if (isFailure(answer)) return;
    const text = `${next === undefined ? 'Deleted' : 'Replaced'} the stored ${under}.`;
    last = answer.previous ? { text, undo: () => store(under, answer.previous) } : undefined;
    if (next !== undefined) session.notify(`Stored ${under}.`);
    list.retry();
  }

  async function undo(): Promise<void> {
    await last?.undo();
    last = undefined;
  }
</script>

<div class="row shelf">
  <input class="grow" aria-label="Name of the {kind}" maxlength="200" bind:value={bookState.names[kind]} />
  <select aria-label="Open a stored {kind}" disabled={stored.length === 0} onchange={open}>
    <option value="">Stored…</option>
    {#each stored as other (other)}<option>{other}</option>{/each}
  </select>
  <button aria-label="Store the {kind}" disabled={!name || content === undefined} onclick={() => store(name, content)}>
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
{#if fault}<Note tone="bad">{fault}</Note>{/if}
{#if last}
  <div class="row muted small">
    <span class="grow">{last.text}</span><button class="quiet" onclick={undo}>Undo</button>
  </div>
{/if}

<style>
  .shelf {
    gap: 5px;
  }
  select {
    width: 76px;
  }
</style>
