// Every export is a download. Left alone, Electron titles the save dialog with its URL, and is silent when it fails.
import { basename, extname } from 'node:path';
import { BrowserWindow, dialog, session, type DownloadItem, type WebContents } from 'electron';

const FILE_TYPES: Record<string, string> = {
  csv: 'CSV table',
  html: 'Web page',
  json: 'JSON file',
  pdf: 'PDF document',
  png: 'PNG image',
  sqlite: 'Rhoscope database',
  xlsx: 'Excel workbook',
};

/** Electron does not say why a download failed. */
function reportFailure(path: string, contents: WebContents): void {
  const options: Electron.MessageBoxOptions = {
    type: 'error',
    title: 'Rhoscope',
    message: `${basename(path)} was not saved.`,
    detail:
      `${path} could not be written. It may be open in another program, such as Excel; the disk may be full; or the ` +
      'folder may be read-only. Put that right, or choose another place, and export again.',
  };
  const window = contents.isDestroyed() ? null : BrowserWindow.fromWebContents(contents);
  void (window ? dialog.showMessageBox(window, options) : dialog.showMessageBox(options));
}

function watch(item: DownloadItem, contents: WebContents): void {
  const name = item.getFilename();
  const extension = extname(name).slice(1);
  item.setSaveDialogOptions({
    title: `Save ${name}`,
    filters: [{ name: FILE_TYPES[extension] ?? extension, extensions: [extension] }],
  });

  let hasFailed = false;
  let isDone = false;
  const check = (state: string): void => {
    if (state !== 'interrupted' || hasFailed) return;
    hasFailed = true;
    reportFailure(item.getSavePath() || name, contents);
    // One that could be resumed is never done, and leaves part of a file. An item that is done may not be used.
    setImmediate(() => isDone || item.cancel());
  };
  item.on('updated', (_event, state) => check(state));
  item.once('done', (_event, state) => {
    isDone = true;
    check(state);
  });
}

/** After the app is ready. */
export function watchDownloads(): void {
  session.defaultSession.on('will-download', (_event, item, contents) => watch(item, contents));
}
