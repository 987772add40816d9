import type { DatedContract } from '../../src-core/contracts/schema.ts';
import type { Piece } from '../../src-core/domain/payoff.ts';
import { PRODUCTS } from '../../src-core/products/table.ts';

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

/** What a valid contract pays, where that fits in a line. */
export function payoffText({ payoff: terms, underlyings, initialLevels }: DatedContract): string | undefined {
  if (underlyings.length > MOST_SPELLED_OUT) return undefined;
  const { payoff } = PRODUCTS[terms.type].resolve(terms, underlyings.length);
  const names = underlyings.map((name, i) => (initialLevels ? `${name}/${initialLevels[i]}` : name));
  if (payoff.kind !== 'pieces') return undefined;
  const pieces = payoff.pieces.map((piece) => pieceText(piece, names));
  return `Pays ${pieces.length > 1 ? payoff.combine : ''}(${pieces.join(', ')})⁺.`;
}
