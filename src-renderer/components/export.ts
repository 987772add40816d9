// Ways out of the window: the clipboard, and files.
import { isNumberText, withoutSeparators } from '../../src-core/analysis/money.ts';
import { inertText } from '../../src-core/runs/sheets.ts';
import { bridge } from '../state/client.ts';
import { session } from '../state/session.svelte.ts';

/** Text that a spreadsheet would take for a formula is made to stay text. */
function cellText(cell: string): string {
  const flat = cell.replace(/[\t\r\n]+/g, ' ');
  if (isNumberText(flat)) return withoutSeparators(flat);
  return flat.startsWith('"') ? `'${flat}` : inertText(flat);
}

export async function copyText(text: string, notice: string): Promise<void> {
  await navigator.clipboard.writeText(text).then(
    () => session.notify(notice),
    () => session.notify('The clipboard could not be reached.', 'warn'),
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

/** Long enough for a save dialog to be answered. */
const BLOB_LIFE = 600_000;
const REDRAW_TIME = 300;

export function downloadFile(title: string, extension: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content]));
  download(title, extension, url);
  setTimeout(() => URL.revokeObjectURL(url), BLOB_LIFE);
}

export function downloadBase64(title: string, extension: string, base64: string): void {
  downloadFile(
    title,
    extension,
    Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
  );
}

/** Not every browser's `print` waits for its dialog. Where printing is turned off, the next key or click ends the wait. */
function printInBrowser(): Promise<void> {
  const listening = new AbortController();
  return new Promise<void>((resolve) => {
    for (const event of ['afterprint', 'pointerdown', 'keydown'])
      addEventListener(event, () => resolve(), { signal: listening.signal });
    print();
  }).finally(() => listening.abort());
}

/** The results on screen, in the light theme at a page's width. A browser offers the PDF in its own print dialog. */
export async function printResults(title: string): Promise<void> {
  const { theme } = session;
  session.theme = 'light';
  session.isPrinting = true;
  await new Promise((resolve) => setTimeout(resolve, REDRAW_TIME));
  if (bridge) {
    const pdf = await bridge.printToPdf().catch(() => undefined);
    if (pdf) downloadFile(title, 'pdf', pdf);
    else session.notify('The PDF could not be made.', 'warn');
  } else await printInBrowser();
  session.theme = theme;
  session.isPrinting = false;
}
