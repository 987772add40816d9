// Gauss quadrature rules from the three-term recurrence of a distribution's orthogonal polynomials (Golub and Welsch).
import { vectorOf } from './matrix.ts';

export interface Rule<Point = number> {
  nodes: Point[];
  weights: number[];
}

/** p(k+1) = (x - alpha[k]) p(k) - beta[k] p(k-1); beta[0] is the distribution's total mass. */
export interface Recurrence {
  alpha: number[];
  beta: number[];
}

/** Implicit QL on the Jacobi matrix, carrying along only the first row of the eigenvectors. */
export function gaussRule({ alpha, beta }: Recurrence, size: number): Rule {
  const diagonal = alpha.slice(0, size);
  const off = vectorOf(size, (i) => (i + 1 < size ? Math.sqrt(beta[i + 1]) : 0));
  const first = vectorOf<number>(size, (i) => (i === 0 ? 1 : 0));
  for (let top = 0; top < size; top++) {
    for (let sweep = 0; sweep < 60; sweep++) {
      let end = top;
      while (end < size - 1 && Math.abs(off[end]) > 1e-16 * (Math.abs(diagonal[end]) + Math.abs(diagonal[end + 1])))
        end++;
      if (end === top) break;
      const gap = (diagonal[top + 1] - diagonal[top]) / (2 * off[top]);
      let chase = diagonal[end] - diagonal[top] + off[top] / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + 1));
      let [sine, cosine, shift] = [1, 1, 0];
      for (let i = end - 1; i >= top; i--) {
        const bulge = sine * off[i];
        const kept = cosine * off[i];
        off[i + 1] = Math.sqrt(bulge * bulge + chase * chase);
        sine = bulge / off[i + 1];
        cosine = chase / off[i + 1];
        const below = diagonal[i + 1] - shift;
        const turned = (diagonal[i] - below) * sine + 2 * cosine * kept;
        shift = sine * turned;
        diagonal[i + 1] = below + shift;
        chase = cosine * turned - kept;
        const next = first[i + 1];
        first[i + 1] = sine * first[i] + cosine * next;
        first[i] = cosine * first[i] - sine * next;
      }
      diagonal[top] -= shift;
      off[top] = chase;
      off[end] = 0;
    }
  }
  return { nodes: diagonal, weights: first.map((entry) => beta[0] * entry * entry) };
}

const legendreRules = new Map<number, Rule>();

/** On [-1, 1]. */
export function gaussLegendre(size: number): Rule {
  let rule = legendreRules.get(size);
  if (!rule) {
    const beta = vectorOf(size, (k) => (k === 0 ? 2 : (k * k) / (4 * k * k - 1)));
    rule = gaussRule({ alpha: beta.map(() => 0), beta }, size);
    legendreRules.set(size, rule);
  }
  return rule;
}

/**
 * Chebyshev's algorithm: 2n moments give n terms, for a variable of order one whose moments are good to `noise`. It
 * stops early once a polynomial's norm is lost in the noise, which means that the nodes so far carry the whole distribution.
 */
export function recurrenceFromMoments(moments: number[], noise: number): Recurrence {
  const alpha = [moments[1] / moments[0]];
  const beta = [moments[0]];
  let older = moments.map(() => 0);
  let current = moments;
  for (let k = 1; 2 * k + 1 < moments.length; k++) {
    const next = current.map((_, l) => current[l + 1] - alpha[k - 1] * current[l] - beta[k - 1] * older[l]);
    if (!(next[k] > noise * 4 ** k * Math.max(1, moments[2 * k]))) break;
    alpha.push(next[k + 1] / next[k] - current[k] / current[k - 1]);
    beta.push(next[k] / current[k - 1]);
    [older, current] = [current, next];
  }
  return { alpha, beta };
}

/** The Stieltjes procedure on a finely discretised distribution. */
export function recurrenceFromPoints({ nodes, weights }: Rule, size: number): Recurrence {
  const mass = weights.reduce((sum, weight) => sum + weight, 0);
  const alpha: number[] = [];
  const beta = [mass];
  let older = nodes.map(() => 0);
  let current = weights.map((weight) => Math.sqrt(weight / mass));
  for (let k = 0; k < size; k++) {
    let [mean, norm] = [0, 0];
    for (let i = 0; i < nodes.length; i++) mean += nodes[i] * current[i] * current[i];
    const link = Math.sqrt(beta[k]);
    for (let i = 0; i < nodes.length; i++) {
      older[i] = (nodes[i] - mean) * current[i] - link * older[i];
      norm += older[i] * older[i];
    }
    for (let i = 0; i < nodes.length; i++) older[i] /= Math.sqrt(norm);
    alpha.push(mean);
    beta.push(norm);
    [older, current] = [current, older];
  }
  return { alpha, beta };
}
