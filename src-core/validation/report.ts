// A validation run as one HTML page that needs nothing else.
import { escapeHtml, htmlPage, tableHtml } from '../analysis/html.ts';
import { checkedRows, CRITERIA, methodText, summaryRows, tableName, tallyText } from './tabulate.ts';
import type { Validation } from './validate.ts';

export function validationReport({ failed, tables }: Validation, version: string, computedAt: string): string {
  const sections = tables.map((table) =>
    [
      `<h2>${escapeHtml(`${tableName(table)}: ${table.caption}`)}</h2>`,
      `<p><strong>${CRITERIA[table.criterion]}.</strong> ${escapeHtml(methodText(table))}</p>`,
      table.fault === undefined ? tableHtml(checkedRows(table)) : `<p class="fail">${escapeHtml(table.fault)}</p>`,
    ].join('\n'),
  );
  return htmlPage('Rhoscope validation report', [
    `<p>Computed by Rhoscope ${escapeHtml(version)} at ${escapeHtml(computedAt)}. <strong class="${failed ? 'fail' : ''}">${tallyText(tables)}</strong></p>`,
    tableHtml(summaryRows(tables)),
    ...sections,
  ]);
}
