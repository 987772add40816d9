// A validation run as one HTML page that needs nothing else.
import type { Rows } from '../analysis/tabulate.ts';
import { checkedRows, CRITERIA, summaryRows, tableName } from './tabulate.ts';
import type { Validation } from './validate.ts';

const STYLE = `body { font: 14px/1.45 system-ui, sans-serif; max-width: 1000px; margin: 2em auto; padding: 0 1em; color: #1a2230 }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 2px 8px; border-bottom: 1px solid #dde2e9; text-align: left } .number { text-align: right }
h2 { font-size: 16px; margin: 2em 0 0.2em } .fail { color: #b3261e; font-weight: 700 } tr { break-inside: avoid }`;

const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function tableHtml([heading, ...body]: Rows): string {
  const isNumber = heading.map((_, j) => body.some((row) => row[j] !== '' && !Number.isNaN(Number(row[j]))));
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, j) => `<${tag} class="${cell === 'FAIL' ? 'fail' : isNumber[j] ? 'number' : ''}">${escape(cell)}</${tag}>`).join('')}</tr>`;
  return `<table><thead>${line('th', heading)}</thead><tbody>\n${body.map((row) => line('td', row)).join('\n')}\n</tbody></table>`;
}

export function validationReport({ passed, failed, tables }: Validation, version: string, computedAt: string): string {
  const sections = tables.map((table) =>
    [
      `<h2>${escape(`${tableName(table)}: ${table.caption}`)}</h2>`,
      `<p><strong>${CRITERIA[table.criterion]}.</strong> ${escape(table.method)}</p>`,
      table.fault === undefined ? tableHtml(checkedRows(table)) : `<p class="fail">${escape(table.fault)}</p>`,
    ].join('\n'),
  );
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Rhoscope validation report</title><style>${STYLE}</style></head><body>
<h1>Rhoscope validation report</h1>
<p>Computed by Rhoscope ${escape(version)} at ${escape(computedAt)}. <strong class="${failed ? 'fail' : ''}">${passed} tables passed and ${failed} failed.</strong></p>
${tableHtml(summaryRows(tables))}
${sections.join('\n')}
</body></html>
`;
}
