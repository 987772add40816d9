// The commands of a day's work, for a scheduler: `roll` and `daily`.
import { rename, writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import type { Roll } from '../../../src-core/day/answers.ts';
import { DAILY_PATHS, dailySchema, type DailyInput } from '../../../src-core/day/inputs.ts';
import { breachText, happeningRows, headlinesOf, spotRows } from '../../../src-core/day/tabulate.ts';
import { isFailure, RhoscopeError, toFailure } from '../../../src-core/domain/failure.ts';
import { validate } from '../../../src-core/domain/validate.ts';
import { summaryOf, tablesOf } from '../../../src-core/runs/kinds.ts';
import type { DayRun } from '../../service/day-handlers.ts';
import type { Service } from '../../service/service.ts';
import { orThrow, print, PROGRESS, showProgress, type Options } from './commands.ts';
import { readJson } from './input.ts';
import { number, program, withService } from './program.ts';
import { readBookFile, scenariosOf, tailSettings, withTailFlags, type VarFlags } from './risk.ts';
import { exportTarget } from './runs.ts';
import {
  isoDate,
  orAskForFlag,
  sourceWith,
  withBookFlags,
  withHistoryFlags,
  withMapFlag,
  withTableFlags,
  type TableFlags,
} from './tables.ts';
import { paragraphs, table, warningLines } from './text.ts';

type RollFlags = TableFlags & { market: string; book?: string; date?: string; column?: string; out?: string };
type DailyFlags = VarFlags & {
  scenarios?: string;
  builtIn?: boolean;
  limits?: string;
  rival?: string[];
  bookName?: string;
  report?: ReturnType<typeof exportTarget>[];
};

const BREACH_EXIT_CODE = 3;

/** The file is either as it was or whole, whenever the process is stopped. */
async function writeWhole(file: string, content: string | Buffer): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await writeFile(partial, content, { flush: true });
    await rename(partial, file);
  } catch (cause) {
    throw new RhoscopeError('storage', 'out', `${file} was not written: ${toFailure(cause).error.message}`);
  }
}

function rollText(roll: Roll, { book, out }: RollFlags): string {
  const { market, happenings, warnings } = roll;
  return paragraphs(
    `Spots on ${market.valuationDate}\n${table(spotRows(roll))}`,
    happenings.length > 0 ? table(happeningRows(happenings, market.currency)) : book && 'Nothing happened to the book.',
    warningLines(warnings),
    out ? `The market is in ${out}.` : 'Nothing was written. Use --out FILE to keep the market.',
  );
}

function dailyText({ request, result }: DayRun): string {
  const run = { kind: 'daily', request, result } as const;
  return paragraphs(
    result.breaches.map(breachText).join('\n'),
    summaryOf(run),
    table([
      ['Figure', 'Amount', 'Note'],
      ...headlinesOf(result).map(({ label, amount, note }) => [label, amount, note]),
    ]),
    ...tablesOf(run).flatMap(({ title, rows, isDetail }) => (isDetail ? [] : `${title}\n${table(rows)}`)),
    warningLines(result.warnings),
  );
}

const nameOf = (file: string): string => basename(file, extname(file));

async function dailyInput(service: Service, file: string, flags: DailyFlags): Promise<DailyInput> {
  const market = await readJson(flags.market);
  const rivals = (flags.rival ?? []).map(async (rival) => ({ name: nameOf(rival), market: await readJson(rival) }));
  return validate(dailySchema, {
    ...(await readBookFile(service, file, flags)),
    bookName: flags.bookName ?? nameOf(file),
    market,
    tolerance: flags.tolerance,
    scenarios: await scenariosOf({ ...flags, builtIn: flags.builtIn ?? !flags.scenarios }, market),
    valueAtRisk: await tailSettings(flags, service, DAILY_PATHS),
    rivals: await Promise.all(rivals),
    limits: flags.limits && (await readJson(flags.limits)),
  });
}

async function runDaily(
  service: Service,
  options: Options,
  file: string,
  flags: DailyFlags,
): Promise<boolean | number> {
  service.warmUp(2);
  const remarks = { name: options.name, note: options.note, tags: options.tag };
  const day = orThrow(
    await service.call('runDay', { ...remarks, request: await dailyInput(service, file, flags) }, PROGRESS),
  );
  const { id, name, request, result } = day;
  showProgress('');
  console.error(isFailure(id) ? `Not saved: ${id.error.message}` : `Saved as run ${id}.`);
  let isWell =
    !isFailure(id) && [result, result.valueAtRisk, ...result.scenarios].every(({ isComplete }) => isComplete);
  for (const { path, format } of flags.report ?? []) {
    try {
      const { base64 } = orThrow(
        await (isFailure(id)
          ? service.call('runs.exportUnsaved', { kind: 'daily', name, request, result: { ...result }, format })
          : service.call('runs.export', { ids: [id], format })),
      );
      await writeWhole(path, Buffer.from(base64, 'base64'));
    } catch (cause) {
      console.error(toFailure(cause).error.message);
      isWell = false;
    }
  }
  print({ ...result, ...(!isFailure(id) && { runId: id }) }, options, () => dailyText(day));
  return result.breaches.length > 0 ? BREACH_EXIT_CODE : isWell;
}

export function addDayCommands(): void {
  withMapFlag(withTableFlags(program.command('roll')))
    .description('move a market to the next day, and list what happened to a book')
    .argument('<spots>', "a table of the day's closes, or - for standard input")
    .requiredOption('--market <file>', "the earlier day's market, as JSON")
    .option('--book <file>', 'a table of trades, or their rows as JSON')
    .option('--date <date>', '(default: the next weekday)', isoDate)
    .option('--column <name>', 'the column of prices')
    .option('--out <file>', 'write the new market')
    .action((file: string, flags: RollFlags) =>
      withService(async (service, options) => {
        const { date, column, out } = flags;
        const [source, market] = [await sourceWith(file, flags), await readJson(flags.market)];
        const { book, bookWarnings = [] } = flags.book ? await readBookFile(service, flags.book, {}) : {};
        const found = orAskForFlag(await service.call('roll', { source, market, book, date, column }));
        const roll = { ...found, warnings: [...bookWarnings, ...found.warnings] };
        if (out) await writeWhole(out, `${JSON.stringify(roll.market, undefined, 2)}\n`);
        return print(roll, options, () => rollText(roll, flags));
      }),
    );

  withTailFlags(withBookFlags(withHistoryFlags(program.command('daily'))), DAILY_PATHS)
    .description(`run a book for the day and save the run; a breached limit exits with ${BREACH_EXIT_CODE}`)
    .argument('<book>', 'a table of trades, or their rows as JSON')
    .requiredOption('--market <file>', "the day's market, as JSON")
    .option('--book-name <name>', "the change is explained from the last run of this name (default: the file's)")
    .option('--scenarios <file>', 'the scenarios, as JSON (default: the built-in ones)')
    .option('--built-in', 'add the built-in scenarios to those')
    .option('--limits <file>', 'the limits, as JSON')
    .option('--rival <files...>', 'markets whose models the book is valued under too')
    .option(
      '--report <files...>',
      'write the report as .pdf, .html or .xlsx',
      (file, all: DailyFlags['report'] = []) => [...all, exportTarget(file)],
    )
    .option('--tolerance <error>', 'the error wanted in the price of one unit of each trade', number)
    .action((file: string, flags: DailyFlags) =>
      withService((service, options) => runDaily(service, options, file, flags)),
    );
}
