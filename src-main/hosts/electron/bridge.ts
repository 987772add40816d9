// What the preload gives the window, and the channels behind it.
import type { Update } from '../../service/analyses.ts';

export const CHANNELS = {
  call: 'rhoscope:call',
  cancel: 'rhoscope:cancel',
  update: 'rhoscope:update',
  command: 'rhoscope:command',
  print: 'rhoscope:print',
} as const;

export type MenuCommand =
  | 'save'
  | 'undo'
  | 'redo'
  | 'backups'
  | 'licences'
  | 'show-market'
  | 'show-price'
  | 'show-compare'
  | 'show-calibrate'
  | 'show-book'
  | 'show-validate'
  | 'show-history'
  | 'toggle-theme';

export interface Bridge {
  call(id: number, message: unknown): Promise<unknown>;
  cancel(id: number): void;
  printToPdf(): Promise<Uint8Array<ArrayBuffer> | undefined>;
  onUpdate(listener: (id: number, update: Update) => void): void;
  onCommand(listener: (command: MenuCommand) => void): void;
}
