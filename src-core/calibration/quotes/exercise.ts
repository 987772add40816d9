// Whether quotes are taken as American or as European, and on what grounds.
import type { Quote, QuoteTable } from '../data.ts';
import type { QuotesFit } from '../fit.ts';
import { pairsOf, parityRate } from './parity.ts';
import { quotedPrice } from './screening.ts';

export type Exercise = NonNullable<QuotesFit['exercise']>;

/** A bend in put-call parity counts when it is this much in rate, and this many standard errors from none. */
const BEND = { rate: 0.01, deviations: 4 };

export function exerciseOf(table: QuoteTable, style: Exercise['style'] | undefined): Exercise {
  return style ? { style, from: 'request' } : (table.exercise ?? { style: 'european', from: 'default' });
}

/** For Europeans, call less put is a line in the strike. Early exercise bends it, so its two halves imply different rates. */
function looksAmerican(groups: Quote[][]): boolean {
  let [sum, weight] = [0, 0];
  for (const group of groups) {
    const pairs = pairsOf(group).sort((a, b) => a.strike - b.strike);
    const half = Math.floor(pairs.length / 2);
    const [low, high] = [pairs.slice(0, half), pairs.slice(-half)].map((own) => parityRate(own, group[0].maturity));
    if (half < 3 || !low || !high) continue;
    const variance = low.variance + high.variance + (BEND.rate / 10) ** 2;
    sum += (low.rate - high.rate) / variance;
    weight += 1 / variance;
  }
  return Math.abs(sum / weight) > Math.max(BEND.rate, BEND.deviations / Math.sqrt(weight));
}

export function exerciseWarnings({ style, from }: Exercise, groups: Quote[][]): string[] {
  const hasPrices = groups.flat().some((quote) => quotedPrice(quote) !== undefined);
  if (style === 'american' && hasPrices) {
    const why = { request: 'as asked', file: 'as the file says', symbol: 'from their symbols', default: '' }[from];
    return [`The quotes are taken as American, ${why}. The worth of early exercise is taken out before the fit.`];
  }
  return from === 'default' && looksAmerican(groups)
    ? [
        'The quotes are taken as European, but look American: put-call parity is bent. If they are, set the style to american.',
      ]
    : [];
}
