// The command line. Exit 0: all well. Exit 1: some input failed. Exit 2: wrong usage.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { toFailure } from '../../../src-core/domain/failure.ts';
import { paperStudies, type MeshStudyRequest, type ValidationRequest } from '../../../src-core/index.ts';
import { INITIAL_DATA } from '../../../src-core/validation/model-problem.ts';
import { forkSolver } from '../../jobs/fork.ts';
import type { RunKind } from '../../service/saving.ts';
import { createService, type Service } from '../../service/service.ts';
import { SOLVER_ENTRY } from '../layout.ts';
import { analyse, listRuns, print, showRun, type Options } from './commands.ts';
import { readJson } from './input.ts';
import { launch, type LaunchOptions } from './launch.ts';
import { table } from './text.ts';

const MOST_WORKERS = 256;

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1${most < Infinity ? ` to ${most}` : ''}.`);
  };
}

const program = new Command('rhoscope')
  .description('Prices options under regime-switching and stochastic correlation. With no command, opens the app.')
  .version(version)
  .option('--browser', 'open the app in the browser, not in Electron')
  .option('--no-open', 'print the address of the browser app without opening it')
  .option('--json', 'print JSON')
  .option('--save', 'store the run')
  .option('--name <text>', 'a name for the stored run')
  .option('--note <text>', 'a note for the stored run')
  .option('--db <path>', 'the database file (default: in your data folder)')
  .option('--workers <count>', 'the number of solver processes', wholeNumber(MOST_WORKERS))
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Run rhoscope --help for the commands.')
  .helpCommand(true)
  .exitOverride()
  .action(() => launch(program.opts<LaunchOptions>()));

async function withService(work: (service: Service, options: Options) => Promise<boolean>): Promise<void> {
  const options = program.opts<Options>();
  const service = createService(forkSolver(SOLVER_ENTRY), options);
  const interrupt = (): never => {
    service.close();
    process.exit(130);
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const isWell = await work(service, options).catch((thrown) => print(toFailure(thrown), options, String));
  service.close();
  process.exitCode = isWell ? 0 : 1;
}

const FILE_COMMANDS: [name: string, kind: RunKind, description: string][] = [
  ['price', 'price', 'price a request, or each of an array'],
  ['cross-check', 'crossCheck', 'price a request on every engine that supports it'],
  ['compare', 'compare', 'price a request under several models'],
  ['convergence', 'convergence', "show how a request's price and Greeks settle as the grid is refined"],
  ['sweep', 'sweep', 'price a request over the values of one or two inputs'],
];
for (const [name, kind, description] of FILE_COMMANDS) {
  program
    .command(name)
    .description(description)
    .argument('<file>', 'a JSON file, or - for standard input')
    .action((file: string) =>
      withService(async (service, options) => {
        service.warmUp();
        return analyse(service, kind, await readJson(file), options);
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

const runs = program.command('runs').description('look at saved runs');
runs
  .command('list')
  .description('list the saved runs, newest first')
  .action(() => withService(listRuns));
runs
  .command('show')
  .description("show a run's request and result")
  .argument('<id>', 'the id that `runs list` gives', wholeNumber(Infinity))
  .action((id: number) => withService((service, options) => showRun(service, id, options)));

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
