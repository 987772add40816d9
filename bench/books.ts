// Whole books through the command line on two solver processes, start-up included.
import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { DatedContract, DatedMarket, Risk, Scenario } from '../src-core/index.ts';
import { yearsUntil, fromIsoDate } from '../src-core/dates/days.ts';
import { vectorOf } from '../src-core/numerics/matrix.ts';
import { bookWorkload } from './book-workload.ts';
import { inYardsticks, timeYardstick } from './prices.ts';
import type { Table } from './table.ts';
import { fixture, inProject } from './workflows.ts';

interface Notes {
  book: { id: string; quantity: number; contract: DatedContract }[];
  market: DatedMarket;
  scenarios: Scenario[];
}

interface Run {
  risk: Risk;
  milliseconds: number;
  /** Of the largest process, by `ps`, so not on Windows. */
  megabytes?: number;
}

function largestMemory(parent?: number): number {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const processes = lines.map((line) => line.trim().split(/\s+/).map(Number));
  return Math.max(
    0,
    ...processes.filter(([id, its]) => [id, its].includes(parent ?? -1)).map(([, , size]) => size / 1024),
  );
}

async function runRisk(
  input: { book: unknown; market: unknown; scenarios?: unknown },
  ...flags: string[]
): Promise<Run> {
  const folder = mkdtempSync(join(tmpdir(), 'rhoscope-bench-'));
  const [book, market, scenarios] = (['book', 'market', 'scenarios'] as const).map((name) => {
    const file = join(folder, `${name}.json`);
    writeFileSync(file, JSON.stringify(input[name] ?? []));
    return file;
  });
  const command = ['risk', book, '--market', market, '--scenarios', scenarios, '--json', '--workers', '2', ...flags];
  const start = performance.now();
  const running = promisify(execFile)(
    process.execPath,
    [inProject('bin/rhoscope.js'), ...command, '--db', join(folder, 'runs.sqlite')],
    { maxBuffer: 2 ** 29 },
  );
  let megabytes: number | undefined;
  const watch = setInterval(() => {
    if (process.platform !== 'win32') megabytes = Math.max(megabytes ?? 0, largestMemory(running.child.pid));
  }, 1000);
  try {
    const { stdout } = await running;
    const milliseconds = performance.now() - start;
    const risk: Risk = JSON.parse(stdout);
    if (![risk, ...risk.scenarios].every(({ isComplete }) => isComplete)) process.exitCode = 1;
    return { risk, milliseconds, megabytes };
  } finally {
    clearInterval(watch);
    rmSync(folder, { recursive: true });
  }
}

export async function timeBooks(): Promise<Table> {
  const notes = fixture<Notes>('notes-book');
  const gross = notes.book.reduce((sum, { quantity }) => sum + 100 * Math.abs(quantity), 0);
  const works: [name: string, target: number, run: () => Promise<Run>][] = [
    ['1,000 Europeans x 250 scenarios, two regimes', 25, () => runRisk(bookWorkload(1000, 250))],
    [
      'The same under three regimes with jumps, to 0.01',
      800,
      () => runRisk(bookWorkload(1000, 250, fixture('skew-market')), '--tolerance', '0.01'),
    ],
    ['200 notes x 250 scenarios', 250, () => runRisk(notes)],
    ['Their value and all their Greeks', 250, () => runRisk({ ...notes, scenarios: [] }, '--greeks')],
  ];
  const rows: Table['rows'] = [];
  for (const [name, target, run] of works) {
    const before = timeYardstick();
    const { risk, milliseconds } = await run();
    const yardstick = before && (before + (timeYardstick() ?? before)) / 2;
    const bars = (risk.scenarios.length > 0 ? risk.scenarios : [risk]).map(({ errorEstimate }) => errorEstimate);
    const isNotes = risk.positions.length === notes.book.length;
    rows.push([
      name,
      isNotes ? (1e4 * Math.max(...bars)) / gross : undefined,
      ...inYardsticks(milliseconds, yardstick, target),
    ]);
  }
  return { columns: ['Book', 'Widest bar, bp of gross', 'ms', 'Yardsticks', 'Target', 'Met'], rows };
}

/** Each date of its schedule becomes ten, evenly spaced, with a tenth of the coupon each. */
function withMoreDates(contract: DatedContract, { valuationDate }: DatedMarket): DatedContract {
  const { payoff } = contract;
  if (payoff.type !== 'note') return contract;
  const times = payoff.schedule.map(({ date }) => yearsUntil(date, fromIsoDate(valuationDate)));
  const schedule = payoff.schedule.flatMap((row, k) => {
    const from = times[k - 1] ?? 0;
    const coupon = (row.coupon ?? 0) / 10;
    const between = vectorOf(9, (i) => ({
      ...row,
      coupon,
      date: from + ((times[k] - from) * (i + 1)) / 10,
      paid: undefined,
    }));
    return [...between, { ...row, coupon }];
  });
  return { ...contract, payoff: { ...payoff, schedule } };
}

/** The benchmark's notes and scenarios, repeated as often as needed. */
function sized(notes: number, count: number): Notes {
  const { book, market, scenarios } = fixture<Notes>('notes-book');
  return {
    market,
    book: vectorOf(notes, (i) => ({ ...book[i % book.length], id: `N${i + 1}` })),
    scenarios: vectorOf(count, (k) => ({ ...scenarios[k % scenarios.length], name: `Day ${k + 1}` })),
  };
}

export async function measureLargeBook(): Promise<Table> {
  const { megabytes } = await runRisk(sized(2000, 500));
  return {
    columns: ['Book of notes', 'Largest process, MB', 'Target'],
    rows: [['2,000 notes x 500 scenarios', megabytes, 1024]],
  };
}

export async function timeNoteGrowth(): Promise<Table> {
  const small = sized(20, 25);
  const dense = {
    ...small,
    book: small.book.map((row) => ({ ...row, contract: withMoreDates(row.contract, small.market) })),
  };
  const works: [string, Notes][] = [
    ['20 notes x 25 scenarios', small],
    ['Ten times the notes', sized(200, 25)],
    ['Ten times the scenarios', sized(20, 250)],
    ['Ten times the dates', dense],
  ];
  const rows: Table['rows'] = [];
  for (const [name, input] of works) {
    const { milliseconds, megabytes } = await runRisk(input);
    rows.push([name, milliseconds, milliseconds / Number(rows[0]?.[1] ?? milliseconds), megabytes]);
  }
  return { columns: ['Book of notes', 'ms', 'Times the first', 'Largest process, MB'], rows };
}
