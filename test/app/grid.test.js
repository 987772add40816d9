import { expect, test } from 'vitest';
import { readBook, sourceOf } from '../../src-core/index.ts';
import { cursorAfter } from '../../src-renderer/components/sheet-keys.ts';
import { tableIn } from '../../src-renderer/forms/pasted-cells.ts';
import { linesOf } from '../../src-renderer/views/book/grid/arrangement.ts';
import { cellIn, typedColumns } from '../../src-renderer/views/book/grid/grid-columns.ts';
import { headerIn, withPasted } from '../../src-renderer/views/book/grid/grid-paste.ts';
import { withCell } from '../../src-renderer/views/book/grid/typed-cells.ts';
import { DESK, EVE } from '../support/note-desk.js';

const { shown: columns } = typedColumns(DESK, [], false);

function paste(text, column, trades, book = DESK) {
  const [cells, target] = [tableIn(text), { book, market: EVE, columns, column: columns.indexOf(column), trades }];
  const header = headerIn(cells, target);
  return header === 'foreign' ? header : withPasted(header ? cells.slice(1) : cells, target, header);
}

test('a block goes in at the cursor, follows the order on screen, and grows the book', () => {
  const book = paste('1\tNorth\n2\tSouth\n3\tEast', 'quantity', [4, 2]);
  expect([4, 2, 5].map((i) => [book[i].quantity, book[i].labels.desk])).toEqual([
    ['1', 'North'],
    ['2', 'South'],
    ['3', 'East'],
  ]);
  expect(book[3]).toBe(DESK[3]);
});

test("a header sends cells to its columns, a type is no header, and a broker's goes to the reader", () => {
  expect(paste('Client\tQty\nAcme\t5', 'strike', [2])[2]).toMatchObject({
    strike: 100,
    quantity: '5',
    labels: { desk: 'Hedges', Client: 'Acme' },
  });
  expect(
    paste('note\nvanilla', 'type', [3, 4])
      .map(({ type }) => type)
      .slice(3),
  ).toEqual(['note', 'vanilla']);
  expect(paste('Ticker\tBuy/Sell\tQuantity\nALPHA\tSell\t5', 'id', [0])).toBe('foreign');
});

test('a block that does not fit changes nothing', () => {
  expect(() => paste('1\t2\n3\t4', columns.at(-1), [0, 1])).toThrow(/more cells/);
  expect(() => paste('90\n95', 'strike', [0], [{ id: 'Whole', contract: {} }])).toThrow(/Whole/);
});

test.each([
  ['expiry', '3M', '2030-07-12'],
  ['expiry', '28-Jun-2031', '2031-06-28'],
  ['expiry', '03/04/2031', '03/04/2031'],
  ['quantity', '1,250.5', '1250.5'],
  ['quantity', '4,500', '4,500'],
  ['coupon', '7,5 %', '7.5%'],
])('%s typed as %s is held as %s', (column, text, held) => {
  expect(withCell(DESK[2], column, text, EVE)[column]).toBe(held);
});

test('any column filters and sorts, with blanks last', () => {
  const listed = (view) =>
    linesOf(
      [...DESK.keys()],
      { filters: [], groupBy: '', showsTrades: true, ...view },
      (i, key) => cellIn(DESK[i], key),
      () => false,
    );
  const filtered = (key, text) => listed({ filters: [{ key, text }] });
  expect(filtered('quantity', '>= 30')).toEqual([2, 3]);
  expect(filtered('expiry', '< 01.01.2031')).toEqual([2]);
  expect(filtered('label:desk', 'edge')).toEqual([2, 3]);
  expect(filtered('type', '<> NOTE')).toEqual([2, 3, 4]);
  expect(listed({ sort: { key: 'quantity', isDescending: false } })).toEqual([1, 0, 4, 3, 2]);
  expect(listed({ sort: { key: 'strike', isDescending: true } })).toEqual([2, 3, 0, 1, 4]);
});

test('keys pass subtotals by, Tab goes on to the next row, and at the end it leaves', () => {
  const cellAt = (place, column) => ({ tag: place === 1 ? undefined : column === 0 ? 'button' : 'input' });
  const after = (place, column, key, shiftKey) =>
    cursorAfter({ place, column }, { key, shiftKey }, { rowCount: 3, columns: [{}, {}, {}], cellAt });
  expect(after(0, 2, 'Enter')).toEqual({ place: 2, column: 2 });
  expect(after(0, 2, 'Tab')).toEqual({ place: 2, column: 1 });
  expect(after(2, 1, 'Tab', true)).toEqual({ place: 0, column: 2 });
  expect(after(2, 1, 'ArrowLeft')).toEqual({ place: 2, column: 0 });
  expect([after(2, 2, 'Tab'), after(0, 1, 'Tab', true)]).toEqual([undefined, undefined]);
});

test("a file's other columns are kept as the user's own", () => {
  const text = 'id,type,underlying1,quantity,Desk,__proto__\nA,holding,ALPHA,5,North,x\n';
  const [row] = readBook({ source: sourceOf('book.csv', Buffer.from(text)) }).book;
  expect([cellIn(row, 'label:Desk'), cellIn(row, 'label:__proto__')]).toEqual(['North', 'x']);
});
