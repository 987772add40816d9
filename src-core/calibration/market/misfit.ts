// The least-squares problem of a shared chain. For speed, each smile is priced as if its name's vol scale were constant at
// its mean up to that expiry; `offsetsOf` gives what that misses, from the pricing engine, to be added to the errors.
import type { Chain, Period } from '../../domain/dynamics.ts';
import { dynamicsOf } from '../../market/dynamics.ts';
import type { LeastSquares } from '../../numerics/least-squares.ts';
import { dot } from '../../numerics/matrix.ts';
import { ROUGH, type Accuracy } from '../quotes/smile-pricer.ts';
import { chainMisfit, modelVols } from '../quotes/vol-target.ts';
import { flattened, limitsOf, mapped, modelOf, type Coordinates, type NameCoordinates } from './layout.ts';
import { strainOf, type Belief } from './prior.ts';
import type { NamedSurface } from './surfaces.ts';

/** Each period's share of the squared scale up to a smile's expiry, and the root of their sum. */
function scaleUpTo(
  { smiles }: NamedSurface,
  { scales }: NameCoordinates,
  last: number,
): { scale: number; shares: number[] } {
  const parts = scales.slice(0, last + 1).map((log, k) => {
    const years = smiles[k].expiry.maturity - (k > 0 ? smiles[k - 1].expiry.maturity : 0);
    return (years * Math.exp(2 * log)) / smiles[last].expiry.maturity;
  });
  const square = parts.reduce((sum, part) => sum + part);
  return { scale: Math.sqrt(square), shares: parts.map((part) => part / square) };
}

/** [name][smile][strike], by the pricing engine. */
export function exactVols(at: Coordinates, surfaces: NamedSurface[]): number[][][] {
  return surfaces.map(({ smiles, level }, i) => {
    const periods = smiles.map(({ expiry }, k): Period<Chain> => ({
      end: expiry.maturity,
      dynamics: dynamicsOf(modelOf(at, at.names[i], level, Math.exp(at.names[i].scales[k]))) as Chain,
    }));
    return smiles.map((smile, k) => modelVols(periods.slice(0, k + 1), at.today, smile));
  });
}

export interface Setting {
  surfaces: NamedSurface[];
  beliefs: Belief[];
  /** In vol: the error that counts as much as one deviation from a belief. */
  noise: number;
  accuracy: Accuracy;
  /** For each quote. */
  offsets?: Float64Array;
  holdsChain?: boolean;
  /** Which of a name's smiles count, by their places. By default all do. */
  smilesOf?(surface: NamedSurface): number[];
}

/** `shape` gives today's regime, and the rates where they are held. The quotes' residuals come first. */
export function problemOf(shape: Coordinates, setting: Setting): LeastSquares {
  const { surfaces, beliefs, noise, accuracy, offsets, holdsChain } = setting;
  const places = mapped(shape, (place) => place);
  let count = 0;
  const pieces = surfaces.flatMap((surface, name) =>
    (setting.smilesOf?.(surface) ?? [...surface.smiles.keys()]).map((smile) => {
      const first = count;
      count += surface.smiles[smile].points.length;
      return { surface, name, smile, first, misfit: chainMisfit([surface.smiles[smile]], accuracy) };
    }),
  );
  const eachPiece = (
    point: number[],
    visit: (piece: (typeof pieces)[number], model: ReturnType<typeof modelOf>, shares: number[]) => void,
  ): void => {
    const at = mapped(shape, (place) => point[place]);
    for (const piece of pieces) {
      const { scale, shares } = scaleUpTo(piece.surface, at.names[piece.name], piece.smile);
      visit(piece, modelOf(at, at.names[piece.name], piece.surface.level, scale), shares);
    }
  };
  const [lower, upper] = ([0, 1] as const).map((side) =>
    limitsOf(shape, surfaces, side).map((limit, place) => (holdsChain ? (shape.rates[place] ?? limit) : limit)),
  );
  return {
    lower,
    upper,
    resolution: 1e-6,
    residuals(point) {
      const residuals = new Float64Array(count + beliefs.length);
      eachPiece(point, ({ misfit, first }, model) => residuals.set(misfit.residuals(model), first));
      offsets?.forEach((offset, k) => (residuals[k] += offset));
      beliefs.forEach((belief, k) => (residuals[count + k] = noise * strainOf(belief, point)));
      return residuals;
    },
    jacobian(point) {
      const columns = point.map(() => new Float64Array(count + beliefs.length));
      eachPiece(point, ({ misfit, first, name, surface }, model, shares) => {
        const [slopes, own] = [misfit.slopes(model), places.names[name]];
        const add = (place: number, slope: Float64Array, factor: number): void =>
          slope.forEach((value, k) => (columns[place][first + k] += factor * value));
        model.regimes.forEach(({ vols: [vol] }, regime) => {
          add(own.vols[regime], slopes[regime], vol);
          shares.forEach((share, k) => add(own.scales[k], slopes[regime], vol * share));
        });
        places.rates.forEach((place, k) => add(place, slopes[own.vols.length + k], Math.exp(point[place])));
        own.jumps.forEach((place, k) => add(place, slopes[own.vols.length + places.rates.length + k], surface.level));
      });
      beliefs.forEach(({ terms, deviation }, k) => {
        for (const [place, weight] of terms) columns[place][count + k] = (noise * weight) / deviation;
      });
      return columns;
    },
  };
}

/** What turns the quick errors at these coordinates into the engine's; and the weighted root mean square of those. */
export function offsetsOf(at: Coordinates, surfaces: NamedSurface[]): { offsets: Float64Array; error: number } {
  const quick = problemOf(at, { surfaces, beliefs: [], noise: 0, accuracy: ROUGH }).residuals(flattened(at));
  const vols = exactVols(at, surfaces).flat(2);
  const points = surfaces.flatMap(({ smiles }) => smiles.flatMap((smile) => smile.points));
  const exact = points.map(({ vol, weight }, k) => weight * (vols[k] - vol));
  return { offsets: quick.map((error, k) => exact[k] - error), error: Math.sqrt(dot(exact, exact) / exact.length) };
}
