// Numbers that vendors write in place of a missing value.
import type { Point } from './series-names.ts';
import { median } from './statistics.ts';

/** Nines, CRSP's codes, and -99.99% as a fraction. */
const MARK = /^-?9{2,}(?:\.9+)?$|^-(?:44|55|66|77|88|8888|0\.9{3,})$|^-?[\d.]+e\+\d+$/;
const NEIGHBOURS = 5;
/** A mark is this many times the size of the values around it, or else is negative among positive ones. */
const FAR = { returns: 10, prices: 3 };

/** A price may well be 99.99, so a mark must also be out of keeping with its neighbours. */
export function findMarks(points: Point[]): Set<Point> {
  const suspects = new Set(points.filter(({ value }) => MARK.test(String(value))));
  if (suspects.size === 0) return suspects;
  const sound = points.filter((point) => !suspects.has(point)).map(({ value }) => value);
  const marks = new Set<Point>();
  let before = 0;
  for (const point of points) {
    if (!suspects.has(point)) {
      before++;
      continue;
    }
    const near = sound.slice(Math.max(0, before - NEIGHBOURS), before + NEIGHBOURS);
    const [size, isPositive] = [median(near.map(Math.abs)), near.length > 0 && near.every((value) => value > 0)];
    const isFar = Math.abs(point.value) > size * (isPositive ? FAR.prices : FAR.returns);
    if (isFar || point.value <= -99 || (isPositive && point.value < -1)) marks.add(point);
  }
  return marks;
}

export function withoutMarks(points: Point[]): Point[] {
  const marks = findMarks(points);
  return marks.size === 0 ? points : points.filter((point) => !marks.has(point));
}
