import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sourceOf } from '../../src-core/index.ts';
import { readGrid } from '../../src-core/tables/grid.ts';
import { rhoscope, scratchPath } from '../support/cli.js';
import { CLOSES, DESK, EVE } from '../support/note-desk.js';
import { hasPoppler, overlapsIn, pagesOf, textOf } from '../support/pdf.js';

test('a scheduler rolls the market, runs the day, and gets three reports and the exit code of a breach', () => {
  const db = scratchPath(onTestFinished);
  const path = (name) => join(dirname(db), name);
  const book = DESK.with(4, { ...DESK[4], labels: { '=desk': '<b>=1+1</b>', client: '=SUM(A1)' } });
  const files = { 'desk.json': book, 'eve.json': EVE, 'limits.json': [{ figure: 'Value at risk', max: 1 }] };
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), JSON.stringify(content));
  const day = (market, ...more) =>
    rhoscope(['daily', path('desk.json'), '--market', path(market), '--paths', '100', '--db', db, ...more]);

  const first = day('eve.json', '--json');
  expect([first.status, first.json().change]).toEqual([0, undefined]);
  const rolled = rhoscope(
    ['roll', '-', '--market', path('eve.json'), '--book', path('desk.json'), '--out', path('next.json')],
    CLOSES,
  );
  expect(rolled.stdout).toMatch(/Knocked +Knocked in +2030-04-15/);
  const second = day(
    'next.json',
    '--limits',
    path('limits.json'),
    '--report',
    ...['r.pdf', 'r.html', 'r.xlsx'].map(path),
  );
  expect(second.status).toBe(3);
  expect(second.stdout).toMatch(/^Limit breached: Value at risk.*P&L since 2030-04-12/s);

  const html = readFileSync(path('r.html'), 'utf8');
  expect(html).toMatch(/Limit breached.*<svg.*Trades.*Market on 2030-04-15/s);
  expect(html).not.toMatch(/underlyings\[|book\[|<b>/);
  const rowsOf = (sheet) => readGrid(sourceOf('r.xlsx', readFileSync(path('r.xlsx')), { sheet })).rows;
  expect(rowsOf('Trades').at(-1)).toEqual(expect.arrayContaining(['Shares', 7, '=SUM(A1)']));
  const [heading, ...byTrade] = rowsOf('Trade by scenario');
  expect(byTrade.find((row) => row[0] === 'Shares')[heading.indexOf('Crash')]).toBeCloseTo(-0.2 * 7 * 58, 8);
  if (!hasPoppler) return;
  const pdf = readFileSync(path('r.pdf'));
  expect(
    pagesOf(pdf)[0]
      .words.map(({ text }) => text)
      .join(' '),
  ).toMatch(/Limit breached.*Expected shortfall.*by cause/);
  expect(textOf(pdf)).toContain('Knocked in');
  expect(overlapsIn(pagesOf(pdf))).toEqual([]);
});

test("a book's own columns stay text in a workbook, a CSV file and a page", () => {
  const db = scratchPath(onTestFinished);
  const path = (name) => join(dirname(db), name);
  writeFileSync(path('eve.json'), JSON.stringify(EVE));
  writeFileSync(path('book.csv'), 'id,type,underlying1,quantity,2030,=A1,<i>\n1E5,holding,BETA,7,007,+1+1,<b>-1\n');
  const { runId } = rhoscope([
    'risk',
    path('book.csv'),
    '--market',
    path('eve.json'),
    '--greeks',
    '--save',
    '--json',
    '--db',
    db,
  ]).json();
  const [xlsx, csv, html] = ['xlsx', 'csv', 'html'].map((format) => {
    rhoscope(['runs', 'export', String(runId), '--out', path(`run.${format}`), '--db', db]);
    return readFileSync(path(`run.${format}`));
  });
  const rowsOf = (sheet) => readGrid(sourceOf('run.xlsx', xlsx, { sheet })).rows;
  const [heading, row] = rowsOf('Trades');
  expect(['id', '2030', '=A1', '<i>'].map((name) => row[heading.indexOf(name)])).toEqual([
    '1E5',
    '007',
    '+1+1',
    '<b>-1',
  ]);
  for (const sheet of ['Positions', 'Greeks by trade']) expect(rowsOf(sheet)[1][0]).toBe('1E5');
  for (const cell of ['"2030"', `"'=A1"`, '"007"', `"'+1+1"`]) expect(String(csv)).toContain(cell);
  expect(String(html)).toContain('007');
  expect(String(html)).not.toMatch(/<b>|<i>/);
});
