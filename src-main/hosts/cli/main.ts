// The command line. Exit 0: all well. Exit 1: some input failed. Exit 2: wrong usage.
import { CommanderError, Option } from 'commander';
import { paperStudies, type MeshStudyRequest, type ValidationRequest } from '../../../src-core/index.ts';
import type { RunKind } from '../../../src-core/runs/kinds.ts';
import { INITIAL_DATA } from '../../../src-core/validation/model-problem.ts';
import { whenLauncherEnds } from '../launcher.ts';
import { addBackupCommands } from './backups.ts';
import { addCalibrationCommands, withCalibratedModel } from './calibration.ts';
import { analyse, print, type Options } from './commands.ts';
import { readJson } from './input.ts';
import { addDayCommands } from './day.ts';
import { addMarketCommands } from './market.ts';
import { program, wholeNumber, withService } from './program.ts';
import { addRiskCommands } from './risk.ts';
import { addRunCommands } from './runs.ts';
import { table } from './text.ts';

const FILE_COMMANDS: [name: string, kind: RunKind, description: string][] = [
  ['price', 'price', 'price a request, or each of an array'],
  ['cross-check', 'crossCheck', 'price a request on every engine that supports it'],
  ['compare', 'compare', 'price a request under several models'],
  ['convergence', 'convergence', "show how a request's price and Greeks settle as the grid is refined"],
  ['sweep', 'sweep', 'price a request over the values of one or two inputs'],
  ['outlook', 'noteOutlook', "show a note's chances, expected cash flows, par coupon and value against correlation"],
];
for (const [name, kind, description] of FILE_COMMANDS) {
  program
    .command(name)
    .description(description)
    .argument('<file>', 'a JSON file, or - for standard input')
    .option('--calibration <id>', "use a saved calibration's model", wholeNumber(Infinity))
    .action((file: string, { calibration }: Options) =>
      withService(async (service, options) => {
        service.warmUp();
        const given = await readJson(file);
        const input = calibration ? await withCalibratedModel(service, calibration, given) : given;
        return analyse(service, kind, input, { ...options, calibration });
      }),
    );
}

program
  .command('study')
  .description("run the sweeps of one figure: from a file, or one of the papers' by its id; with neither, list the ids")
  .argument('[file-or-id]')
  .action((name?: string) =>
    withService(async (service, options) => {
      const ready = paperStudies();
      if (name === undefined)
        return print(ready, options, (all) =>
          table([['Id', 'Paper', 'Figure'], ...all.map(({ id, paper, study }) => [id, paper, study.title ?? ''])]),
        );
      return analyse(service, 'study', ready.find(({ id }) => id === name)?.study ?? (await readJson(name)), options);
    }),
  );

program
  .command('validate')
  .description("recompute the papers' tables")
  .option('--full', 'add the largest grids, which take many minutes')
  .option('--only <ids...>', 'only these tables, such as leung-5.3, or papers, such as leung')
  .option('--html <file>', 'write a report')
  .action(({ html, ...request }: ValidationRequest & Options) =>
    withService((service, options) => analyse(service, 'validate', request, { ...options, html })),
  );

program
  .command('mesh-study')
  .description("show the error against the strike's position between nodes, measured and predicted")
  .addOption(new Option('--data <kind>', 'the initial data').choices(INITIAL_DATA))
  .option('--density <count>', 'nodes in a unit of x (default: 12)', wholeNumber(Infinity))
  .action((request: MeshStudyRequest) =>
    withService((service, options) => analyse(service, 'meshStudy', request, options)),
  );

program
  .command('splitting-study')
  .description('set operator splitting beside ADI, through one large time step')
  .action(() => withService((service, options) => analyse(service, 'splittingStudy', {}, options)));

addCalibrationCommands();
addMarketCommands();
addRiskCommands();
addDayCommands();
addRunCommands();
addBackupCommands();

whenLauncherEnds(() => process.kill(process.pid, 'SIGTERM'));

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (thrown) {
  if (!(thrown instanceof CommanderError)) throw thrown;
  process.exitCode = thrown.exitCode === 0 ? 0 : 2;
}
