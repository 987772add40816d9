// Everything that a problem can have beyond a European on one asset under constant coefficients. An engine lists those
// that it can handle, so a new one is refused by every engine until one claims it.
import { awaitsKnockIn, hasIssuerCall, readsOnlyMaturity, type Problem } from '../domain/problem.ts';

const isPathDependent = (problem: Problem): boolean => !readsOnlyMaturity(problem) || problem.drops.length > 0;

/** Each with the words that follow "it cannot price". */
const FEATURES = {
  'many-assets': ['three or more assets', ({ spots }) => spots.length > 2],
  'two-assets': ['two assets', ({ spots }) => spots.length === 2],
  american: ['early exercise', ({ exercise }) => exercise === 'american'],
  bermudan: ['early exercise on set dates', ({ exercise }) => exercise === 'bermudan'],
  'late-start': ['exercise that starts later than today', ({ exerciseFrom }) => exerciseFrom > 0],
  barrier: ['a barrier', ({ barrier }) => barrier !== undefined],
  'double-barrier': ['a double barrier', ({ barrier }) => barrier?.lower !== undefined && barrier.upper !== undefined],
  'joint-barrier': [
    'a continuous barrier on several assets',
    ({ barrier, note, spots }) => spots.length > 1 && Boolean(barrier ?? note?.isWatchedAlways),
  ],
  'discrete-barrier': [
    'a barrier that is watched on set dates',
    ({ discreteBarrier }) => discreteBarrier !== undefined,
  ],
  'early-knock-in': ['a knock-in with early exercise', awaitsKnockIn],
  averaging: ['an average over dates', ({ averaging }) => averaging !== undefined],
  note: ['a note', ({ note }) => note !== undefined],
  'issuer-call': ["an issuer's call", hasIssuerCall],
  swap: ['a swap', ({ swap }) => swap !== undefined],
  digital: ['a digital payoff', ({ payoff }) => payoff.kind === 'digital'],
  'stochastic-correlation': ['stochastic correlation', ({ dynamics }) => dynamics.kind === 'jacobi'],
  regimes: ['regimes', ({ dynamics }) => dynamics.kind === 'chain' && dynamics.states.length > 1],
  jumps: ['switch jumps', ({ dynamics }) => dynamics.kind === 'chain' && dynamics.jumps !== undefined],
  dividends: ['dated dividends on this contract', ({ drops, escrow }) => drops.length > 0 || escrow !== undefined],
  'term-structure': [
    'curves or term vols on this contract and model',
    (problem) => problem.variation === 'by-state' || (problem.variation === 'common' && isPathDependent(problem)),
  ],
} satisfies Record<string, [words: string, isIn: (problem: Problem) => boolean]>;

export type Feature = keyof typeof FEATURES;

const NAMES = Object.keys(FEATURES) as Feature[];

export function featuresOf(problem: Problem): Feature[] {
  return NAMES.filter((name) => FEATURES[name][1](problem));
}

export const wordsForFeature = (feature: Feature): string => FEATURES[feature][0];
