// What the screens share: which one is showing, the theme, and brief notices.
import { isFailure } from '../../src-core/domain/failure.ts';
import type { InputOf, OutputOf } from '../../src-main/service/handlers.ts';
import { call, onStorageFault } from './client.ts';

export type Screen = 'market' | 'price' | 'compare' | 'calibrate' | 'book' | 'validate' | 'history';
export type Savable = InputOf<'runs.save'>;

interface Notice {
  text: string;
  tone: 'good' | 'warn';
}

const NOTICE_TIME = 4000;

class Session {
  screen = $state<Screen>('price');
  theme = $state<'light' | 'dark'>(matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
  /** The result in the Save dialog. */
  saving = $state.raw<Savable>();
  dialog = $state<'backups' | 'licences'>();
  storage = $state.raw<OutputOf<'backups.list'>>();
  notice = $state.raw<Notice>({ text: '', tone: 'good' });
  isPrinting = $state(false);
  #noticeTimer?: ReturnType<typeof setTimeout>;

  notify(text: string, tone: Notice['tone'] = 'good'): void {
    this.notice = { text, tone };
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = setTimeout(() => (this.notice = { text: '', tone }), NOTICE_TIME);
  }

  async checkStorage(): Promise<void> {
    const storage = await call('backups.list', {});
    if (!isFailure(storage)) this.storage = storage;
  }

  async restoreTheme(): Promise<void> {
    const preferences = await call('preferences.get', {});
    if (!isFailure(preferences) && preferences.theme) this.theme = preferences.theme;
  }

  toggleTheme(): void {
    this.theme = this.theme === 'dark' ? 'light' : 'dark';
    void call('preferences.set', { theme: this.theme });
  }
}

export const session = new Session();

onStorageFault(() => void session.checkStorage());
