<!-- The three ways to bring in a table: a dialog, a drop anywhere on the window, and a paste from a spreadsheet. -->
<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import type { Snippet } from 'svelte';
  import { toFailure } from '../../src-core/domain/failure.ts';
  import { TABLE_LIMITS } from '../../src-core/tables/limits.ts';
  import { sourceOf, type Source } from '../../src-core/tables/source.ts';
  import Fault from '../components/Fault.svelte';
  import { readBytes } from '../components/read-file.ts';
  import { PASTED } from './pasted-table.ts';

  interface Props {
    onsource: (source: Source) => void;
    multiple?: boolean;
    /** Whether it is the dialog's own. While a dialog is open, no other takes anything. */
    isInDialog?: boolean;
    /** More buttons. */
    children?: Snippet;
  }

  const { onsource, multiple = false, isInDialog = false, children }: Props = $props();
  let picker = $state<HTMLInputElement>();
  let isOver = $state(false);
  let fault = $state('');

  async function take(files: File[]): Promise<void> {
    fault = '';
    for (const file of multiple ? files : files.slice(0, 1)) {
      try {
        onsource(sourceOf(file.name, await readBytes(file, TABLE_LIMITS.fileBytes)));
      } catch (cause) {
        fault = toFailure(cause).error.message;
      }
    }
  }

  const isCovered = (): boolean => !isInDialog && document.querySelector('dialog[open]') !== null;

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    void take([...(input.files ?? [])]);
    input.value = '';
  }

  function ondragover(event: DragEvent): void {
    isOver = event.dataTransfer?.types.includes('Files') ?? false;
    if (isOver) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    isOver = false;
    if (!isCovered()) void take([...event.dataTransfer.files]);
  }

  /** Excel puts a picture of the cells on the clipboard too, so text comes first. One line is left to the focused field. */
  function onpaste(event: ClipboardEvent): void {
    if (isCovered()) return;
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const isTable =
      /[\r\n]/.test(text.trim()) || (isInDialog && text !== '' && !(event.target instanceof HTMLInputElement));
    const files = isTable ? [new File([text], PASTED)] : text ? [] : [...(event.clipboardData?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void take(files);
  }
</script>

<svelte:window {ondragover} {ondrop} {onpaste} ondragleave={() => (isOver = false)} />

<div class="zone stack" class:over={isOver}>
  <div class="row">
    <button onclick={() => picker?.click()}><FolderOpen size={14} /> Open {multiple ? 'files' : 'a file'}…</button>
    {@render children?.()}
  </div>
  <span class="muted small">Or drop CSV, text or XLSX here, or paste cells from a spreadsheet.</span>
  <input bind:this={picker} type="file" hidden {multiple} {onchange} />
</div>
<Fault bind:text={fault} />

<style>
  .zone {
    align-items: center;
    gap: 4px;
    padding: 8px;
    border: 1px dashed var(--edge);
    border-radius: 6px;
  }
  .over {
    border-color: var(--accent);
    background: var(--tint);
  }
</style>
