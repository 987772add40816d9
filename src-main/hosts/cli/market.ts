// The command that takes a table into a market.
import { writeFile } from 'node:fs/promises';
import { Option } from 'commander';
import { isFailure, RhoscopeError, toFailure } from '../../../src-core/domain/failure.ts';
import { counted } from '../../../src-core/domain/words.ts';
import { OpenQuestion } from '../../../src-core/tables/market/questions.ts';
import {
  COMPOUNDINGS,
  DAY_COUNTS,
  importSchema,
  KINDS,
  RATES,
  TENOR_UNITS,
  UNITS,
} from '../../../src-core/tables/market/request.ts';
import type { ImportChoices, MarketImport } from '../../../src-core/tables/market/request.ts';
import { changeRows } from '../../../src-core/tables/market/tabulate.ts';
import { listOf } from '../../../src-core/tables/faults.ts';
import type { Service } from '../../service/service.ts';
import { print } from './commands.ts';
import { readJson } from './input.ts';
import { number, program, withService } from './program.ts';
import { isoDate, orAskForFlag, sourceWith, withMapFlag, withTableFlags, type TableFlags } from './tables.ts';
import { paragraphs, table, warningLines } from './text.ts';

type Flags = TableFlags & ImportChoices & { market: string; out?: string };

const PRINTED_CHANGES = 60;
const CHOICES = Object.keys(importSchema.shape).filter((key) => key !== 'source' && key !== 'market');

const flagFor = (setting: string): string => `--${setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

async function importFile(service: Service, file: string, flags: Flags): Promise<MarketImport> {
  const choices = Object.fromEntries(Object.entries(flags).filter(([key]) => CHOICES.includes(key)));
  const [source, market] = [await sourceWith(file, flags), await readJson(flags.market)];
  const answer = await service.call('previewMarketImport', { source, market, ...choices });
  if (isFailure(answer) && CHOICES.includes(answer.error.field)) {
    const { code, field, message } = answer.error;
    throw new RhoscopeError(code, field, `${message} (See ${flagFor(field)})`);
  }
  const imported = orAskForFlag(answer);
  if (!('question' in imported)) return imported;
  const { setting, message, choices: offered } = imported.question;
  const values = listOf(offered.map(({ value }) => (value.includes(' ') ? `"${value}"` : value)));
  throw new OpenQuestion({
    ...imported.question,
    message: `${message} (Use ${flagFor(setting)} with one of: ${values})`,
  });
}

function importText({ changes, warnings }: MarketImport, out?: string): string {
  const rest = changes.length - PRINTED_CHANGES;
  return paragraphs(
    changes.length > 0 ? table(changeRows(changes.slice(0, PRINTED_CHANGES))) : 'Nothing changes.',
    rest > 0 && `And ${counted(rest, 'more change')}.`,
    warningLines(warnings),
    out ? `The market is in ${out}.` : 'Nothing was written. Use --out FILE to keep the market.',
  );
}

export function addMarketCommands(): void {
  const choice = (flag: string, text: string, values: readonly string[]): Option =>
    new Option(flag, text).choices(values);
  const command = program
    .command('market')
    .description('work on a market')
    .command('import')
    .description('take a table of spots, rates, dividends or fixings into a market')
    .argument('<file>', 'a CSV, text or XLSX file, or - for standard input')
    .requiredOption('--market <file>', 'the market, as JSON')
    .option('--out <file>', 'write the new market')
    .addOption(choice('--as <kind>', 'what to read the table for', KINDS))
    .option('--underlying <name>', 'the underlying that it is for')
    .option('--currency <name>', 'the currency that a curve is for')
    .option('--column <name>', 'the column of values')
    .option('--date <date>', 'the day to take from a history (default: the valuation date)', isoDate)
    .addOption(choice('--rates <kind>', 'zero rates, discount factors, par yields or overnight swap rates', RATES))
    .addOption(choice('--unit <unit>', 'of rates, or of dividends that are proportions', UNITS))
    .addOption(choice('--tenor-unit <unit>', 'of tenors that are bare numbers', TENOR_UNITS))
    .addOption(choice('--compounding <kind>', 'of zero rates', COMPOUNDINGS))
    .addOption(choice('--day-count <basis>', 'of zero rates', DAY_COUNTS))
    .option('--project-years <years>', 'how far to project dividends (default: 5 for a history)', number);
  withMapFlag(withTableFlags(command)).action((file: string, flags: Flags) =>
    withService(async (service, options) => {
      const imported = await importFile(service, file, flags);
      if (flags.out)
        await writeFile(flags.out, `${JSON.stringify(imported.market, undefined, 2)}\n`).catch((cause) => {
          throw new RhoscopeError('storage', 'out', `The market was not written: ${toFailure(cause).error.message}`);
        });
      return print(imported, options, (answer) => importText(answer, flags.out));
    }),
  );
}
