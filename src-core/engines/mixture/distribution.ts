import type { State } from '../../domain/dynamics.ts';
import { gaussRule, recurrenceFromMoments, type Recurrence, type Rule } from '../../numerics/gauss-rule.ts';
import type { Estimate } from '../../numerics/quadrature.ts';

/** The law of the number, or the two, that the coefficients, averaged over a path, depend on. */
export interface Distribution<Point = number> {
  stateAt(point: Point): State;
  /** The paths that never leave their first regime. */
  atom?: { point: Point; weight: number };
  /** The sizes of Gauss rule to try, rising. */
  sizes: number[];
  /** Set where the error does not fall steadily with the size, so that quick progress is not to be trusted. */
  isUneven?: boolean;
  /** A Gauss rule for the other paths. It has fewer nodes than asked for when those carry the whole law. */
  rule(size: number): Rule<Point>;
  /** Given where the price may have kinks that a Gauss rule would miss: integrates over the other paths adaptively. */
  integrate?(priceAt: (point: Point) => number, tolerance: number): Estimate;
}

export const NO_RULE: Rule<never> = { nodes: [], weights: [] };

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

const LAWS_KEPT = 8;

/** Keeps the rules of the last few laws: bumps and scenarios that leave time and the transition rates alone share them. */
export function recentLaws<Point>(
  rulesOf: (rates: number[]) => (size: number) => Rule<Point>,
): (rates: number[]) => (size: number) => Rule<Point> {
  const recent: { rates: number[]; rule(size: number): Rule<Point> }[] = [];
  return (rates) => {
    const known = recent.find((law) => law.rates.every((rate, i) => rate === rates[i]));
    if (known) return known.rule;
    const make = rulesOf(rates);
    const rules: Rule<Point>[] = [];
    const rule = (size: number): Rule<Point> => (rules[size] ??= make(size));
    if (recent.unshift({ rates, rule }) > LAWS_KEPT) recent.pop();
    return rule;
  };
}
