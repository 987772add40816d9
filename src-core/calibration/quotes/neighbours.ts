// Finds the quotes of one expiry whose implied vols their neighbours contradict.
import { dot, inverse, matrixOf, times, vectorOf } from '../../numerics/matrix.ts';

interface Point {
  ratio: number;
  vol: number;
}

const [NEIGHBOURS, FEWEST_NEIGHBOURS] = [7, 4];
/** A miss counts when it is this large in vol, and this many times the neighbours' own scatter about their parabola. */
const MISS = { vol: 0.015, scatters: 8 };
/** A parabola through four points leaves too little scatter to judge by. */
const MISS_AMONG_FEW = 0.04;

/** How many times over the point misses what the others allow, and the vol that they suggest. */
function judged(point: Point, others: Point[]): { excess: number; suggested: number } {
  const offsets = others.map(({ ratio }) => Math.log(ratio / point.ratio));
  const span = Math.max(...offsets.map(Math.abs));
  if (new Set(offsets).size < FEWEST_NEIGHBOURS) return { excess: 0, suggested: point.vol };
  const powers = vectorOf(3, (k) => offsets.map((offset) => (offset / span) ** k));
  const vols = others.map(({ vol }) => vol);
  const solver = inverse(matrixOf(3, (i, j) => dot(powers[i], powers[j])));
  const parabola = times(solver, times(powers, vols));
  const misses = vols.map((vol, k) => vol - parabola.reduce((sum, term, i) => sum + term * powers[i][k], 0));
  const scatter = Math.sqrt(dot(misses, misses) / (others.length - 3));
  const least = others.length > FEWEST_NEIGHBOURS ? MISS.vol : MISS_AMONG_FEW;
  // The parabola is less sure of a point at its end.
  const allowed = Math.max(least, MISS.scatters * scatter) * Math.sqrt(1 + solver[0][0]);
  return { excess: Math.abs(point.vol - parabola[0]) / allowed, suggested: parabola[0] };
}

/** `points` rise in strike. The worst goes first, as it also makes its neighbours look wrong. */
export function contradicted<Given extends Point>(points: Given[]): Map<Given, number> {
  const found = new Map<Given, number>();
  for (let left = points; found.size < points.length / 4; left = left.filter((point) => !found.has(point))) {
    const verdicts = left.map((point, at) => {
      const first = Math.max(0, Math.min(at - (NEIGHBOURS >> 1), left.length - NEIGHBOURS - 1));
      const near = left.slice(first, first + NEIGHBOURS + 1).filter((other) => other !== point);
      // A second bad quote among the neighbours would hide the first, so each may be left out.
      const trimmed = near.length > FEWEST_NEIGHBOURS + 1 ? near.map((_, k) => near.toSpliced(k, 1)) : [];
      const [whole, ...others] = [near, ...trimmed].map((some) => judged(point, some));
      return {
        point,
        ...others.reduce(
          (most, one) => (one.excess / 2 > most.excess ? { ...one, excess: one.excess / 2 } : most),
          whole,
        ),
      };
    });
    const worst = verdicts.reduce((most, one) => (one.excess > most.excess ? one : most));
    if (!(worst.excess > 1)) break;
    found.set(worst.point, worst.suggested);
  }
  return found;
}
