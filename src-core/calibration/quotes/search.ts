// One part of the multi-start. Its starts race on a sketch of the quotes, and the winner is refined on them all.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { ReportProgress } from '../../engines/engine.ts';
import { minimise, type Minimum } from '../../numerics/least-squares.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import type { Candidate } from './families.ts';
import type { FreeUnknowns } from './space.ts';
import type { Misfit, Target } from './target.ts';

export interface Starts {
  seed: number;
  first: number;
  count: number;
}

type Runner = Minimum & { today: number };

/** Each heat takes this share of the starts, the best so far, this many steps further. */
const HEATS = [
  { share: 1, steps: 15 },
  { share: 0.5, steps: 25 },
  { share: 0.25, steps: 60 },
];
const FINAL_STEPS = 300;
const HEATS_PROGRESS = 0.75;

/** A start depends on the seed and its own number alone. Each regime takes its turn at being today's. */
function startingPoints(space: FreeUnknowns, { seed, first, count }: Starts): Runner[] {
  const { unknowns, regimes } = space.family;
  const seeding = xoroshiro128plus(seed | 0);
  for (let skipped = 0; skipped < first; skipped++) seeding.jump();
  return vectorOf(count, (i) => {
    seeding.jump();
    const random = seeding.clone();
    const drawn = unknowns.map(({ guess }) => guess((random.next() >>> 0) / 2 ** 32));
    const values = [...drawn.slice(0, regimes).sort((a, b) => a - b), ...drawn.slice(regimes)];
    const today = (first + i) % regimes;
    const point = space.pointOf(space.settled(space.pointOf({ values, today }), today));
    return { point, today, sumOfSquares: Infinity, hasConverged: false };
  });
}

export function search(
  space: FreeUnknowns,
  { misfit, sketch, resolution }: Target,
  starts: Starts,
  report: ReportProgress,
): { best: Candidate; hasConverged: boolean } {
  const advance = ({ point, today }: Runner, on: Misfit, steps: number, onStep: (step: number) => void): Runner => ({
    ...minimise(space.ordered(space.problem(on, today, resolution)), point, steps, onStep),
    today,
  });
  let runners = startingPoints(space, starts);
  HEATS.forEach(({ share, steps }, heat) => {
    const field = runners.slice(0, Math.ceil(share * starts.count));
    const onStep = (i: number) => (step: number) =>
      report({
        fraction: (HEATS_PROGRESS * (heat + (i + step / steps) / field.length)) / HEATS.length,
        message: 'Trying starting points',
      });
    runners = field
      .map((runner, i) => (runner.hasConverged ? runner : advance(runner, sketch, steps, onStep(i))))
      .sort((a, b) => a.sumOfSquares - b.sumOfSquares || 0);
  });
  const { point, today, hasConverged } = advance(runners[0], misfit, FINAL_STEPS, (step) =>
    report({
      fraction: HEATS_PROGRESS + ((1 - HEATS_PROGRESS) * step) / FINAL_STEPS,
      message: 'Refining the best fit',
    }),
  );
  return { best: space.settled(point, today), hasConverged };
}
