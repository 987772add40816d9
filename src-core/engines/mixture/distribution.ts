import type { State } from '../../domain/dynamics.ts';
import { gaussRule, recurrenceFromMoments, type Recurrence, type Rule } from '../../numerics/gauss-rule.ts';
import type { Estimate } from '../../numerics/quadrature.ts';

/** The law of the one number that the coefficients, averaged over a path, depend on. */
export interface Distribution {
  stateAt(point: number): State;
  /** The paths that never leave their first regime. */
  atom?: { point: number; weight: number };
  /** The sizes of Gauss rule to try, rising. */
  sizes: number[];
  /** A Gauss rule for the other paths. It has fewer nodes than asked for when those carry the whole law. */
  rule(size: number): Rule;
  /** Given where the price may have kinks that a Gauss rule would miss: integrates over the other paths adaptively. */
  integrate?(priceAt: (point: number) => number, tolerance: number): Estimate;
}

export const NO_RULE: Rule = { nodes: [], weights: [] };

/** Moments lose their conditioning past about 8 nodes. */
export const MOMENT_RULE_SIZES = [2, 3, 4, 6, 8];

export function rulesFromMoments(momentsUpTo: (order: number) => number[], noise: number): Distribution['rule'] {
  let known: { size: number; recurrence: Recurrence } | undefined;
  return (size) => {
    if (!known || known.size < size) {
      const ahead = Math.max(size, 6);
      known = { size: ahead, recurrence: recurrenceFromMoments(momentsUpTo(2 * ahead - 1), noise) };
    }
    const { recurrence } = known;
    return recurrence.beta[0] > noise ? gaussRule(recurrence, Math.min(size, recurrence.alpha.length)) : NO_RULE;
  };
}
