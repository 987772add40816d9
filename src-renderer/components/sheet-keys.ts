// Where each key takes the cursor in a sheet.
import type { Cursor, SheetContent } from './sheet.ts';

type Key = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey'>;

const PAGE = 15;

/** Nothing if the key does not move it, or there is nowhere to go. Tab goes on to the next row, and passes buttons by. */
export function cursorAfter(
  from: Cursor,
  { key, shiftKey, ctrlKey, metaKey }: Key,
  content: SheetContent,
): Cursor | undefined {
  const { rowCount, columns, cellAt } = content;
  const nearest = (step: (cursor: Cursor) => Cursor, start = step(from)): Cursor | undefined => {
    for (let at = start; at.place >= 0 && at.place < rowCount && at.column in columns; at = step(at)) {
      const { tag } = cellAt(at.place, at.column);
      if (key === 'Tab' ? tag === 'input' : tag) return at;
    }
    return undefined;
  };
  const down = (by: number) => (at: Cursor) => ({ ...at, place: at.place + by });
  const across = (by: number) => (at: Cursor) => ({ ...at, column: at.column + by });
  const leap = (by: number): Cursor | undefined =>
    nearest(down(-Math.sign(by)), { ...from, place: Math.max(0, Math.min(rowCount - 1, from.place + by)) });
  const way = key === 'ArrowUp' || key === 'ArrowLeft' || key === 'PageUp' || shiftKey ? -1 : 1;
  if (key === 'Tab')
    return nearest(({ place, column }) => {
      const next = place * columns.length + column + way;
      return { place: Math.floor(next / columns.length), column: next % columns.length };
    });
  if (key === 'Enter') return nearest(down(way));
  if (shiftKey) return undefined;
  if (key === 'PageUp' || key === 'PageDown') return leap(way * PAGE);
  if (key === 'ArrowUp' || key === 'ArrowDown') return ctrlKey || metaKey ? leap(way * rowCount) : nearest(down(way));
  return key === 'ArrowLeft' || key === 'ArrowRight' ? nearest(across(way)) : undefined;
}
