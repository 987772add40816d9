// Fits the value of holding on at each date, backwards from the last. The target for a path is its mean worth one date
// later, over a block of moves, so it has little noise.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { RhoscopeError } from '../../domain/failure.ts';
import type { Problem } from '../../domain/problem.ts';
import { clamp, vectorOf } from '../../numerics/matrix.ts';
import { coordinatesOf } from '../monte-carlo/design.ts';
import { PATH, regressionKernels, SAMPLES } from './kernels/instance.ts';
import { legsOf } from './legs.ts';
import { Learner } from './network.ts';
import { reachOf } from './reach.ts';
import { shapeOf } from './terms.ts';
import { Walk, type Plan } from './walk.ts';

/** From a rough fit to a fine one. `descents` are the steps of descent on each date, while the dates are few. */
const GRADES = [
  { paths: 1024, descents: 200, tries: 1, firstUnits: 16, secondUnits: 8 },
  { paths: 4096, descents: 1500, tries: 1, firstUnits: 16, secondUnits: 8 },
  { paths: 16_384, descents: 6000, tries: 2, firstUnits: 24, secondUnits: 12 },
];
/** Beyond so many dates, neighbours are so alike that they share the descent. */
const FEW_DATES = 12;
/** Singles, of the paths on every date. */
const MOST_MEMORY = 2 ** 26;

export interface Policy extends Plan {
  /** For each date but the last. */
  weights: Float32Array[];
}

/** A path that has ended teaches nothing, so it becomes a copy of one that has not. */
function revive(paths: Float32Array, pitch: number): void {
  const all = vectorOf(paths.length / pitch, (path) => path * pitch);
  const living = all.filter((at) => paths[at + PATH.isAlive] > 0);
  all.forEach((at, path) => {
    if (paths[at + PATH.isAlive] > 0) return;
    const other = living.length > 0 ? living[(path * 7919) % living.length] : at;
    paths.copyWithin(at + PATH.key + 1, other + PATH.key + 1, other + pitch);
    paths[at + PATH.isAlive] = 1;
  });
}

/** `steps` are an American's dates. */
export function fitPolicy(
  model: Problem,
  { steps, grade, seed }: { steps: number; grade: number; seed: number },
  report: (share: number) => void = () => {},
): Policy {
  const { paths: wanted, descents, tries, ...layers } = GRADES[grade];
  const [legs, shape] = [legsOf(model, model, steps), { ...shapeOf(model), ...layers }];
  const plan = { model, coordinates: coordinatesOf(model), steps, legs, shape };
  const room = 2 ** Math.floor(Math.log2(MOST_MEMORY / (legs.length * (PATH.prices + shape.assets))));
  if (room < GRADES[0].paths / 2) {
    const message = 'This trade has too many dates and assets together to fit an exercise policy.';
    throw new RhoscopeError('limit-exceeded', 'contract', message);
  }
  const size = Math.min(wanted, room);
  const random = xoroshiro128plus(seed);
  // The paths start spread out, so that the first dates are fitted wherever the Greeks will ask.
  const reach = reachOf(model, legs).spots;
  const walk = new Walk(model, plan, {
    replicates: 1,
    starts: vectorOf(size, (path) => path % Math.max(1, shape.regimes)),
    blocks: size / (2 * SAMPLES),
    tries,
    seed,
    stream: 0,
    pricesOf: () => reach.map((share) => 1 + 1.5 * share * (2 * uniformFloat64(random) - 1)),
  });
  const { memory, pitch } = walk;
  const count = size / SAMPLES;
  const lessons = memory.allocateSingles(size * (shape.inputs + 1));
  const learner = new Learner(memory, shape, seed);
  const { paths } = walk;
  const onDates = vectorOf(legs.length - 1, (index) => {
    walk.cross(index);
    revive(paths, pitch);
    return paths.slice();
  });

  const weights: Float32Array[] = [];
  const targets = memory.singles(lessons, size * (shape.inputs + 1));
  for (let index = legs.length - 2; index >= 0; index--) {
    report(1 - (index + 1) / legs.length);
    paths.set(onDates[index]);
    walk.turnTo(index);
    regressionKernels().writeLessons(lessons, walk.pathsAt, count);
    walk.cross(index + 1, weights[index + 1]);
    for (let path = 0; path < size; path++) {
      const row = Math.floor(path / SAMPLES) * (shape.inputs + 1) + shape.inputs;
      targets[row * SAMPLES + (path % SAMPLES)] = paths[path * pitch + PATH.expected];
    }
    const share = index === legs.length - 2 ? 3 : clamp(FEW_DATES / legs.length, 1 / 4, 1);
    weights[index] = learner.fit(lessons, count, Math.round(share * descents));
  }
  return { ...plan, weights };
}
