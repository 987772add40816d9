<!-- A sheet, worked by keyboard as a spreadsheet is. It is one stop for Tab, and Escape leaves its cells. -->
<script lang="ts">
  import { finishTyping } from '../state/typing.ts';
  import { cursorAfter } from './sheet-keys.ts';
  import { Sheet, type Cursor, type SheetContent } from './sheet.ts';

  interface Props {
    label: string;
    content: SheetContent;
    hasFocus: boolean;
    onsort: (key: string) => void;
    /** These two are given a cell's input or button. */
    onenter: (input: HTMLInputElement) => void;
    onpress: (button: HTMLButtonElement) => void;
    /** Returns whether it has taken the text. */
    onpastetext: (text: string, at: Cursor) => boolean;
  }

  let { label, content, hasFocus = $bindable(), onsort, onenter, onpress, onpastetext }: Props = $props();
  let sheet = $state.raw<Sheet>();
  let last: Cursor = { place: 0, column: 0 };
  $effect(() => void sheet?.show(content));

  export async function focus(cursor: Cursor): Promise<void> {
    await sheet?.show(content);
    await sheet?.focus(cursor);
  }

  export function scrollToTop(): void {
    sheet?.body?.scrollTo({ top: 0 });
  }

  function build(element: HTMLElement): () => void {
    const built = (sheet = new Sheet(element, (key) => onsort(key)));
    return () => built.destroy();
  }

  /** Left and Right move the caret through a text that is being edited. */
  function isCaretKey({ selectionStart: from, selectionEnd: to, value }: HTMLInputElement, key: string): boolean {
    const isWhole = from === 0 && to === value.length;
    return !isWhole && ((key === 'ArrowLeft' && to !== 0) || (key === 'ArrowRight' && from !== value.length));
  }

  async function onkeydown(event: KeyboardEvent): Promise<void> {
    const { target, key } = event;
    const input = target instanceof HTMLInputElement ? target : undefined;
    const cursor = sheet?.cursorOf(target);
    if (target === sheet?.body && /^(Arrow|Enter)/.test(key)) {
      event.preventDefault();
      const isThere = last.place < content.rowCount && last.column in content.columns;
      const to = isThere && content.cellAt(last.place, last.column).tag ? last : undefined;
      const first = { key: 'Tab', shiftKey: false, ctrlKey: false, metaKey: false };
      return sheet?.focus(to ?? cursorAfter({ place: 0, column: 0 }, first, content) ?? last);
    }
    if (!cursor || event.altKey || event.isComposing || (input ? isCaretKey(input, key) : key === 'Enter')) return;
    if (key === 'F2') return input?.setSelectionRange(input.value.length, input.value.length);
    if (key === 'Escape') {
      if (!input || input.value === input.defaultValue) return sheet?.body?.focus();
      input.value = input.defaultValue;
      return input.select();
    }
    const next = cursorAfter(cursor, event, content);
    if (next || key === 'Enter' || /^Arrow(Up|Down)/.test(key)) event.preventDefault();
    if (next) await sheet?.focus(next);
    else if (key === 'Enter') finishTyping();
  }

  function onpaste(event: ClipboardEvent): void {
    const cursor = sheet?.cursorOf(event.target);
    if (!cursor || !onpastetext(event.clipboardData?.getData('text/plain') ?? '', cursor)) return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** Later, since a cell that leaves the page loses the focus while the screen is being drawn. */
  function noteFocus(): void {
    setTimeout(() => {
      const cursor = sheet?.cursorOf(document.activeElement);
      [last, hasFocus] = [cursor ?? last, cursor !== undefined];
    });
  }
</script>

<!-- A cell that scrolls out of view leaves the page, and its text would go with it. -->
<div
  role="presentation"
  class="frame"
  {onkeydown}
  {onpaste}
  onfocusin={noteFocus}
  onfocusout={noteFocus}
  onscrollcapture={finishTyping}
  onchange={({ target }) => target instanceof HTMLInputElement && onenter(target)}
  onclick={({ target }) => target instanceof HTMLButtonElement && sheet?.cursorOf(target) && onpress(target)}
>
  <div class="typed-sheet"><div role="grid" aria-label={label} {@attach build}></div></div>
</div>

<style>
  .frame {
    position: relative;
    flex: 1 1 0;
    min-height: 200px;
  }
  .typed-sheet {
    position: absolute;
    inset: 0;
  }
</style>
