// A report as a PDF, made without a browser, so that a scheduler can have one too.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Content, ContentTable, TableCell } from 'pdfmake/interfaces.js';
import { isNumberText } from '../../src-core/analysis/money.ts';
import type { Table } from '../../src-core/runs/kind.ts';
import type { Report } from '../../src-core/runs/report.ts';

const [INK, MUTED, LINE, BAD, WARN] = ['#1a2230', '#566173', '#dde2e9', '#b3261e', '#7d5200'];
const [MARGIN, WIDTH, GAP] = [36, 523, 16];
/** In points: the widest that a character of a table is on average, and the room beside a cell. */
const [CHARACTER, PADDING] = [4.2, 8];
/** What the bundled Roboto has: Latin, Greek, Cyrillic, and common marks. */
const UNDRAWN = /[^\s -~\u00a0-\u017f\u0386-\u03ce\u0400-\u04ff\u1ea0-\u1ef9\u2010-\u2026\u20ac\u2212]/gu;
const LOST =
  'Some characters cannot be drawn in this PDF, and stand as question marks. The HTML report and the workbook have them.';

/** Numbers keep their width, and columns of words share the rest. */
function widthsOf(rows: string[][], isNumber: boolean[]): number[] {
  const longest = (texts: string[]): number => CHARACTER * texts.reduce((most, text) => Math.max(most, text.length), 3);
  const wanted = isNumber.map((_, j) =>
    Math.max(longest(rows.slice(1).map((row) => row[j])) + (isNumber[j] ? 8 : 4), Math.min(longest([rows[0][j]]), 70)),
  );
  const room = WIDTH - PADDING * wanted.length;
  const totalAt = (cap: number): number => wanted.reduce((sum, width) => sum + Math.min(width, cap), 0);
  let cap = room;
  while (totalAt(cap) > room) cap--;
  const spare = (room - totalAt(cap)) / wanted.length;
  return wanted.map((width) => Math.min(width, cap) + spare);
}

function tableOf({ title, rows, labels }: Table): ContentTable {
  const isNumber = rows[0].map((_, j) => j >= labels && rows.slice(1).some((row) => isNumberText(row[j])));
  const cellOf = (text: string, j: number, isHeading: boolean): TableCell => ({
    text,
    alignment: isNumber[j] ? 'right' : 'left',
    bold: isHeading || text === 'BREACHED',
    color: text === 'BREACHED' ? BAD : INK,
  });
  // The title is a row of the table, so that it is never left behind on a page, and comes again on the next.
  const heading = [
    { text: title, colSpan: rows[0].length, fontSize: 11, bold: true },
    ...rows[0].slice(1).map(() => ''),
  ];
  return {
    margin: [0, 0, 0, 14],
    table: {
      headerRows: 2,
      keepWithHeaderRows: 1,
      dontBreakRows: rows.every((row) => row.join().length < 2000),
      widths: widthsOf(rows, isNumber),
      body: [heading, ...rows.map((row, i) => row.map((text, j) => cellOf(text, j, i === 0)))],
    },
    layout: { vLineWidth: () => 0, hLineWidth: (i) => (i > 1 ? 0.5 : 0), hLineColor: (i) => (i === 2 ? MUTED : LINE) },
  };
}

function inRowsOf(count: number, cells: Content[]): Content[] {
  return Array.from({ length: Math.ceil(cells.length / count) }, (_, k) => ({
    columns: Array.from({ length: count }, (_, i) => cells[count * k + i] ?? ''),
    columnGap: GAP,
    margin: [0, 10, 0, 4],
    unbreakable: true,
  }));
}

function contentOf({ title, lines, breaches, headlines, charts, warnings, tables }: Report): Content[] {
  const tiles = headlines.map(({ label, amount, note }): Content => [
    { text: label, fontSize: 9.5 },
    { text: amount, fontSize: 19, bold: true },
    { text: note, color: MUTED },
  ]);
  const figures = charts.map((chart): Content => [
    { text: chart.title, fontSize: 9.5, bold: true, margin: [0, 0, 0, 5] },
    { svg: chart.svg, width: (WIDTH - GAP) / 2, font: 'Roboto' },
  ]);
  return [
    { text: title, fontSize: 17, bold: true, margin: [0, 0, 0, 3] },
    ...lines.map((text): Content => ({ text, color: MUTED })),
    ...breaches.map((text): Content => ({ text, color: BAD, bold: true, fontSize: 10.5, margin: [0, 6, 0, 0] })),
    ...inRowsOf(3, tiles),
    ...warnings.map((text): Content => ({ text: `Warning: ${text}`, color: WARN, margin: [0, 4, 0, 0] })),
    ...inRowsOf(2, figures),
    { stack: tables.map(tableOf), ...(charts.length > 0 ? { pageBreak: 'before' } : { margin: [0, 14, 0, 0] }) },
  ];
}

export async function pdfOf(given: Report): Promise<Buffer> {
  const text = JSON.stringify(given);
  const drawn = text.replace(UNDRAWN, '?');
  const report: Report = JSON.parse(drawn);
  if (drawn !== text) report.warnings.push(LOST);
  const { default: pdfmake } = await import('pdfmake');
  const folder = join(dirname(createRequire(import.meta.url).resolve('pdfmake/package.json')), 'fonts', 'Roboto');
  const [normal, bold] = ['Regular', 'Medium'].map((weight) => join(folder, `Roboto-${weight}.ttf`));
  pdfmake.setFonts({ Roboto: { normal, bold } });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => path === normal || path === bold);
  return pdfmake
    .createPdf({
      info: { title: report.title, creator: 'Rhoscope' },
      pageSize: 'A4',
      pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 6],
      defaultStyle: { fontSize: 8, color: INK },
      footer: (page, pages) => ({
        text: `Page ${page} of ${pages}`,
        color: MUTED,
        alignment: 'right',
        margin: [MARGIN, 12],
      }),
      content: contentOf(report),
    })
    .getBuffer();
}
