// The field being typed in. Some fields, such as a grid's cells, take their text only when they are left.

let unfinished: EventTarget | null = null;
addEventListener('input', ({ target }) => target === document.activeElement && (unfinished = target), true);
addEventListener('change', ({ target }) => target === unfinished && (unfinished = null), true);

export function isInTextField(): boolean {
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
