// The `runs` commands.
import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { isFailure, RhoscopeError } from '../../../src-core/domain/failure.ts';
import { RUN_KINDS, type RunKind } from '../../../src-core/runs/kinds.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../../service/run-handlers.ts';
import type { InputOf } from '../../service/handlers.ts';
import { orThrow, print, PROGRESS, showProgress } from './commands.ts';
import { readJson } from './input.ts';
import { program, wholeNumber, withService } from './program.ts';
import { rerunText, runComparisonText, runsText, runText } from './runs-text.ts';
import { isoDate } from './tables.ts';

const id = wholeNumber(Infinity);
const ids = (text: string, earlier: number[] = []): number[] => [...earlier, id(text)];

export function exportTarget(path: string): { path: string; format: ExportFormat } {
  const format = EXPORT_FORMATS.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (format) return { path, format };
  throw new InvalidArgumentError(`It must end in ${EXPORT_FORMATS.map((name) => `.${name}`).join(', ')}.`);
}

function exportRuns(
  chosen: number[],
  { out: { path, format } }: { out: ReturnType<typeof exportTarget> },
): Promise<void> {
  return withService(async (service, options) => {
    const { base64 } = orThrow(await service.call('runs.export', { ids: chosen, format }));
    await writeFile(path, base64, 'base64').catch((cause: Error) => {
      throw new RhoscopeError('storage', 'out', `${path} cannot be written: ${cause.message}.`);
    });
    return print({ file: path }, options, () => `Wrote ${path}.`);
  });
}

const CHANGES = [
  ['pin', 'keep runs at the top of the list', { isPinned: true }, 'Pinned.'],
  ['unpin', 'undo pin', { isPinned: false }, 'Unpinned.'],
  ['delete', 'hide runs until they are restored or purged', { isDeleted: true }, 'Deleted. `runs restore` undoes it.'],
  ['restore', 'undo delete', { isDeleted: false }, 'Restored.'],
] as const;

export function addRunCommands(): void {
  const runs = program.command('runs').description('look at, compare and export saved runs');
  runs
    .command('list')
    .description('list the saved runs: the pinned ones, and then the newest first')
    .option('--search <words>', 'in the name, note, summary or tags')
    .addOption(new Option('--kind <kind>').choices(Object.keys(RUN_KINDS)))
    .option('--since <date>', 'saved on or after this day, in UTC', isoDate)
    .option('--deleted', 'list the deleted runs instead')
    .option('--limit <count>', 'no more than this many', id)
    .action(({ deleted, ...filter }: { kind?: RunKind; deleted?: boolean }) =>
      withService(async (service, options) =>
        print(await service.call('runs.list', { ...filter, isDeleted: deleted, tags: options.tag }), options, runsText),
      ),
    );
  runs
    .command('show')
    .description("show a run's request and result")
    .argument('<id>', 'the id that `runs list` gives', id)
    .action((chosen: number) =>
      withService(async (service, options) => print(await service.call('runs.get', { id: chosen }), options, runText)),
    );
  runs
    .command('compare')
    .description('set runs side by side, and explain the change in value between two')
    .argument('<id>', 'the first run', id)
    .argument('<ids...>', 'the others', ids)
    .action((first: number, others: number[]) =>
      withService(async (service, options) => {
        const comparison = await service.call('runs.compare', { ids: [first, ...others] }, PROGRESS);
        showProgress('');
        return print(comparison, options, runComparisonText);
      }),
    );
  runs
    .command('rerun')
    .description('run a saved run again, and say whether its answer is the same within the error bars')
    .argument('<id>', 'the id that `runs list` gives', id)
    .action((chosen: number) =>
      withService(async (service, options) => {
        const again = await service.call('runs.rerun', { id: chosen }, PROGRESS);
        showProgress('');
        return print(again, options, rerunText) && !isFailure(again) && again.isSame;
      }),
    );
  runs
    .command('export')
    .description('write a run as a workbook, CSV or a report, or any runs as a file that `runs import` reads')
    .argument('<ids...>', 'the runs', ids)
    .requiredOption('--out <file>', 'ending in .xlsx, .csv, .html or .json', exportTarget)
    .action(exportRuns);
  runs
    .command('import')
    .description('take in the runs of an exported JSON file')
    .argument('<file>')
    .action((file: string) =>
      withService(async (service, options) => {
        const answer = await service.call('runs.import', (await readJson(file)) as InputOf<'runs.import'>);
        return print(
          answer,
          options,
          ({ ids: all, added }) => `New runs: ${added} of ${all.length}. Ids: ${all.join(', ')}.`,
        );
      }),
    );
  for (const [name, description, change, done] of CHANGES) {
    runs
      .command(name)
      .description(description)
      .argument('<ids...>', 'the runs', ids)
      .action((chosen: number[]) =>
        withService(async (service, options) =>
          print(await service.call('runs.update', { ids: chosen, ...change }), options, () => done),
        ),
      );
  }
  runs
    .command('purge')
    .description('remove the deleted runs for good')
    .action(() =>
      withService(async (service, options) =>
        print(await service.call('runs.purge', {}), options, ({ purged }) => `Runs removed: ${purged}.`),
      ),
    );
}
