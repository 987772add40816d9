// Makes a forked Node process look like a utility process: messages arrive on `parentPort` as { data, ports }, and
// there is no `process.send`.
import { EventEmitter } from 'node:events';

const send = process.send?.bind(process);
const parentPort = Object.assign(new EventEmitter(), {
  postMessage: (message) => void send?.(message, () => {}),
} satisfies Partial<Electron.ParentPort>);

process.on('message', (data) => parentPort.emit('message', { data, ports: [] } satisfies Electron.MessageEvent));
Object.assign(process, { parentPort, send: undefined });
