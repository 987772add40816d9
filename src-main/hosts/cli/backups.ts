// The commands that back the database up, and restore it.
import { RhoscopeError } from '../../../src-core/domain/failure.ts';
import { print } from './commands.ts';
import { program, withService } from './program.ts';
import { table } from './text.ts';

export function addBackupCommands(): void {
  program
    .command('backup')
    .description('copy the database, which may be in use')
    .argument('[file]', 'a new file (default: in the folder of backups)')
    .action((file?: string) =>
      withService(async ({ store }, options) =>
        print({ file: store.backUp(file) }, options, (made) => `Backed up to ${made.file}.`),
      ),
    );
  program
    .command('backups')
    .description('list the backups, newest first')
    .action(() =>
      withService(async ({ store }, options) =>
        print(store.backups.list(), options, (backups) =>
          backups.length === 0
            ? 'There are no backups yet.'
            : table([['File', 'kB'], ...backups.map(({ file, bytes }) => [file, String(Math.ceil(bytes / 1024))])]),
        ),
      ),
    );
  program
    .command('restore')
    .description("put a backup in the database's place, after backing up what is there")
    .argument('[file]', 'a backup (default: the newest, or the last before a damaged database was set aside)')
    .action((given?: string) =>
      withService(async ({ store }, options) => {
        const file = given ?? store.likeliestBackup()?.file;
        if (!file) throw new RhoscopeError('not-found', 'file', `There is no backup in ${store.backups.path}.`);
        return print(
          { file, ...store.restore(file) },
          options,
          ({ runs, previous }) => `Restored ${file}. Runs: ${runs}. What was there before is in ${previous}.`,
        );
      }),
    );
}
