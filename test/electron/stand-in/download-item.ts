// A download, as Electron reports one. It may not be used once it is done.
import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';

/** `stalled` is an interruption that could be resumed: it is reported as an update, and the item is never done. */
export type Outcome = 'completed' | 'cancelled' | 'interrupted' | 'stalled';
type Methods = 'getFilename' | 'getSavePath' | 'setSaveDialogOptions' | 'cancel';

export class DownloadItem extends EventEmitter implements Pick<Electron.DownloadItem, Methods> {
  state: ReturnType<Electron.DownloadItem['getState']> = 'progressing';
  dialogOptions: Electron.SaveDialogOptions = {};
  private readonly name: string;
  private path = '';
  private isDestroyed = false;

  constructor(name: string) {
    super();
    this.name = name;
  }

  getFilename = (): string => this.alive().name;
  getSavePath = (): string => this.alive().path;
  setSaveDialogOptions = (options: Electron.SaveDialogOptions): void => void (this.alive().dialogOptions = options);
  cancel = (): void => this.alive().finish('cancelled');

  async save(path: string, outcome: Outcome): Promise<void> {
    if (outcome !== 'cancelled') this.path = path;
    this.emit('updated', {}, this.state);
    if (outcome === 'stalled') {
      this.state = 'interrupted';
      this.emit('updated', {}, this.state);
      this.emit('updated', {}, this.state);
    } else this.finish(outcome);
    // Whatever the app has put off to the next turn happens first.
    await setImmediate();
  }

  private finish(state: DownloadItem['state']): void {
    this.state = state;
    this.emit('done', {}, state);
    this.isDestroyed = true;
  }

  private alive(): this {
    if (this.isDestroyed) throw new Error('DownloadItem used after being destroyed');
    return this;
  }
}
