// A two-asset spread or basket in a few nodes, after Choi (2018). The shocks are rotated so that the payoff rises along
// one of them as steeply as it can. Along that one the price is a sum of Black terms, and what is left varies so
// slowly with the other that a small Gauss-Hermite rule integrates it.
import type { Piece } from '../../domain/payoff.ts';
import { gaussRule, type Rule } from '../../numerics/gauss-rule.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import { normalCdf } from '../../numerics/normal.ts';
import type { Lognormal } from './lognormal.ts';

const HERMITE_RULES = [3, 5, 8, 12, 16, 22].map((size) =>
  gaussRule({ alpha: vectorOf(size, () => 0), beta: vectorOf(size, (k) => Math.max(1, k)) }, size),
);
/** Beyond this deviation of a log price, too much of the value lies outside the nodes. */
const WIDEST = 1.2;
const MOST_BEND = 1;
const FAR = 12;
/** A loading across the chosen direction that leaves the boundary nearly straight. */
const GENTLE = 0.2;
/** The rules whose nodes reach past five deviations. */
const WIDE_RULES = HERMITE_RULES.slice(3);

/** An asset's term in the payoff is amount exp(along z + across u), less the drift that keeps its mean. */
interface Term {
  amount: number;
  along: number;
  across: number;
}

/** How far the exercise boundary strays from square to the chosen direction, by its tilt and its curvature. */
function bendOf(one: Term, two: Term): number {
  const slope = one.amount * one.along + two.amount * two.along;
  const tilt = Math.abs(one.amount * one.across + two.amount * two.across);
  const curvature = Math.abs(one.amount * one.across ** 2 + two.amount * two.across ** 2);
  return slope > 0 ? (tilt + 4 * curvature) / slope : Infinity;
}

/** Both terms rise with z. Undefined where the payoff turns too sharply for a small rule. */
function rotate({ weights }: Piece, { forwards, covariance }: Lognormal): [Term, Term] | undefined {
  const a = weights[0] * forwards[0];
  const b = weights[1] * forwards[1];
  const [first, cross, second] = [covariance[0][0], covariance[0][1], covariance[1][1]];
  const determinant = first * second - cross * cross;
  if (!(determinant > 0) || Math.max(first, second) > WIDEST ** 2 || a * b === 0) return undefined;
  // A term that would fall along the gradient is given just enough weight to stay level.
  const x = a * (a * first + b * cross) < 0 ? (-b * cross) / first : a;
  const y = b * (a * cross + b * second) < 0 ? (-a * cross) / second : b;
  const length = Math.sqrt(x * x * first + 2 * x * y * cross + y * y * second);
  const area = Math.sqrt(determinant) / length;
  const one = { amount: a, along: (x * first + y * cross) / length, across: y * area };
  const two = { amount: b, along: (x * cross + y * second) / length, across: -x * area };
  return bendOf(one, two) < MOST_BEND ? [one, two] : undefined;
}

/** Where a exp(p z) + b exp(q z) + constant, which rises, is zero: Newton's method inside a shrinking bracket. */
function boundary(a: number, p: number, b: number, q: number, constant: number, guess: number): number {
  let low = -FAR;
  let high = FAR;
  for (let z = guess; ;) {
    const first = a * Math.exp(p * z);
    const second = b * Math.exp(q * z);
    const value = first + second + constant;
    if (value > 0) high = z;
    else low = z;
    const next = z - value / (p * first + q * second);
    // The price is stationary in the boundary, so its error is of the fourth order in this last step.
    if (Math.abs(next - z) < 2e-3) return next;
    if (!(high - low > 1e-6)) return z;
    z = next > low && next < high ? next : (low + high) / 2;
  }
}

function expectedPayoff(one: Term, two: Term, constant: number, { nodes, weights }: Rule): number {
  const firstDrift = Math.exp(-(one.along * one.along) / 2);
  const secondDrift = Math.exp(-(two.along * two.along) / 2);
  let sum = 0;
  let z = 0;
  for (let i = 0; i < nodes.length; i++) {
    const a = one.amount * Math.exp(one.across * (nodes[i] - one.across / 2));
    const b = two.amount * Math.exp(two.across * (nodes[i] - two.across / 2));
    z = boundary(a * firstDrift, one.along, b * secondDrift, two.along, constant, Math.abs(z) < FAR ? z : 0);
    sum += weights[i] * (a * normalCdf(one.along - z) + b * normalCdf(two.along - z) + constant * normalCdf(-z));
  }
  return sum;
}

const widestAcross = (terms: [Term, Term]): number => Math.max(Math.abs(terms[0].across), Math.abs(terms[1].across));

/** Far from the money, a curved boundary may come closest well off the chosen direction, beyond a small rule's nodes. */
function mayHideValue([one, two]: [Term, Term], constant: number): boolean {
  if (widestAcross([one, two]) < GENTLE / 2) return false;
  const payoffAt = (z: number): number =>
    one.amount * Math.exp(one.along * z - (one.along ** 2 + one.across ** 2) / 2) +
    two.amount * Math.exp(two.along * z - (two.along ** 2 + two.across ** 2) / 2) +
    constant;
  return payoffAt(-3.5) > 0 || payoffAt(3.5) < 0;
}

/** Within the tolerance. Undefined where the rules do not apply, or do not agree. */
export function rotatedPrice(piece: Piece, law: Lognormal, tolerance: number): number | undefined {
  const terms = rotate(piece, law);
  if (!terms) return undefined;
  // Where the boundary bends much, two rules can agree by chance, so the one before must have been close too.
  const isGentle = widestAcross(terms) < GENTLE && bendOf(terms[0], terms[1]) < MOST_BEND / 4;
  let [previous, earlierChange] = [NaN, NaN];
  for (const rule of mayHideValue(terms, piece.constant) ? WIDE_RULES : HERMITE_RULES) {
    const value = law.discount * expectedPayoff(terms[0], terms[1], piece.constant, rule);
    const change = Math.abs(value - previous);
    if (change <= tolerance / 2 && (isGentle || earlierChange <= 4 * tolerance)) return value;
    previous = value;
    earlierChange = change;
  }
  return undefined;
}
