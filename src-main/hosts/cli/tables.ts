// The flags of every command that reads a table.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { isFailure, RhoscopeError, type Failure } from '../../../src-core/domain/failure.ts';
import type { HistoryRead, HistoryReadRequest } from '../../../src-core/tables/history.ts';
import { readSettingsSchema, type ReadSettings, type Source } from '../../../src-core/tables/source.ts';
import type { Service } from '../../service/service.ts';
import { readSource } from './input.ts';

export type HistoryFlags = ReadSettings & Omit<HistoryReadRequest, 'sources'>;

/** The settings that an error can ask for, with the flag that gives each. */
const FLAGS: Record<string, string> = {
  dateOrder: '--date-order day-first or --date-order month-first',
  decimal: '--decimal . or --decimal ,',
  encoding: '--encoding NAME',
  leaveOutBadRows: '--leave-out-bad-rows',
  areReturns: '--are-returns simple or --are-returns log',
  date: '--date YYYY-MM-DD',
  market: '--market FILE',
};

export function isoDate(text: string): string {
  if (z.iso.date().safeParse(text).success) return text;
  throw new InvalidArgumentError('It must be a date, as YYYY-MM-DD.');
}

function position(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, or 0 for none.');
}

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

export function withHistoryFlags(command: Command): Command {
  return withTableFlags(command)
    .option('--columns <names>', 'the series, with commas between', (text) =>
      text.split(',').map((name) => name.trim()),
    )
    .option('--from <date>', 'the first date to use', isoDate)
    .option('--to <date>', 'the last date to use', isoDate)
    .option('--leave-out-bad-rows', 'leave out repeated dates and prices that are not positive')
    .addOption(new Option('--are-returns <kind>', 'the series hold returns, not prices').choices(['simple', 'log']));
}

export function sourceWith(
  file: string,
  { sheet, encoding, delimiter, dateOrder, decimal, headerRow, dateColumn }: ReadSettings,
): Promise<Source> {
  return readSource(file, { sheet, encoding, delimiter, dateOrder, decimal, headerRow, dateColumn });
}

/** Throws a failure, adding the flag that would settle it. */
export function orAskForFlag<T>(answer: T | Failure): T {
  if (!isFailure(answer)) return answer;
  const { code, field, message } = answer.error;
  const flag = FLAGS[field.replace(/.*\./, '')];
  throw new RhoscopeError(code, field, flag ? `${message} (Use ${flag})` : message);
}

export async function readHistoryFiles(
  service: Service,
  files: string[],
  flags: HistoryFlags,
  mostSeries?: number,
): Promise<HistoryRead> {
  const { columns, from, to, leaveOutBadRows, areReturns } = flags;
  const sources = await Promise.all(files.map((file) => sourceWith(file, flags)));
  return orAskForFlag(
    await service.call('readHistory', { sources, columns, mostSeries, from, to, leaveOutBadRows, areReturns }),
  );
}
