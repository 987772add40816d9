import type { HistoryReadRequest } from '../../src-core/tables/history.ts';
import type { ReadSettings, Source } from '../../src-core/tables/source.ts';
import { Task } from '../state/task.svelte.ts';
import { ImportedFile } from './imported-file.svelte.ts';

/** Price files, the series picked from them, and the joined history that results. */
export class HistoryImport {
  files = $state.raw<ImportedFile[]>([]);
  /** As the reader names them. Until the user picks, the reader does. */
  picked = $state<string[]>();
  options = $state<Omit<HistoryReadRequest, 'sources' | 'columns' | 'mostSeries'>>({});
  readonly task = new Task<'readHistory', HistoryReadRequest>('readHistory');
  private readonly mostSeries?: number;

  constructor(mostSeries?: number) {
    this.mostSeries = mostSeries;
  }

  /** Every series on offer. `column` names it to the reader. */
  get series(): { name: string; column: string; file: ImportedFile }[] {
    return this.files.flatMap((file) =>
      (file.inspection?.series ?? []).map(({ name }) => ({
        name,
        file,
        column: this.files.length > 1 ? `${file.source.name}:${name}` : name,
      })),
    );
  }

  get columns(): string[] {
    if (this.picked) return this.picked;
    const names = this.task.answer?.output.history.names;
    return this.series
      .filter(
        ({ name, file }) => (this.files.length === 1 && names?.includes(name)) || name === file.inspection?.suggested,
      )
      .map(({ column }) => column);
  }

  get origin(): string {
    return this.files.map(({ source }) => source.name).join(', ');
  }

  get kept(): Pick<HistoryImport, 'picked' | 'options'> & { sources: Source[] } {
    return { sources: this.files.map(({ source }) => source), picked: this.picked, options: this.options };
  }

  async restore({ sources, picked, options }: HistoryImport['kept']): Promise<void> {
    Object.assign(this, { files: sources.map((source) => new ImportedFile(source)), picked, options });
    await Promise.all(this.files.map((file) => file.inspect()));
    this.read();
  }

  wouldReplace({ name }: Source): boolean {
    return !name.startsWith('Pasted') && this.files.some((other) => other.source.name === name);
  }

  /** A file of the same name is replaced, and pasted tables are numbered. */
  async add(source: Source): Promise<void> {
    let { name } = source;
    const isTaken = (): boolean => this.files.some((other) => other.source.name === name);
    for (let number = 2; name.startsWith('Pasted') && isTaken(); number++) name = `${source.name} ${number}`;
    const file = new ImportedFile({ ...source, name });
    this.files = [...this.files.filter((other) => other.source.name !== file.source.name), file];
    await this.change(file, {});
  }

  async change(file: ImportedFile, settings: ReadSettings): Promise<void> {
    this.task.stop();
    await file.inspect(settings);
    this.pick(undefined);
  }

  remove(file: ImportedFile): void {
    this.files = this.files.filter((other) => other !== file);
    if (this.files.length === 0) this.options = {};
    this.pick(undefined);
  }

  pick(columns: string[] | undefined): void {
    this.picked = columns;
    this.read();
  }

  read(options: HistoryImport['options'] = {}): void {
    Object.assign(this.options, options);
    if (this.files.length === 0 || this.picked?.length === 0 || !this.files.every((file) => file.isReady))
      return this.task.stop();
    void this.task.run({
      sources: this.files.map(({ source }) => source),
      columns: this.picked,
      mostSeries: this.mostSeries,
      ...this.options,
    });
  }
}
