// A sheet of cells to type in. Tabulator lays out the columns and keeps only the rows in view in the page. Its rows hold
// just their places, and are painted from the content, so a new value never disturbs the cell that is being typed in.
import 'tabulator-tables/dist/css/tabulator.min.css';
import './sheet.css';
import { FormatModule, ResizeColumnsModule, Tabulator, type RowComponent } from 'tabulator-tables';
import { finishTyping } from '../state/typing.ts';

Tabulator.registerModule([FormatModule, ResizeColumnsModule]);

export interface SheetColumn {
  key: string;
  title: string;
  width: number;
  isNumber?: boolean;
  /** Left out of a column that cannot be sorted. */
  sort?: 'none' | 'ascending' | 'descending';
}

export interface SheetCell {
  text: string;
  tag?: 'input' | 'button';
  attributes?: Record<string, string | undefined>;
}

export interface SheetContent {
  columns: SheetColumn[];
  rowCount: number;
  isTotal: (place: number) => boolean;
  cellAt: (place: number, column: number) => SheetCell;
}

export interface Cursor {
  place: number;
  column: number;
}

const ROW_HEIGHT = 24;
/** Drawn above and below the view, which also lets the sheet grow while it is typed in. */
const SPARE_HEIGHT = 20 * ROW_HEIGHT;
const ATTRIBUTES = ['aria-label', 'aria-invalid', 'title', 'list', 'readonly', 'class', 'data-trade', 'data-key'];

function setAttribute(element: Element, name: string, value: string | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

function paintCell(cell: HTMLElement, { text, tag, attributes = {} }: SheetCell): void {
  if (cell.firstElementChild?.localName !== (tag ?? 'span')) {
    const made = document.createElement(tag ?? 'span');
    if (tag) Object.assign(made, { tabIndex: -1, autocomplete: 'off', spellcheck: false });
    cell.replaceChildren(made);
  }
  const inner = cell.firstElementChild as HTMLElement;
  for (const name of ATTRIBUTES) setAttribute(inner, name, attributes[name]);
  if (!(inner instanceof HTMLInputElement)) inner.textContent = text;
  // The default value is the text as it is held. What is typed over it stays until that changes.
  else if (inner.defaultValue !== text || inner !== document.activeElement) inner.value = inner.defaultValue = text;
}

export class Sheet {
  readonly #table: Tabulator;
  readonly #isBuilt: Promise<void>;
  readonly #onsort: (key: string) => void;
  /** What each row in the page was last painted from. */
  readonly #painted = new WeakMap<Element, SheetContent>();
  /** A redraw takes every row out of the page, and the cursor with it. */
  readonly #resizing = new ResizeObserver(() => this.cursorOf(document.activeElement) ?? this.#table.redraw());
  #rows: RowComponent[] = [];
  #shape = { columns: '', rowCount: -1 };
  #latest?: SheetContent;
  content?: SheetContent;

  constructor(element: HTMLElement, onsort: (key: string) => void) {
    this.#onsort = onsort;
    this.#table = new Tabulator(element, {
      height: '100%',
      rowHeight: ROW_HEIGHT,
      index: 'place',
      renderVerticalBuffer: SPARE_HEIGHT,
      columns: [],
      rowFormatter: (row) => this.#paintRow(row),
    });
    this.#isBuilt = new Promise((resolve) => this.#table.on('tableBuilt', resolve));
    void this.#isBuilt.then(() => {
      // Tabulator's own roles leave a focusable box between the grid and its rows.
      element.removeAttribute('aria-owns');
      element.querySelector('.tabulator-table')?.removeAttribute('role');
      this.body?.setAttribute('role', 'rowgroup');
      this.#resizing.observe(element);
    });
    this.#table.on('scrollVertical', () => this.#paint());
    this.#table.on('renderComplete', () => this.#paint());
  }

  get body(): HTMLElement | null {
    return this.#table.element.querySelector('.tabulator-tableholder');
  }

  cursorOf(target: EventTarget | null): Cursor | undefined {
    const cell = target instanceof Element ? target.closest('.tabulator-cell') : null;
    const row = cell?.parentElement;
    if (!cell || !row || !this.#table.element.contains(row)) return undefined;
    return { place: Number(row.dataset.place), column: [...row.querySelectorAll('.tabulator-cell')].indexOf(cell) };
  }

  async show(content: SheetContent): Promise<void> {
    this.#latest = content;
    await this.#isBuilt;
    const shape = {
      columns: JSON.stringify(content.columns.map(({ key, title }) => [key, title])),
      rowCount: content.rowCount,
    };
    const isReshaped = shape.columns !== this.#shape.columns || shape.rowCount !== this.#shape.rowCount;
    if (isReshaped) finishTyping();
    if (content !== this.#latest) return;
    const cursor = this.cursorOf(document.activeElement);
    const key = cursor && this.content?.columns[cursor.column].key;
    const before = this.#shape;
    [this.content, this.#shape] = [content, shape];
    if (shape.columns !== before.columns) this.#setColumns(content.columns);
    if (shape.rowCount !== before.rowCount) {
      const places = Array.from({ length: content.rowCount }, (_, place) => ({ place }));
      await (content.rowCount > before.rowCount / 2 ? this.#table.replaceData(places) : this.#table.setData(places));
      this.#rows = this.#table.getRows();
    }
    this.#table
      .getColumns()
      .forEach((column, j) => setAttribute(column.getElement(), 'aria-sort', content.columns[j]?.sort));
    this.#paint();
    if (isReshaped && cursor && !this.cursorOf(document.activeElement))
      await this.focus({
        place: Math.min(cursor.place, content.rowCount - 1),
        column: content.columns.findIndex((one) => one.key === key),
      });
  }

  /** With all of its text selected, so that typing replaces it. */
  async focus({ place, column }: Cursor): Promise<void> {
    const row = this.#rows[place] as RowComponent | undefined;
    if (!row) return;
    if (!row.getElement().isConnected) await this.#table.scrollToRow(row, 'center', true);
    this.#paint();
    const inner = row.getCells()[column]?.getElement().firstElementChild;
    if (!(inner instanceof HTMLElement)) return;
    inner.focus({ preventScroll: true });
    inner.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (inner instanceof HTMLInputElement) inner.select();
  }

  destroy(): void {
    this.#latest = undefined;
    void this.#isBuilt.then(() => {
      this.#resizing.disconnect();
      this.#table.destroy();
    });
  }

  #setColumns(columns: SheetColumn[]): void {
    const heading = ({ key, title, sort }: SheetColumn): HTMLElement =>
      sort
        ? Object.assign(document.createElement('button'), {
            textContent: title,
            ariaLabel: `Sort by ${title}`,
            onclick: () => this.#onsort(key),
          })
        : Object.assign(document.createElement('span'), { textContent: title, className: 'unseen' });
    this.#table.setColumns(
      columns.map((column) => ({
        title: ' ',
        width: column.width,
        minWidth: 24,
        resizable: 'header',
        cssClass: column.isNumber ? 'number' : undefined,
        formatter: () => '',
        titleFormatter: () => heading(column),
      })),
    );
  }

  #paintRow(row: RowComponent): void {
    const [{ content }, { place }, element] = [this, row.getData(), row.getElement()];
    if (!content || place >= content.rowCount) return;
    element.dataset.place = place;
    element.classList.toggle('total', content.isTotal(place));
    row
      .getCells()
      .forEach((cell, j) => j < content.columns.length && paintCell(cell.getElement(), content.cellAt(place, j)));
    this.#painted.set(element, content);
  }

  #paint(): void {
    for (const element of this.#table.element.querySelectorAll<HTMLElement>('.tabulator-row')) {
      const row = this.#rows[Number(element.dataset.place)];
      if (row && this.#painted.get(element) !== this.content) this.#paintRow(row);
    }
  }
}
