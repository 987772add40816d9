// Early exercise where it is dear: on five assets beside QuantLib's regression, and on a grid with a ridge.
import type { Request } from '../src-core/index.ts';
import { vectorOf } from '../src-core/numerics/matrix.ts';
import { priced, YARDSTICK } from './prices.ts';
import type { Table } from './table.ts';
import { time, timeQuantLib } from './timing.ts';

const five = (value: number): number[] => vectorOf(5, () => value);

/** Andersen and Broadie (2004). Becker, Cheridito and Jentzen (2019) put it near 26.16. */
const MAX_CALL: Request = {
  contract: {
    payoff: { type: 'best-of', option: 'call', strike: 100 },
    maturity: 3,
    exercise: { style: 'bermudan', dates: vectorOf(9, (k) => (k + 1) / 3) },
  },
  market: { spots: five(100), rate: 0.05, dividendYields: five(0.1) },
  model: { type: 'constant', vols: five(0.2), correlation: 0 },
};

const WORST_OF_CALL: Request = {
  contract: { payoff: { type: 'worst-of', option: 'call', strike: 95 }, maturity: 1, exercise: { style: 'american' } },
  market: { spots: [100, 100], rate: 0.05, dividendYields: [0.1, 0.1] },
  model: {
    type: 'regime-switching',
    regimes: [
      { vols: [0.2, 0.2], correlation: 0 },
      { vols: [0.45, 0.5], correlation: 0.75 },
    ],
    generator: [
      [-1, 1],
      [3, -3],
    ],
  },
};

export function timeChoices(): Table {
  const yardstick = timeQuantLib(YARDSTICK)?.milliseconds;
  const row = (
    work: string,
    price: number | undefined,
    bar: number | undefined,
    milliseconds: number | undefined,
    target: string,
  ): Table['rows'][number] => [
    work,
    price?.toFixed(3),
    bar,
    milliseconds,
    milliseconds && yardstick && milliseconds / yardstick,
    target,
  ];
  const ours = (work: string, request: Request, target: string): Table['rows'][number] => {
    const { value, milliseconds } = time(() => priced(request));
    return row(work, value.price, value.errorEstimate, milliseconds, target);
  };
  const theirs = timeQuantLib({ maxCall: { assets: 5, paths: 100_000 } });
  return {
    columns: ['Early exercise', 'Price', 'Error bar', 'ms', 'Yardsticks', 'Target'],
    rows: [
      ours('Bermudan max-call on five assets', MAX_CALL, 'A bar of 0.05, sooner than QuantLib'),
      row('The same by QuantLib, 100,000 paths', theirs?.price, undefined, theirs?.milliseconds, ''),
      ours('American worst-of call, two regimes', WORST_OF_CALL, '25 yardsticks or less'),
    ],
  };
}
