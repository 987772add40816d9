// Worst-of notes by simulation, in one process, beside the time that QuantLib takes to draw their paths.
import type { DatedRequest } from '../src-core/index.ts';
import { priced, YARDSTICK } from './prices.ts';
import type { Table } from './table.ts';
import { median, timeQuantLib } from './timing.ts';
import { fixture } from './workflows.ts';

/** One path's deviation is about 23, and a 99% interval of 0.01 is 2.576 of that over the root of this many. */
const PLAIN_PATHS = 34e6;
const SEEDS = [1, 2, 3];

const CASES = fixture<{ id: string; request: DatedRequest }[]>('structured');

/** The median over some seeds, as the paths needed differ between them. */
function timeNote(id: string, tolerance?: number, greeks = false): { milliseconds: number; bar: number } {
  const [{ request }] = CASES.filter((one) => one.id === id);
  priced({ ...request, greeks, method: { paths: 16_384, tolerance: 1 } });
  const runs = SEEDS.map((seed) => {
    const start = performance.now();
    const { errorEstimate } = priced({ ...request, greeks, method: { tolerance, seed } });
    return [performance.now() - start, errorEstimate];
  });
  return { milliseconds: median(runs.map(([time]) => time)), bar: Math.max(...runs.map(([, bar]) => bar)) };
}

export function timeNotes(): Table {
  const yardstick = timeQuantLib(YARDSTICK)?.milliseconds;
  const path = timeQuantLib({ paths: { assets: 3, steps: 12 } })?.milliseconds;
  const tight = timeNote('note-3-constant', 0.01);
  const [plain, withGreeks] = [false, true].map((greeks) => timeNote('note-3-constant', undefined, greeks));
  const [jumps, jumpsWithGreeks] = [false, true].map((greeks) => timeNote('note-3-jumps-quanto', undefined, greeks));
  const row = (
    work: string,
    { bar, milliseconds }: typeof tight,
    figure: number | undefined,
    unit: string,
    target: string,
  ): Table['rows'][number] => [work, bar, milliseconds, figure, unit, target];
  return {
    columns: ['Three-asset note', 'Error bar', 'ms', 'Figure', 'In', 'Target'],
    rows: [
      row(
        'Constant, to 0.01',
        tight,
        path && (path * PLAIN_PATHS) / tight.milliseconds,
        "times QuantLib's speed",
        '1000 or more',
      ),
      row('Jumps and quantos', jumps, yardstick && jumps.milliseconds / yardstick, 'yardsticks', '4 or less'),
      row(
        'Constant, all Greeks',
        withGreeks,
        withGreeks.milliseconds / plain.milliseconds,
        'times its price',
        '6 or less',
      ),
      row(
        'Jumps and quantos, all Greeks',
        jumpsWithGreeks,
        jumpsWithGreeks.milliseconds / jumps.milliseconds,
        'times its price',
        '6 or less',
      ),
    ],
  };
}
