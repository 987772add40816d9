// Finds a shared chain. Starts race on a few names' smiles; the winner is refined on the leading names together; and any
// others are then fitted to that chain one by one.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { ReportProgress } from '../../engines/engine.ts';
import { minimise } from '../../numerics/least-squares.ts';
import { clamp, vectorOf } from '../../numerics/matrix.ts';
import { normalQuantile } from '../../numerics/normal.ts';
import type { Starts } from '../quotes/search.ts';
import { ROUGH } from '../quotes/smile-pricer.ts';
import { spreadOver } from '../quotes/smiles.ts';
import { flattened, inRisingOrder, mapped, type Coordinates, type NameCoordinates } from './layout.ts';
import { offsetsOf, problemOf, type Setting } from './misfit.ts';
import { beliefsOf, coordinatesIn, drawnStart, strainOf, usualCoordinates, type Belief } from './prior.ts';
import type { Settings } from './request.ts';
import type { NamedSurface } from './surfaces.ts';

/** So many names, those with the most quotes, and so many of each one's smiles. */
const RACING = { names: 2, smiles: 4 };
const LEADING_NAMES = 8;
/** Each heat takes this share of the starts, the best so far, this many steps further. */
const HEATS = [
  { share: 1, steps: 8 },
  { share: 0.4, steps: 16 },
];
/** Each round of refinement takes the engine's errors afresh. */
const ROUNDS = [25, 20, 10];
const REDRAWN = { fits: 2, rounds: [12, 4] };
/** In vol. Neighbouring quotes miss alike, so together they say less than their number: each counts for this many times its error. */
const NOISE = { first: 0.004, least: 1e-4, most: 0.01, perError: 2 };

export interface Found {
  at: Coordinates;
  /** Lower is likelier, the beliefs included. */
  score: number;
}

const withNames = (at: Coordinates, chosen: number[]): Coordinates => ({
  ...at,
  names: chosen.map((i) => at.names[i]),
});

function improved(at: Coordinates, setting: Setting, steps: number): Found {
  const { point, sumOfSquares } = minimise(problemOf(at, setting), flattened(at), steps);
  return { at: mapped(at, (place) => point[place]), score: sumOfSquares };
}

type Believed = Pick<Setting, 'surfaces' | 'beliefs' | 'holdsChain'>;

/** The noise is not known, so it follows the errors: the better the quotes are met, the less the beliefs count. */
function refined(start: Coordinates, setting: Believed, rounds: number[]): Coordinates {
  return rounds.reduce((at, steps) => {
    const { offsets, error } = offsetsOf(at, setting.surfaces);
    const noise = clamp(NOISE.perError * error, NOISE.least, NOISE.most);
    return improved(at, { ...setting, accuracy: ROUGH, offsets, noise }, steps).at;
  }, start);
}

/** Twice the negative log of the posterior density, with the noise at its likeliest. */
function scored(at: Coordinates, { surfaces, beliefs }: Believed): Found {
  const [{ offsets, error }, point] = [offsetsOf(at, surfaces), flattened(at)];
  const strain = beliefs.reduce((sum, belief) => sum + strainOf(belief, point) ** 2, 0);
  const noise = Math.max(NOISE.perError * error, NOISE.least);
  return { at, score: (2 * offsets.length * Math.log(noise)) / NOISE.perError ** 2 + strain };
}

/** The first is the best. The rest come from beliefs that are drawn afresh, which samples the fits that are about as good. */
export function searchChain(
  settings: Settings,
  surfaces: NamedSurface[],
  starts: Starts,
  report: ReportProgress,
): Found[] {
  const { previous, stiffness = 1, regimes, market } = settings;
  const random = xoroshiro128plus(starts.seed | 0);
  for (let skipped = 0; skipped <= starts.first; skipped++) random.jump();
  const normal = (): number => normalQuantile(clamp(uniformFloat64(random), 1e-9, 1 - 1e-9));
  const usual = usualCoordinates(settings, surfaces);
  const yesterday = previous && coordinatesIn(previous, usual, surfaces, market.valuationDate);
  const size = (i: number): number => surfaces[i].smiles.reduce((sum, { points }) => sum + points.length, 0);
  const bySize = [...surfaces.keys()].sort((a, b) => size(b) - size(a));
  const settingFor = (chosen: number[]): Believed => ({
    surfaces: chosen.map((i) => surfaces[i]),
    beliefs: beliefsOf(withNames(usual, chosen), yesterday && { at: withNames(yesterday, chosen), stiffness }),
  });

  const racers = bySize.slice(0, RACING.names);
  const smilesOf = ({ smiles }: NamedSurface): number[] => spreadOver([...smiles.keys()], RACING.smiles);
  const race = { ...settingFor(racers), accuracy: ROUGH, noise: NOISE.first, smilesOf };
  let runners = vectorOf(starts.count, (k): Found => {
    const number = starts.first + k;
    // The market may have changed regime overnight. Otherwise, it is seldom in its wildest.
    const today = number % 6 === 5 ? regimes - 1 : number % (regimes - 1);
    const at = yesterday
      ? { ...yesterday, today: (yesterday.today + number) % regimes }
      : drawnStart(usual, today, normal);
    return { at: withNames(at, racers), score: Infinity };
  });
  HEATS.forEach(({ share, steps }, heat) => {
    const field = runners.slice(0, Math.ceil(share * starts.count));
    runners = field
      .map(({ at }, k) => {
        report({ fraction: (heat + k / field.length) / 5, message: 'Trying starting points' });
        return improved(at, race, steps);
      })
      .sort((a, b) => a.score - b.score || 0);
  });

  const [{ at: winner }, leaders] = [runners[0], bySize.slice(0, LEADING_NAMES)];
  const like = ({ names: [model] }: Coordinates, i: number): NameCoordinates =>
    yesterday && yesterday.names[i] !== usual.names[i]
      ? yesterday.names[i]
      : { ...model, scales: usual.names[i].scales };
  const withFollowers = ({ at, score }: Found): Found => {
    const names = surfaces.map((_, i) => {
      if (leaders.includes(i)) return at.names[leaders.indexOf(i)];
      return refined({ ...at, names: [like(at, i)] }, { ...settingFor([i]), holdsChain: true }, REDRAWN.rounds)
        .names[0];
    });
    return { at: inRisingOrder({ ...at, names }), score };
  };
  report({ fraction: 0.4, message: 'Refining the best fit' });
  const together = settingFor(leaders);
  const first = refined(
    { ...winner, names: leaders.map((i, k) => winner.names[k] ?? like(winner, i)) },
    together,
    ROUNDS,
  );
  const redrawn = vectorOf(REDRAWN.fits, (k) => {
    report({ fraction: 0.7 + (0.3 * k) / REDRAWN.fits, message: 'Finding other good fits' });
    const beliefs = together.beliefs.map((one): Belief => ({ ...one, centre: one.centre + one.deviation * normal() }));
    return scored(refined(first, { ...together, beliefs }, REDRAWN.rounds), together);
  });
  // Other beliefs can also lead out of a poor valley.
  const likeliest = redrawn.reduce((least, one) => (one.score < least.score ? one : least), scored(first, together));
  const best = scored(refined(likeliest.at, together, REDRAWN.rounds), together);
  return [best, ...redrawn].map(withFollowers);
}
