// Runs sandboxed. The window gets these functions, and never `ipcRenderer` or an event object.
import { contextBridge, ipcRenderer } from 'electron';
import { CHANNELS, type Bridge } from './bridge.ts';

const bridge: Bridge = {
  call: (id, message) => ipcRenderer.invoke(CHANNELS.call, id, message),
  cancel: (id) => ipcRenderer.send(CHANNELS.cancel, id),
  printToPdf: () => ipcRenderer.invoke(CHANNELS.print),
  onUpdate: (listener) => void ipcRenderer.on(CHANNELS.update, (_event, id, update) => listener(id, update)),
  onCommand: (listener) => void ipcRenderer.on(CHANNELS.command, (_event, command) => listener(command)),
};

contextBridge.exposeInMainWorld('rhoscope', bridge);
