// The field being typed in. Some fields, such as a grid's cells, take their text only when they are left.

let unfinished: EventTarget | null = null;
addEventListener('input', ({ target }) => target === document.activeElement && (unfinished = target), true);
addEventListener('change', ({ target }) => target === unfinished && (unfinished = null), true);

/** A sheet's cell counts only while it holds text that it has not taken: the rest of its past is in the one undo stack. */
export function isInTextField(): boolean {
  if (document.activeElement?.closest('.typed-sheet') && document.activeElement !== unfinished) return false;
  return document.activeElement?.matches('textarea, input:not([type]), [type="text"], [type="search"]') ?? false;
}

/** Has the field take its text now, and keeps the caret in it. */
export function finishTyping(): void {
  const field = unfinished;
  unfinished = null;
  if (!(field instanceof HTMLElement) || field !== document.activeElement) return;
  field.blur();
  field.focus({ preventScroll: true });
}
