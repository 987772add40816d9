// The program's global flags, and what every command shares.
import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { toFailure } from '../../../src-core/domain/failure.ts';
import { forkSolver } from '../../jobs/fork.ts';
import { createService, type Service } from '../../service/service.ts';
import { SOLVER_ENTRY } from '../layout.ts';
import { print, type Options } from './commands.ts';
import type { LaunchOptions } from './launch.ts';

const MOST_WORKERS = 256;

export function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1${most < Infinity ? ` to ${most}` : ''}.`);
  };
}

export function number(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError(`"${text}" is not a number.`);
}

export const program = new Command('rhoscope')
  .description('Prices options under regime-switching and stochastic correlation. With no command, opens the app.')
  .version(version)
  .option('--browser', 'open the app in the browser, not in Electron')
  .option('--no-open', 'print the address of the browser app without opening it')
  .addOption(new Option('--download-electron', "try again to download Electron's binary").conflicts('browser'))
  .option('--json', 'print JSON')
  .option('--save', 'store the run or calibration')
  .option('--name <text>', 'a name for what is stored')
  .option('--note <text>', 'a note for the stored run')
  .option(
    '--tag <text>',
    'a tag for the stored run, or to list runs by; may be repeated',
    (tag, tags: string[] = []) => [...tags, tag],
  )
  .option('--db <path>', 'the database file (default: in your data folder)')
  .option('--workers <count>', 'the number of solver processes', wholeNumber(MOST_WORKERS))
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Run rhoscope --help for the commands.')
  .helpCommand(true)
  .exitOverride()
  .action(async () => (await import('./launch.ts')).launch(program.opts<LaunchOptions>()));

/** `work` says whether all went well, or gives an exit code of its own. */
export async function withService(
  work: (service: Service, options: Options) => Promise<boolean | number>,
): Promise<void> {
  const options = program.opts<Options>();
  const service = createService(forkSolver(SOLVER_ENTRY), options);
  const interrupt = (): never => {
    service.close();
    process.exit(130);
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const outcome = await work(service, options).catch((thrown) => print(toFailure(thrown), options, String));
  service.close();
  process.exitCode = typeof outcome === 'number' ? outcome : Number(!outcome);
}
