// Carries calls from the app's own page to the service, which validates them.
import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { failure } from '../../../src-core/domain/failure.ts';
import type { Service } from '../../service/service.ts';
import { CHANNELS } from './bridge.ts';
import { APP_URL } from './window.ts';

function isFromApp({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
  return senderFrame?.parent === null && senderFrame.url.startsWith(APP_URL);
}

/** Returns a function that cancels every call under way, for when the page goes. */
export function serveWindow(service: Service): () => void {
  const running = new Map<number, AbortController>();

  ipcMain.handle(CHANNELS.call, async (event, id: unknown, message: unknown) => {
    if (!isFromApp(event) || typeof id !== 'number' || running.has(id))
      return failure('invalid-input', '', 'The call was refused.');
    const controller = new AbortController();
    running.set(id, controller);
    const reply = await service.handle(message, {
      signal: controller.signal,
      onUpdate(update) {
        if (!event.sender.isDestroyed()) event.sender.send(CHANNELS.update, id, update);
      },
    });
    if (running.get(id) === controller) running.delete(id);
    return reply;
  });

  ipcMain.handle(CHANNELS.print, (event) =>
    isFromApp(event) ? event.sender.printToPDF({ preferCSSPageSize: true, printBackground: true }) : undefined,
  );

  ipcMain.on(CHANNELS.cancel, (event, id: number) => {
    if (isFromApp(event)) running.get(id)?.abort();
  });

  return () => {
    for (const controller of running.values()) controller.abort();
    running.clear();
  };
}
