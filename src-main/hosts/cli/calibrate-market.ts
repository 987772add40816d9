// The command `calibrate market`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { NAMES_IN_A_FIT, type MarketFit, type MarketFitRequest } from '../../../src-core/calibration/market/request.ts';
import { marketFitSummary, nameRows, rangeText, regimeRows } from '../../../src-core/calibration/market/tabulate.ts';
import { isFailure } from '../../../src-core/domain/failure.ts';
import { validate, within } from '../../../src-core/domain/validate.ts';
import type { FitRange } from '../../../src-core/index.ts';
import { findName } from '../../../src-core/market/market.ts';
import { marketSchema } from '../../../src-core/market/schema.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import type { Service } from '../../service/service.ts';
import { orThrow, print, PROGRESS, showProgress, type Options } from './commands.ts';
import { readJson } from './input.ts';
import { number, wholeNumber, withService } from './program.ts';
import { readHistoryFiles, readQuoteFile, withChainFlags, withHistoryFlags, type HistoryFlags } from './tables.ts';
import { paragraphs, table, warningLines } from './text.ts';

type Chain = { name: string; file: string };
type Flags = HistoryFlags &
  Omit<MarketFitRequest, 'market' | 'chains' | 'history' | 'previous'> & {
    market: string;
    quotes: Chain[];
    history?: string[];
    previous?: string;
    trade?: string;
  };

function addChain(text: string, chains: Chain[] = []): Chain[] {
  const [, name, file] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!file) throw new InvalidArgumentError('It must be like SPY=spy.csv.');
  return [...chains, { name, file }];
}

/** A file may hold the thing itself, or a whole answer or request that has it as a field. */
async function readPart(file: string, field: string): Promise<unknown> {
  const content = await readJson(file);
  return (content as Record<string, unknown> | null)?.[field] ?? content;
}

function fitText(fit: MarketFit & { range?: FitRange }): string {
  return paragraphs(
    marketFitSummary(fit),
    table(nameRows(fit)),
    table(regimeRows(fit.market)),
    fit.market.underlyings.length > 1 && fit.correlationMethod,
    fit.range && rangeText(fit.range),
    'Add --json for the market itself, or --save to keep it for the window.',
    warningLines(fit.warnings),
  );
}

async function fitMarket(flags: Flags, service: Service, options: Options): Promise<boolean> {
  const { regimes, jumps, style, moneyness, includeInTheMoney, weighting, stiffness, correlationShift, starts, seed } =
    flags;
  service.warmUp();
  const given = await readPart(flags.market, 'market');
  const market = within('market', () => validate(marketSchema.partial({ model: true }), given));
  const contract = flags.trade && (await readPart(flags.trade, 'contract'));
  const chains = [];
  for (const { name, file } of flags.quotes) {
    const spot = market.underlyings[findName(market.underlyings, name)]?.spot;
    chains.push({
      name,
      table: await readQuoteFile(service, file, flags, { date: market.valuationDate, spot, ticker: name }),
    });
  }
  const read = flags.history && (await readHistoryFiles(service, flags.history, flags, TABLE_LIMITS.series));
  const previous = flags.previous && (await readPart(flags.previous, 'market'));
  const settings = {
    regimes,
    jumps,
    style,
    moneyness,
    includeInTheMoney,
    weighting,
    stiffness,
    correlationShift,
    starts,
    seed,
  };
  const fit = orThrow(
    await service.call('calibrateMarket', { market, chains, history: read?.history, previous, ...settings }, PROGRESS),
  );
  const markets = [fit, ...fit.alternatives].map((one) => one.market);
  const range = contract ? await service.call('fitRange', { contract, markets }, PROGRESS) : undefined;
  showProgress('');

  // The fit is printed whatever becomes of the trade and of the saving.
  const name = options.name ?? `Fit of ${market.valuationDate}`;
  const saved = options.save
    ? await service.call('documents.save', { kind: 'market', name, content: fit.market })
    : undefined;
  if (saved) console.error(isFailure(saved) ? `Not saved: ${saved.error.message}` : `Saved as the market "${name}".`);
  if (isFailure(range)) console.error(`The trade was not priced: ${range.error.message}`);
  print({ ...fit, range: isFailure(range) ? undefined : range }, options, fitText);
  return !isFailure(saved) && !isFailure(range);
}

export function addMarketFit(calibrate: Command): void {
  withChainFlags(withHistoryFlags(calibrate.command('market')))
    .description(`fit one market to the option chains of up to ${NAMES_IN_A_FIT} names`)
    .requiredOption('--market <file>', 'the date, rate, names and spots, as JSON')
    .requiredOption('--quotes <name=file...>', "each name's chain", addChain)
    .option('--history <files...>', 'prices, for the correlations')
    .option('--jumps', 'let the prices jump at a switch')
    .addOption(
      new Option('--style <style>', 'of every chain (default: as each file tells)').choices(['european', 'american']),
    )
    .option('--moneyness <share>', 'how far from the forward a strike may be (default: 0.2)', number)
    .addOption(new Option('--weighting <kind>', 'of the quotes (default: spread)').choices(['spread', 'equal']))
    .option('--include-in-the-money', 'fit quotes in the money too')
    .option('--previous <file>', 'an earlier fit, to start from and stay near')
    .option('--stiffness <number>', 'how hard to stay near it; 0 only starts there (default: 1)', number)
    .option('--correlation-shift <amount>', 'add this to every correlation', number)
    .option('--trade <file>', 'a contract, to price in each fit that is about as good')
    .option('--regimes <count>', 'from 2 to 5 (default: 2)', wholeNumber(Infinity))
    .option('--starts <count>', 'the number of starting points', wholeNumber(Infinity))
    .option('--seed <number>', 'the seed of the starting points', number)
    .action((flags: Flags) => withService((service, options) => fitMarket(flags, service, options)));
}
