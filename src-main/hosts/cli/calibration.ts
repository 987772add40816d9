// The commands `inspect`, `calibrate` and `calibrations`.
import { basename } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { HISTORY_MODELS, type HistoryFitRequest } from '../../../src-core/calibration/history/index.ts';
import type { QuotesFitRequest } from '../../../src-core/calibration/quotes/index.ts';
import { failure, invalid, isFailure } from '../../../src-core/domain/failure.ts';
import { findName } from '../../../src-core/market/market.ts';
import { looksDated, type DatedRequest } from '../../../src-core/requests/request.ts';
import type { InputOf } from '../../service/handlers.ts';
import type { Service } from '../../service/service.ts';
import { addMarketFit } from './calibrate-market.ts';
import { calibrationsText, fitText, inspectionText } from './calibration-text.ts';
import { orThrow, print, PROGRESS, showProgress, type Options } from './commands.ts';
import { readJson } from './input.ts';
import { number, program, wholeNumber, withService } from './program.ts';
import {
  isoDate,
  orAskForFlag,
  readHistoryFiles,
  readQuoteFile,
  sourceWith,
  withHistoryFlags,
  withQuoteFlags,
  type HistoryFlags,
  type TableFlags,
} from './tables.ts';

type QuotesFlags = TableFlags &
  Omit<QuotesFitRequest, 'table' | 'market'> & {
    date?: string;
    market?: string;
    fix?: Record<string, number>;
    style?: 'european' | 'american';
  };

function addFixed(text: string, fixed: Record<string, number> = {}): Record<string, number> {
  const [field, value] = text.split('=');
  if (value === undefined) throw new InvalidArgumentError('It must be like generator[0][1]=2.');
  return { ...fixed, [field]: number(value) };
}

/** A model goes by place, so a series that the market also names must stand in the same place there. */
function checkOrder(series: string[], underlyings: unknown): void {
  const names = Array.isArray(underlyings) ? underlyings.map((one) => String(one?.name)) : [];
  if (series.some((name, i) => ![-1, i].includes(findName(names, name))))
    throw invalid('market.underlyings', `must be in the calibration's order: ${series.join(', ')}`);
}

/** Puts a saved calibration's model into a request, an analysis of one, or each of an array. */
export async function withCalibratedModel(service: Service, id: number, given: unknown): Promise<unknown> {
  const saved = orThrow(await service.call('calibrations.get', { id }));
  const { model } = saved.fit;
  const apply = (input: unknown): unknown => {
    if (typeof input !== 'object' || input === null) return input;
    if (Array.isArray(input)) return input.map(apply);
    if ('request' in input) return { ...input, request: apply(input.request) };
    if (!looksDated(input)) return { ...input, model };
    const { market } = input as Partial<DatedRequest>;
    if (saved.source === 'history') checkOrder(saved.request.history.names, market?.underlyings);
    return { ...input, market: { ...market, model } };
  };
  return apply(given);
}

/** The fit is printed even when it cannot be saved. */
async function finish(service: Service, calibration: InputOf<'calibrations.save'>, options: Options): Promise<boolean> {
  showProgress('');
  if (!options.save) return print(calibration.fit, options, fitText);
  const saved = await service.call('calibrations.save', { ...calibration, name: options.name });
  console.error(isFailure(saved) ? `Not saved: ${saved.error.message}` : `Saved as calibration ${saved.id}.`);
  print({ ...calibration.fit, calibrationId: isFailure(saved) ? undefined : saved.id }, options, fitText);
  return !isFailure(saved);
}

function fitHistory(files: string[], flags: HistoryFlags & Omit<HistoryFitRequest, 'history'>): Promise<void> {
  return withService(async (service, options) => {
    if (flags.map) throw invalid('mapping', 'must give each column of a history as date or price');
    const { history, droppedRows } = await readHistoryFiles(service, files, flags);
    const { model, regimes, compareUpTo, starts, seed } = flags;
    const request = { history, model, regimes, compareUpTo, starts, seed };
    const fitted = orThrow(await service.call('calibrateHistory', request, PROGRESS));
    const fit = { columns: history.names, droppedRows, ...fitted };
    return finish(
      service,
      { source: 'history', origin: files.map((file) => basename(file)).join(', '), request, fit },
      options,
    );
  });
}

function fitQuotes(file: string, flags: QuotesFlags): Promise<void> {
  return withService(async (service, options) => {
    const { date, model, regimes, jumps, fix, vols, moneyness, includeInTheMoney, weighting, style, starts, seed } =
      flags;
    const market = flags.market && (await readJson(flags.market));
    const table = await readQuoteFile(service, file, flags, {
      date,
      spot: (market as QuotesFitRequest['market'])?.spots?.[0],
    });
    const request = {
      table,
      model,
      regimes,
      jumps,
      fixed: fix,
      market,
      vols,
      moneyness,
      includeInTheMoney,
      weighting,
      style,
      starts,
      seed,
    };
    const fit = orAskForFlag(await service.call('calibrateQuotes', request, PROGRESS));
    return finish(service, { source: 'quotes', origin: basename(file), request, fit }, options);
  });
}

export function addCalibrationCommands(): void {
  const count = wholeNumber(Infinity);
  withQuoteFlags(program.command('inspect'))
    .description('show the series that a CSV, text or XLSX file holds')
    .argument('<file>')
    .action((file: string, flags: TableFlags) =>
      withService(async (service, options) => {
        const inspection = orAskForFlag(await service.call('inspect', { source: await sourceWith(file, flags) }));
        for (const { setting, message } of inspection.questions)
          orAskForFlag(failure('invalid-input', setting, message));
        return print(inspection, options, inspectionText);
      }),
    );

  const calibrate = program.command('calibrate').description('fit a model to prices or to option quotes');
  const history = withHistoryFlags(calibrate.command('history'))
    .description('fit a model to price histories, by maximum likelihood')
    .argument('<files...>')
    .addOption(
      new Option('--model <type>', 'in regime-correlation, the regimes share their vols').choices(HISTORY_MODELS),
    )
    .option('--compare-up-to <count>', 'give AIC and BIC for up to this many regimes (default: 4)', count)
    .action(fitHistory);
  const quotes = withQuoteFlags(calibrate.command('quotes'))
    .description('fit a model to option quotes, by least squares')
    .argument('<file>')
    .option('--date <date>', "the day of the quotes (default: the file's)", isoDate)
    .addOption(new Option('--model <type>').choices(['regime-switching', 'stochastic-correlation', 'constant']))
    .addOption(
      new Option('--style <style>', "of exercise (default: the file's or its symbols')").choices([
        'european',
        'american',
      ]),
    )
    .option('--jumps', 'let the price jump at a switch')
    .option('--fix <field=value>', 'hold a parameter fixed; may be repeated', addFixed)
    .option('--market <file>', "a request's market, as JSON, for quotes that do not give their own forwards")
    .option('--vols <list>', 'the two vols, for quotes on two assets', (text) => text.split(',').map(number))
    .option('--moneyness <share>', 'how far from the forward a strike may be (default: 0.2)', number)
    .addOption(new Option('--weighting <kind>', 'of the quotes (default: spread)').choices(['spread', 'equal']))
    .option('--include-in-the-money', 'fit quotes in the money too')
    .action(fitQuotes);
  for (const command of [history, quotes])
    command
      .option('--regimes <count>', 'from 2 to 5 (default: 2)', count)
      .option('--starts <count>', 'the number of starting points', count)
      .option('--seed <number>', 'the seed of the starting points', number);

  addMarketFit(calibrate);

  const saved = program.command('calibrations').description('look at saved calibrations');
  saved
    .command('list')
    .description('list the saved calibrations, newest first')
    .action(() =>
      withService(async (service, options) =>
        print(await service.call('calibrations.list', {}), options, calibrationsText),
      ),
    );
  saved
    .command('show')
    .description("show a calibration's fit; with --json, its data and settings too")
    .argument('<id>', 'the id that `calibrations list` gives', count)
    .action((id: number) =>
      withService(async (service, options) =>
        print(await service.call('calibrations.get', { id }), options, ({ name, fit }) => `${name}\n${fitText(fit)}`),
      ),
    );
}
