// The window's one way to the service: Electron's bridge where there is one, and otherwise the browser host.
import { failure, isFailure } from '../../src-core/domain/failure.ts';
import type { Bridge } from '../../src-main/hosts/electron/bridge.ts';
import type { CallOptions, Update } from '../../src-main/service/analyses.ts';
import type { Call } from '../../src-main/service/handlers.ts';
import { beginWait } from './activity.svelte.ts';

/** Sends a message that is already JSON text. */
type Transport = (message: string, options: CallOptions) => Promise<unknown>;

export const bridge = (globalThis as { rhoscope?: Bridge }).rhoscope;

function overBridge(host: Bridge): Transport {
  const listeners = new Map<number, CallOptions['onUpdate']>();
  let lastId = 0;
  host.onUpdate((id, update) => listeners.get(id)?.(update));
  return (message, { signal, onUpdate }) => {
    const id = ++lastId;
    listeners.set(id, onUpdate);
    signal?.addEventListener('abort', () => host.cancel(id));
    return host.call(id, JSON.parse(message)).finally(() => listeners.delete(id));
  };
}

const overHttp: Transport = async (body, { signal, onUpdate }) => {
  const response = await fetch('call', {
    method: 'POST',
    body,
    signal,
    headers: { 'content-type': 'application/json' },
  });
  if (!response.ok || !response.body) return failure('internal', '', await response.text());
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let [pending, reply] = ['', undefined as unknown];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? '';
    for (const line of lines) {
      const message = JSON.parse(line) as { update: Update } | { reply: unknown };
      if ('update' in message) onUpdate?.(message.update);
      else reply = message.reply;
    }
  }
  if (reply === undefined) throw new Error('The reply was cut short.');
  return reply;
};

const transport = bridge ? overBridge(bridge) : overHttp;

/** Calls on the database have a dot in their names. Two of them also price. */
const isStoreCall = (method: string): boolean => method.includes('.') && !/rerun|compare/.test(method);

let storageListener = (): void => {};

export function onStorageFault(listener: () => void): void {
  storageListener = listener;
}

/** Going through JSON strips Svelte's proxies, which cannot cross Electron's bridge, and makes both hosts alike. */
export const call = (async (method, input, options = {}) => {
  const endWait = beginWait(isStoreCall(method) ? 'store' : 'result');
  const answer = await transport(JSON.stringify({ method, input }), options).catch(() =>
    options.signal?.aborted
      ? failure('cancelled', '', 'Cancelled.')
      : failure('internal', '', 'Rhoscope is no longer running. Start it again, and open the address that it prints.'),
  );
  endWait();
  if (isFailure(answer) && answer.error.code === 'storage' && method !== 'backups.list') storageListener();
  return answer;
}) as Call;
