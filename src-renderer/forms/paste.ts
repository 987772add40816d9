// Pasting a block of cells into a table of inputs, from the cell that has the focus.
import { flushSync } from 'svelte';
import { counted } from '../../src-core/domain/words.ts';
import { session } from '../state/session.svelte.ts';
import { undoable } from '../state/undo.svelte.ts';
import { cellsIn } from './pasted-cells.ts';

/** `write` is given the cells and where they start in the table's body. It returns false if they do not fit. */
export function paste(
  event: ClipboardEvent,
  write: (cells: string[][], row: number, column: number, body: HTMLTableSectionElement) => boolean,
): void {
  const cell = (event.target as HTMLElement).closest('td');
  const body = cell?.closest('tbody');
  const cells = cellsIn(event.clipboardData?.getData('text/plain') ?? '');
  if (!cell || !body || !cells) return;
  event.preventDefault();
  event.stopPropagation();
  const { sectionRowIndex } = cell.parentElement as HTMLTableRowElement;
  undoable(`Pasted ${counted(cells.length, 'row')}.`, () => {
    if (!write(cells, sectionRowIndex, cell.cellIndex, body))
      session.notify('Not pasted: the cells do not fit the table from here.', 'warn');
  });
}

/** Types each cell into the text box that lies under it. `grow` makes the table at least so many rows long. */
export function pasteOver(event: ClipboardEvent, grow?: (rows: number) => void): void {
  paste(event, (cells, top, left, body) => {
    const boxAt = (row: number, column: number): HTMLInputElement | null | undefined =>
      body.rows[row]?.cells[left + column]?.querySelector('input');
    if (cells.some((row, i) => row.some((text, j) => text && !boxAt(grow ? top : top + i, j)))) return false;
    if (grow) flushSync(() => grow(top + cells.length));
    cells.forEach((row, i) =>
      row.forEach((text, j) => {
        const box = boxAt(top + i, j);
        if (box) Object.assign(box, { value: text }).dispatchEvent(new Event('input', { bubbles: true }));
      }),
    );
    return true;
  });
}
