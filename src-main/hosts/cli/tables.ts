// The flags of every command that reads a table.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { isFailure, RhoscopeError, type Failure } from '../../../src-core/domain/failure.ts';
import { HISTORY_FIELDS, mappedHistories } from '../../../src-core/tables/history-mapping.ts';
import type { HistoryRead, HistoryReadRequest } from '../../../src-core/tables/history.ts';
import type { QuotesRead } from '../../../src-core/tables/quotes.ts';
import { readSettingsSchema, type ReadSettings, type Source } from '../../../src-core/tables/source.ts';
import type { Service } from '../../service/service.ts';
import { readSource } from './input.ts';
import { number } from './program.ts';

/** The flag `--map` gives the setting `mapping`. */
export type TableFlags = ReadSettings & { map?: ReadSettings['mapping'] };
export type HistoryFlags = TableFlags & Omit<HistoryReadRequest, 'sources'> & { historyMap?: TableFlags['map'] };

/** The settings that an error can ask for, with the flag that gives each. */
const FLAGS: Record<string, string> = {
  dateOrder: '--date-order day-first or --date-order month-first',
  decimal: '--decimal . or --decimal ,',
  encoding: '--encoding NAME',
  leaveOutBadRows: '--leave-out-bad-rows',
  areReturns: '--are-returns simple or --are-returns log',
  returnsIn: '--returns-in percent or --returns-in fractions',
  areLogPrices: '--are-log-prices or --no-are-log-prices',
  date: '--date YYYY-MM-DD',
  market: '--market FILE',
};

/** Those of a source's settings, whose names other inputs have too. */
const SETTING_FLAGS: Record<string, string> = {
  mapping: '--map COLUMN=FIELD or --map COLUMN=ignore',
  ticker: '--ticker NAME',
  expiry: '--expiry YYYY-MM-DD',
  option: '--option call or --option put',
  time: '--time HH:MM',
  spot: '--spot PRICE',
  maturityUnit: '--maturity-unit days, months or years',
  strikeUnit: '--strike-unit price, thousandths, percent or ratio',
};

export function isoDate(text: string): string {
  if (z.iso.date().safeParse(text).success) return text;
  throw new InvalidArgumentError('It must be a date, as YYYY-MM-DD.');
}

function position(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, or 0 for none.');
}

function addMapping(text: string, mapping: Record<string, string> = {}): Record<string, string> {
  const [, column, field] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  if (!column) throw new InvalidArgumentError('It must be like "Exp=expiry", 3=strike or Lots=ignore.');
  return { ...mapping, [column.trim()]: field.trim() };
}

const choice = (flags: string, help: string, setting: { unwrap(): { options: string[] } }): Option =>
  new Option(flags, help).choices(setting.unwrap().options);

export function withTableFlags(command: Command): Command {
  const { dateOrder, decimal, delimiter } = readSettingsSchema.shape;
  return command
    .option('--sheet <name>', 'the sheet of a workbook')
    .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2020').choices(dateOrder.unwrap().options))
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(decimal.unwrap().options))
    .option('--encoding <name>', 'such as windows-1250')
    .addOption(new Option('--delimiter <mark>').choices(delimiter.unwrap().options))
    .option('--header-row <row>', 'the row of column names', position)
    .option('--date-column <column>', 'the number of the column of dates', position);
}

/** Once only, though `var` reads both a book and histories. */
export function withMapFlag(command: Command): Command {
  if (command.options.some(({ long }) => long === '--map')) return command;
  return command.option('--map <column=field>', 'what a column holds, by name or number; may be repeated', addMapping);
}

function withOptionFlags(command: Command): Command {
  const { option, expiryDay } = readSettingsSchema.shape;
  return withMapFlag(command)
    .option('--ticker <name>', 'the one ticker or root to read')
    .option('--expiry <date>', 'for options that have no expiry', isoDate)
    .addOption(choice('--option <type>', 'for options that have no type', option))
    .addOption(choice('--expiry-day <rule>', 'the day of an expiry that is only a month', expiryDay));
}

/** Besides those of any table. */
export function withBookFlags(command: Command): Command {
  return withOptionFlags(command).option(
    '--multiplier <units>',
    'the units in an option whose row does not say',
    number,
  );
}

export function withQuoteFlags(command: Command): Command {
  return withChainFlags(withTableFlags(command)).option(
    '--spot <price>',
    "the underlying's price (default: the file's)",
    number,
  );
}

/** Besides those of any table. */
export function withChainFlags(command: Command): Command {
  const { maturityUnit, volUnit, strikeUnit } = readSettingsSchema.shape;
  return withOptionFlags(command)
    .option('--time <time>', 'the one time of day to read, as HH:MM')
    .addOption(choice('--maturity-unit <unit>', 'of maturities that are bare numbers', maturityUnit))
    .addOption(choice('--vol-unit <unit>', 'of implied vols', volUnit))
    .addOption(choice('--strike-unit <unit>', 'percent and ratio are of the spot', strikeUnit));
}

/** `var` reads a book too, which has the rest of the mapping. */
function splitMapping(command: Command): void {
  const entries = Object.entries(command.opts<TableFlags>().map ?? {});
  const part = (isOfHistory: boolean): TableFlags['map'] => {
    const own = entries.filter(([, field]) => HISTORY_FIELDS.includes(field) === isOfHistory);
    return own.length > 0 ? Object.fromEntries(own) : undefined;
  };
  command.setOptionValue('historyMap', part(true)).setOptionValue('map', part(false));
}

export function withHistoryFlags(command: Command): Command {
  return withMapFlag(withTableFlags(command))
    .hook('preAction', splitMapping)
    .option('--columns <names>', 'the series, with commas between', (text) =>
      text.split(',').map((name) => name.trim()),
    )
    .option('--from <date>', 'the first date to use', isoDate)
    .option('--to <date>', 'the last date to use', isoDate)
    .option('--leave-out-bad-rows', 'leave out repeated dates and prices that are not positive')
    .addOption(new Option('--are-returns <kind>', 'the series hold returns, not prices').choices(['simple', 'log']))
    .addOption(new Option('--returns-in <unit>', 'the unit of the returns').choices(['percent', 'fractions']))
    .option('--are-log-prices', 'the series hold logarithms of prices')
    .option('--no-are-log-prices', 'they do not, whatever their names');
}

export function sourceWith(file: string, flags: TableFlags): Promise<Source> {
  const names = Object.keys(readSettingsSchema.shape) as (keyof ReadSettings)[];
  const settings: ReadSettings = Object.fromEntries(names.map((name) => [name, flags[name]]));
  return readSource(file, { ...settings, mapping: flags.map });
}

/** Throws a failure, adding the flag that would settle it. */
export function orAskForFlag<T>(answer: T | Failure): T {
  if (!isFailure(answer)) return answer;
  const { code, field, message } = answer.error;
  const flag = SETTING_FLAGS[/(?:^|\.)settings\.(\w+)$/.exec(field)?.[1] ?? ''] ?? FLAGS[field.replace(/.*\./, '')];
  throw new RhoscopeError(code, field, flag ? `${message} (Use ${flag})` : message);
}

/** The `spot` is for a file that needs one and has none, and the `ticker` for one that holds several. */
export async function readQuoteFile(
  service: Service,
  file: string,
  flags: TableFlags,
  { date, spot = 0, ticker }: { date?: string; spot?: number; ticker?: string },
): Promise<QuotesRead['table']> {
  let source = await sourceWith(file, flags);
  const read = (more: ReadSettings): Promise<QuotesRead | Failure> => {
    source = { ...source, settings: { ...source.settings, ...more } };
    return service.call('readQuotes', { source, date });
  };
  let answer = await read({});
  if (isFailure(answer) && answer.error.field.endsWith('.ticker') && ticker && !flags.ticker)
    answer = await read({ ticker });
  const needsSpot = isFailure(answer) ? answer.error.field.endsWith('.spot') : answer.needsSpot;
  return orAskForFlag(needsSpot && spot > 0 && !flags.spot ? await read({ spot }) : answer).table;
}

export async function readHistoryFiles(
  service: Service,
  files: string[],
  flags: HistoryFlags,
  mostSeries?: number,
): Promise<HistoryRead> {
  const { from, to, leaveOutBadRows, areReturns, returnsIn, areLogPrices } = flags;
  const given = await Promise.all(files.map((file) => sourceWith(file, { ...flags, map: undefined })));
  const { sources, columns } = mappedHistories(given, flags.historyMap, flags.columns);
  return orAskForFlag(
    await service.call('readHistory', {
      sources,
      columns,
      mostSeries,
      from,
      to,
      leaveOutBadRows,
      areReturns,
      returnsIn,
      areLogPrices,
    }),
  );
}
