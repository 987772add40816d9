// Ways out of the window: the clipboard, and files.
import { session } from '../state/session.svelte.ts';

/** Text that a spreadsheet would take for a formula is made to stay text. */
function cellText(cell: string): string {
  const flat = cell.replace(/[\t\r\n]+/g, ' ');
  return /^\s*[=+\-@"]/.test(flat) && Number.isNaN(Number(flat)) ? `'${flat}` : flat;
}

export async function copyText(text: string, notice: string): Promise<void> {
  await navigator.clipboard.writeText(text).then(
    () => session.notify(notice),
    () => session.notify('The clipboard could not be reached.'),
  );
}

export function copyRows(rows: string[][]): Promise<void> {
  return copyText(rows.map((row) => row.map(cellText).join('\t')).join('\n'), 'Copied. Paste it into a spreadsheet.');
}

export function download(title: string, extension: string, url: string): void {
  const link = document.createElement('a');
  link.href = url;
  link.download = `${title.toLowerCase().replace(/[^\p{L}\d]+/gu, '-')}.${extension}`;
  link.click();
}
