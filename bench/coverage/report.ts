// What the trials add up to.
import type { Table } from '../table.ts';
import type { Trial, Verdict } from './judge.ts';

const MOST_YARDSTICKS = 40;

export const isSampled = ({ engine }: Trial): boolean => engine === 'monte-carlo';
const percent = (part: unknown[], whole: unknown[]): string => `${((100 * part.length) / whole.length).toFixed(2)}%`;
const slowestOf = (trials: Trial[]): Trial => trials.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));

function timeOf({ milliseconds, kind, seed }: Trial, yardstick?: number): string {
  const time = yardstick ? `${(milliseconds / yardstick).toFixed(2)} yardsticks` : `${milliseconds.toFixed(0)} ms`;
  return `${time} (${kind} ${seed})`;
}

export function coverageTable(trials: Trial[], what: 'price' | 'greeks', yardstick?: number): Table {
  const judged = trials.filter((trial) => trial[what].length > 0);
  const engines = [...new Set(judged.map(({ engine = '' }) => engine))].sort();
  const groups: [string, Trial[]][] = [
    ...engines.map((name): [string, Trial[]] => [name, judged.filter(({ engine }) => engine === name)]),
    ['all deterministic', judged.filter((trial) => !isSampled(trial))],
  ];
  const rowOf = ([name, own]: [string, Trial[]]): string[] => {
    const verdicts = own.flatMap((trial) => trial[what].map((one): Verdict & { trial: Trial } => ({ ...one, trial })));
    const worst = verdicts.reduce((a, b) => (b.miss > a.miss ? b : a));
    return [
      name,
      String(own.length),
      ...(what === 'greeks' ? [String(verdicts.length)] : []),
      percent(
        verdicts.filter(({ miss }) => miss <= 1),
        verdicts,
      ),
      percent(
        verdicts.filter(({ isSharp }) => isSharp),
        verdicts,
      ),
      worst.miss > 0 ? `${worst.miss.toFixed(2)} (${worst.trial.kind} ${worst.trial.seed})` : '0',
      ...(what === 'price' ? [timeOf(slowestOf(own), yardstick)] : []),
    ];
  };
  const shared = ['Bar held', 'Sharp judge', 'Worst, in bars'];
  return {
    columns: what === 'price' ? ['Prices', 'Trades', ...shared, 'Slowest'] : ['Greeks', 'Trades', 'Figures', ...shared],
    rows: groups.filter(([, own]) => own.length > 0).map(rowOf),
  };
}

export function remarksOn(trials: Trial[], yardstick?: number): string[] {
  const count = (test: (trial: Trial) => unknown): number => trials.filter(test).length;
  const failed = trials.filter(({ failure }) => failure && failure.code !== 'unsupported');
  const small = trials.filter(({ isAuto, assets }) => isAuto && assets <= 2);
  const slow = small.filter(({ milliseconds }) => yardstick && milliseconds > MOST_YARDSTICKS * yardstick);
  return [
    `${trials.length} trades, ${count(({ corners }) => corners.length)} of them in a corner. ` +
      `${count(({ failure }) => failure?.code === 'unsupported')} were refused by the engine named, ${failed.length} failed, ` +
      `${count(({ engine, price }) => engine && price.length === 0)} had no judge, ` +
      `and ${count(({ hasMetTolerance }) => !hasMetTolerance)} warned that the tolerance was not reached.`,
    ...(small.length > 0
      ? [
          `Of ${small.length} on one or two underlyings by auto, the slowest took ${timeOf(slowestOf(small), yardstick)}` +
            (yardstick ? `, and ${slow.length} took over ${MOST_YARDSTICKS}.` : '.'),
        ]
      : []),
    ...failed.map(({ kind, seed, failure }) => `Failed: ${kind} ${seed}. ${failure?.message}`),
  ];
}
