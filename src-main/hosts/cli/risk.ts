// The commands that value a book: `risk`, `risk-grid`, `var`, `backtest` and `reverse-stress`.
import { extname } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { invalid } from '../../../src-core/domain/failure.ts';
import { validate, within } from '../../../src-core/domain/validate.ts';
import { evenlySpaced } from '../../../src-core/numerics/matrix.ts';
import { builtInScenarios } from '../../../src-core/risk/index.ts';
import { marketSchema } from '../../../src-core/market/schema.ts';
import { RISK_LIMITS } from '../../../src-core/risk/inputs.ts';
import type { RunKind } from '../../../src-core/runs/kinds.ts';
import type { ReadSettings } from '../../../src-core/tables/source.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import type { Service } from '../../service/service.ts';
import { analyse } from './commands.ts';
import { readJson } from './input.ts';
import { number, program, wholeNumber, withService } from './program.ts';
import {
  orAskForFlag,
  readHistoryFiles,
  sourceWith,
  withBookFlags,
  withHistoryFlags,
  withTableFlags,
  type HistoryFlags,
} from './tables.ts';

type BookFlags = ReadSettings & { market: string; tolerance?: number };
export type VarFlags = BookFlags &
  HistoryFlags & {
    history?: string[];
    method?: string;
    horizon?: number;
    level?: number;
    paths?: number;
    seed?: number;
  };

function addAxis(text: string, axes: object[] = []): object[] {
  const [, shock, underlying, from, to, count] =
    /^(spot|vol|correlation)(?::(.+))?=([^:]+):([^:]+):(\d+)$/.exec(text) ?? [];
  if (!shock) throw new InvalidArgumentError('It must be like spot=-0.2:0.2:9 or vol:ALPHA=0:0.1:5.');
  return [
    ...axes,
    {
      shock,
      underlying,
      values: evenlySpaced(number(from), number(to), wholeNumber(RISK_LIMITS.axisPoints)(count)).map((value) =>
        Number(value.toFixed(12)),
      ),
    },
  ];
}

export async function readBookFile(
  service: Service,
  file: string,
  flags: ReadSettings,
): Promise<{ book?: unknown; bookWarnings?: string[] }> {
  if (extname(file).toLowerCase() === '.json') return { book: await readJson(file) };
  const { book, warnings } = orAskForFlag(await service.call('readBook', { source: await sourceWith(file, flags) }));
  return { book, ...(warnings.length > 0 && { bookWarnings: warnings }) };
}

/** `settings` gives the part of the input that is the command's own. */
function bookCommand<Flags extends BookFlags>(
  command: Command,
  kind: RunKind,
  settings: (flags: Flags, market: unknown, service: Service) => object | Promise<object>,
): Command {
  return withBookFlags(command)
    .argument('<book>', 'a table of trades, or their rows as JSON')
    .requiredOption('--market <file>', 'the market, as JSON')
    .option('--tolerance <error>', 'the error wanted in the price of one unit of each trade', number)
    .action((file: string, flags: Flags) =>
      withService(async (service, options) => {
        service.warmUp(2);
        const [book, market] = [await readBookFile(service, file, flags), await readJson(flags.market)];
        return analyse(
          service,
          kind,
          { ...book, market, tolerance: flags.tolerance, ...(await settings(flags, market, service)) },
          options,
        );
      }),
    );
}

export async function scenariosOf(
  { scenarios, builtIn }: { scenarios?: string; builtIn?: boolean },
  market: unknown,
): Promise<unknown[]> {
  const given = scenarios ? await readJson(scenarios) : [];
  const ready = builtIn ? builtInScenarios(within('market', () => validate(marketSchema, market))) : [];
  return [...ready, given].flat();
}

export function withTailFlags(command: Command, paths: number): Command {
  return command
    .option(
      '--history <files...>',
      "take the scenarios of value at risk from these prices, and not from the market's model",
    )
    .addOption(
      new Option('--method <name>', '(default: historical with a history, and otherwise model)').choices([
        'model',
        'historical',
        'regime',
      ]),
    )
    .option('--horizon <days>', 'in trading days (default: 1)', wholeNumber(Infinity))
    .option('--level <share>', '(default: 0.99)', number)
    .option('--paths <count>', `(default: ${paths})`, wholeNumber(Infinity))
    .option('--seed <number>', 'the seed of the paths', number);
}

export async function tailSettings(flags: VarFlags, service: Service, usualPaths?: number): Promise<object> {
  const {
    horizon: horizonDays,
    level,
    paths = usualPaths,
    seed,
    method = flags.history ? 'historical' : 'model',
  } = flags;
  if ((method === 'model') === Boolean(flags.history))
    throw invalid('--history', `${flags.history ? 'has no use in' : 'is required for'} the ${method} method`);
  if (!flags.history) return { method, horizonDays, level, paths, seed };
  const { history } = await readHistoryFiles(service, flags.history, flags, TABLE_LIMITS.series);
  return { method, history, horizonDays, level };
}

export function addRiskCommands(): void {
  bookCommand<BookFlags & { scenarios?: string; builtIn?: boolean; greeks?: boolean }>(
    withTableFlags(program.command('risk')),
    'risk',
    async (flags, market) => ({ scenarios: await scenariosOf(flags, market), greeks: flags.greeks }),
  )
    .description('value a book, and revalue it in scenarios')
    .option('--scenarios <file>', 'the scenarios, as JSON')
    .option('--built-in', 'add the built-in scenarios')
    .option('--greeks', 'give the Greeks by trade, underlying, pair, currency and curve node');

  bookCommand<BookFlags & { axis: object[] }>(withTableFlags(program.command('risk-grid')), 'riskGrid', ({ axis }) => ({
    axes: axis,
  }))
    .description("give a book's P&L over a ladder of shocks, or a grid of two")
    .requiredOption('--axis <shock[:underlying]=from:to:count>', 'spot, vol or correlation; once or twice', addAxis);

  withTailFlags(
    bookCommand<VarFlags>(withHistoryFlags(program.command('var')), 'valueAtRisk', (flags, _, service) =>
      tailSettings(flags, service),
    ),
    2000,
  ).description("give a book's value at risk and expected shortfall");

  bookCommand<VarFlags & { history: string[]; window?: number }>(
    withHistoryFlags(program.command('backtest')),
    'backtest',
    async (flags, _, service) => {
      const { history } = await readHistoryFiles(service, flags.history, flags, TABLE_LIMITS.series);
      return { history, method: flags.method, window: flags.window, level: flags.level };
    },
  )
    .description("count how often a book's one-day value at risk would have been exceeded")
    .requiredOption('--history <files...>', 'daily prices')
    .addOption(new Option('--method <name>', '(default: historical)').choices(['historical', 'regime']))
    .option('--window <returns>', "behind each day's value at risk (default: 250)", wholeNumber(Infinity))
    .option('--level <share>', '(default: 0.99)', number);

  bookCommand<BookFlags & Partial<Record<'deviations' | 'horizon' | 'volMove' | 'correlationMove', number>>>(
    withTableFlags(program.command('reverse-stress')),
    'reverseStress',
    ({ deviations, horizon: horizonDays, volMove, correlationMove }) => ({
      deviations,
      horizonDays,
      volMove,
      correlationMove,
    }),
  )
    .description('find the plausible move of spots, vols, correlation and regime that loses most')
    .option('--deviations <count>', 'how far the whole move may go, in standard deviations (default: 3)', number)
    .option('--horizon <days>', 'in trading days (default: 10)', wholeNumber(Infinity))
    .option('--vol-move <size>', 'one deviation of the vols over the horizon (default: 0.03 for 10 days)', number)
    .option('--correlation-move <size>', 'the same of the correlations (default: 0.08 for 10 days)', number);
}
