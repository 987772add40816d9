// The benchmark. docs/performance.md has the method.
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureLargeBook, timeBooks, timeNoteGrowth } from './books.ts';
import { timeChoices } from './choices.ts';
import { measureLongUse, timeGrowth } from './growth.ts';
import { timeNotes } from './notes.ts';
import { timeAmericanBook, timeSecondProcess } from './parallel.ts';
import { timePrices, YARDSTICK } from './prices.ts';
import { printTable, type Table } from './table.ts';
import { timeQuantLib } from './timing.ts';
import { timeBasketGreeks, timeTrades } from './trades.ts';
import { timeWindow } from './window.ts';
import { sampleHistory, timeHistoryFit } from './workflows.ts';

const { values: flags } = parseArgs({
  options: { only: { type: 'string', multiple: true }, history: { type: 'string' }, columns: { type: 'string' } },
});

const PARTS: Record<string, () => Table | Promise<Table>> = {
  prices: timePrices,
  trades: timeTrades,
  greeks: timeBasketGreeks,
  books: timeBooks,
  'book-growth': timeNoteGrowth,
  'book-memory': measureLargeBook,
  notes: timeNotes,
  choices: timeChoices,
  memory: measureLongUse,
  window: timeWindow,
  processes: timeSecondProcess,
  americans: timeAmericanBook,
  growth: timeGrowth,
  fit: () => ({ columns: ['Work', 'ms'], rows: [timeHistoryFit(sampleHistory(flags.history, flags.columns))] }),
};

const yardstick = timeQuantLib(YARDSTICK);
console.log(`${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
console.log(
  yardstick
    ? `Yardstick: QuantLib ${yardstick.version}'s two-asset engine on ${YARDSTICK.grid?.join(' x ')} takes ${yardstick.milliseconds.toFixed(0)} ms.`
    : 'QuantLib was not found, so its columns are empty. On Debian: apt-get install quantlib-python',
);
for (const name of flags.only ?? Object.keys(PARTS)) {
  if (!(name in PARTS)) throw new Error(`--only must be one of ${Object.keys(PARTS).join(', ')}.`);
  printTable(await PARTS[name]());
}
