import type { Inspection } from '../../src-core/tables/inspection.ts';
import type { ReadSettings, Source } from '../../src-core/tables/source.ts';
import { Task } from '../state/task.svelte.ts';

/** A table that the user has brought in, with what the reader makes of it under the settings chosen so far. */
export class ImportedFile {
  source: Source;
  readonly task = new Task('inspect');

  constructor(source: Source) {
    this.source = $state.raw(source);
  }

  get inspection(): Inspection | undefined {
    return this.task.answer?.output;
  }

  get isReady(): boolean {
    return !this.task.isStale && this.inspection?.questions.length === 0;
  }

  inspect(settings: ReadSettings = {}): Promise<void> {
    this.source = { ...this.source, settings: { ...this.source.settings, ...settings } };
    return this.task.run({ source: this.source });
  }
}
