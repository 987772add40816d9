// What each cell of the grid shows.
import { decimalsFor, formatMoney, moneyText } from '../../../../src-core/analysis/money.ts';
import { isFailure } from '../../../../src-core/domain/failure.ts';
import type { PositionValue } from '../../../../src-core/risk/answers.ts';
import { NUMBER_COLUMNS, type AnyRow, type BookColumn } from '../../../../src-core/risk/columns.ts';
import { cellsOf } from '../../../../src-core/risk/row-cells.ts';
import type { SheetCell, SheetColumn, SheetContent } from '../../../components/sheet.ts';
import { subtotalOf, type Arrangement, type Line, type Subtotal } from './arrangement.ts';
import { cellIn, figureIn, labelIn, titleOf, widthOf } from './grid-columns.ts';
import { FIGURES, type Figure, type Figures } from './trade-figures.ts';
import { isTypable } from './typed-cells.ts';

export interface Grid {
  book: AnyRow[];
  lines: Line[];
  /** Of the figures, and then of the columns that are typed in. */
  keys: string[];
  sort: Arrangement['sort'];
  positions: (PositionValue | undefined)[];
  figures: Figures[];
  isStale: boolean;
  /** The columns that have a list of choices, `book-<column>`. */
  listed: string[];
}

const WHOLE_CONTRACT = 'This row holds a whole contract. Open it in Price to see or change it';

export function contentOf({ book, lines, keys, sort, positions, figures, isStale, listed }: Grid): SheetContent {
  const decimals = new Map(
    Object.keys(FIGURES).map((key) => [key, decimalsFor(figures.map((one) => one[key as Figure]))]),
  );
  const hasTotals = typeof lines[0] === 'object';
  const columns: SheetColumn[] = [
    ...(hasTotals ? [{ key: 'group', title: 'Group', width: 130 }] : []),
    { key: 'remove', title: 'Remove', width: 24 },
    { key: 'open', title: 'Open', width: 42 },
    ...keys.map((key): SheetColumn => ({
      key,
      title: titleOf(key),
      width: widthOf(key),
      isNumber: figureIn(key) !== undefined || NUMBER_COLUMNS.includes(key as BookColumn),
      sort: sort?.key !== key ? 'none' : sort.isDescending ? 'descending' : 'ascending',
    })),
  ];
  const amount = (figure: Figure, size: number | undefined, title?: string, mark = ''): SheetCell => ({
    text: size === undefined ? '' : formatMoney(size, decimals.get(figure)) + mark,
    attributes: { title, class: isStale ? 'stale' : undefined },
  });

  function ofSubtotal(line: Subtotal, key: string): SheetCell {
    const figure = figureIn(key);
    if (key === 'group') return { text: `${line.name} (${line.members.length})`, attributes: { title: line.name } };
    if (!figure) return { text: '' };
    const { sum, isComplete } = subtotalOf(line, figure, figures);
    return isComplete ? amount(figure, sum) : amount(figure, sum, 'Incomplete: some trades have no figure', '*');
  }

  function ofTrade(i: number, key: string): SheetCell {
    const [row, position, figure] = [book[i], positions[i], figureIn(key)];
    const fault = isFailure(position) ? position.error : undefined;
    const own = { 'data-trade': String(i), 'data-key': key };
    if (key === 'group' || (key === 'open' && cellsOf(row).type === 'holding')) return { text: '' };
    if (key === 'remove')
      return { text: '×', tag: 'button', attributes: { ...own, 'aria-label': `Remove row ${i + 1}` } };
    if (key === 'open')
      return { text: 'Price', tag: 'button', attributes: { ...own, 'aria-label': `Open row ${i + 1} in Price` } };
    if (figure === 'value' && position) {
      if (isFailure(position)) return { text: 'failed', attributes: { class: 'bad', title: fault?.message } };
      if (position.isExpired) return { text: 'expired' };
      return amount(figure, position.value, moneyText(position.value, '', position.errorEstimate));
    }
    if (figure) return amount(figure, figures[i]?.[figure]);
    const [isAtFault, isFixed] = [fault?.field.endsWith(`.${key}`), !isTypable(row, key)];
    const list = key.replace(/^(underlying)\d+/, '$1');
    return {
      text: String(cellIn(row, key)),
      tag: 'input',
      attributes: {
        ...own,
        'aria-label': `${labelIn(key) ?? key}, row ${i + 1}`,
        'aria-invalid': isAtFault ? 'true' : undefined,
        title: isAtFault ? fault?.message : isFixed ? WHOLE_CONTRACT : undefined,
        list: listed.includes(list) ? `book-${list}` : undefined,
        ...(isFixed && { readonly: '', class: 'muted' }),
      },
    };
  }

  return {
    columns,
    rowCount: lines.length,
    isTotal: (place) => typeof lines[place] === 'object',
    cellAt: (place, column) => {
      const [line, { key }] = [lines[place], columns[column]];
      return typeof line === 'object' ? ofSubtotal(line, key) : ofTrade(line, key);
    },
  };
}
