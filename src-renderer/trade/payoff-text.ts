import type { DatedContract } from '../../src-core/contracts/schema.ts';
import type { Piece } from '../../src-core/domain/payoff.ts';
import type { NoteTerms } from '../../src-core/products/note.ts';
import { PRODUCTS } from '../../src-core/products/table.ts';
import { shareText } from './typed-values.ts';

const MOST_SPELLED_OUT = 3;

/** Gains come first: "95 − 0.5 ACME − 0.5 BOLT". */
function pieceText({ weights, constant }: Piece, names: string[]): string {
  return [...weights, constant]
    .map((size, i) => ({ size: Number(size.toPrecision(8)), name: names[i] ?? '' }))
    .filter(({ size }) => size !== 0)
    .sort((a, b) => Math.sign(b.size) - Math.sign(a.size))
    .map(
      ({ size, name }) =>
        `${size < 0 ? '−' : '+'} ${name && Math.abs(size) === 1 ? name : `${Math.abs(size)} ${name}`.trim()}`,
    )
    .join(' ')
    .replace(/^\+ /, '');
}

/** A note's levels, as prices. */
function noteText({ knockIn, schedule }: NoteTerms, { underlyings, initialLevels = [] }: DatedContract): string {
  const levels = {
    'First autocall': schedule.find(({ autocall }) => autocall)?.autocall,
    'Coupon barrier': schedule[0].couponBarrier,
    'Knock-in': knockIn?.level,
  };
  const prices = (level: number): string =>
    underlyings.length > MOST_SPELLED_OUT
      ? ''
      : `: ${underlyings.map((name, i) => `${name} ${Number((level * initialLevels[i]).toPrecision(6))}`).join(', ')}`;
  return Object.entries(levels)
    .flatMap(([name, level]) => (level ? `${name} at ${shareText(level)} of initial${prices(level)}.` : []))
    .join(' ');
}

/** What a valid contract pays, where that fits in a line. */
export function payoffText(contract: DatedContract): string | undefined {
  const { payoff: terms, underlyings, initialLevels, averaging } = contract;
  if (terms.type === 'note') return noteText(terms, contract);
  if (underlyings.length > MOST_SPELLED_OUT || PRODUCTS[terms.type].hasOwnDates) return undefined;
  const { payoff } = PRODUCTS[terms.type].resolve(terms, {
    assets: underlyings.length,
    maturity: 0,
    timeOf: () => 0,
    timesOf: () => [],
  });
  const names = underlyings.map((name, i) => (initialLevels ? `${name}/${initialLevels[i]}` : name));
  if (payoff.kind !== 'pieces') return undefined;
  const pieces = payoff.pieces.map((piece) => pieceText(piece, names));
  return `Pays ${pieces.length > 1 ? payoff.combine : ''}(${pieces.join(', ')})⁺${averaging ? ', on the average prices' : ''}.`;
}
