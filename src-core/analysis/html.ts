// Reports as HTML pages that need nothing else.
import { isNumberText } from './money.ts';
import type { Rows } from './tabulate.ts';

const STYLE = `body { font: 14px/1.45 system-ui, sans-serif; max-width: 1000px; margin: 2em auto; padding: 0 1em; color: #1a2230 }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 2px 8px; border-bottom: 1px solid #dde2e9; text-align: left } .number { text-align: right }
h2 { font-size: 16px; margin: 2em 0 0.2em } .fail { color: #b3261e; font-weight: 700 } tr { break-inside: avoid }
p { white-space: pre-wrap; margin: 0.3em 0 } h1, p, td:not(.number) { overflow-wrap: anywhere } td:first-child { min-width: 6em } h2 { break-after: avoid }
.muted { color: #566173 } .warning { color: #7d5200 } .breach { padding: 6px 10px; background: #fcebe9; color: #b3261e; font-weight: 700 }
.tiles, .charts { display: grid; grid-template-columns: repeat(3, 1fr); gap: 14px 28px; margin: 18px 0 } .tiles strong { font-size: 26px } .tiles p { margin: 0 }
.charts { grid-template-columns: 1fr 1fr; break-after: page } figure { margin: 0 } figcaption { font-weight: 600; margin-bottom: 6px } td.number { white-space: nowrap }
@page { margin: 12mm } @media print { body { margin: 0; padding: 0 } table { font-size: 11px } th, td { padding: 2px 4px } }`;

export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A table too wide for a page, as several that each repeat its first column. */
export function columnBands(rows: Rows, most: number): Rows[] {
  const columns = rows[0].length - 1;
  const count = Math.max(1, Math.ceil(columns / most));
  const width = Math.ceil(columns / count);
  return Array.from({ length: count }, (_, k) =>
    rows.map(([first, ...cells]) => [first, ...cells.slice(k * width, (k + 1) * width)]),
  );
}

/** The first `labels` columns hold names, whatever they look like. */
export function tableHtml([heading, ...body]: Rows, labels = 0): string {
  const isNumber = heading.map((_, j) => j >= labels && body.some((row) => isNumberText(row[j])));
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, j) => `<${tag} class="${cell === 'FAIL' || cell === 'BREACHED' ? 'fail' : isNumber[j] ? 'number' : ''}">${escapeHtml(cell)}</${tag}>`).join('')}</tr>`;
  return `<table><thead>${line('th', heading)}</thead><tbody>\n${body.map((row) => line('td', row)).join('\n')}\n</tbody></table>`;
}

/** `blocks` are HTML already. */
export function htmlPage(title: string, blocks: string[]): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${escapeHtml(title)}</title><style>${STYLE}</style></head><body>
<h1>${escapeHtml(title)}</h1>
${blocks.join('\n')}
</body></html>
`;
}
