/**
 * The root of `f` between two points where it has opposite signs, by Chandrupatla's method: inverse quadratic
 * interpolation where that is safe, bisection otherwise. Undefined when the signs agree.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance: number): number | undefined {
  let [newest, other, fNewest, fOther] = [from, to, f(from), f(to)];
  if (fNewest === 0) return from;
  if (fOther === 0) return to;
  if (!(fNewest * fOther < 0)) return undefined;
  let share = 0.5;
  for (let iteration = 0; iteration < 200; iteration++) {
    const x = newest + share * (other - newest);
    const fx = f(x);
    let [dropped, fDropped] = [newest, fNewest];
    if (fx > 0 !== fNewest > 0) [dropped, fDropped, other, fOther] = [other, fOther, newest, fNewest];
    [newest, fNewest] = [x, fx];
    const least = tolerance / Math.abs(other - newest);
    if (fx === 0 || least > 0.5) break;
    const position = (newest - other) / (dropped - other);
    const height = (fNewest - fOther) / (fDropped - fOther);
    const isSafe = height * height < position && (1 - height) * (1 - height) < 1 - position;
    const interpolated =
      ((fNewest / (fOther - fNewest)) * fDropped) / (fOther - fDropped) +
      ((((dropped - newest) / (other - newest)) * fNewest) / (fDropped - fNewest)) * (fOther / (fDropped - fOther));
    share = Math.min(1 - least, Math.max(least, isSafe ? interpolated : 0.5));
  }
  return Math.abs(fNewest) < Math.abs(fOther) ? newest : other;
}
