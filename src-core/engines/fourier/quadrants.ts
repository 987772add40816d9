// A payoff on two assets as a sum of terms whose transforms are known. Each is a leg, times a function between 0 and 1
// of up to two ratios, which is zero unless they are all below 1.
import type { Payoff, Piece, PiecewisePayoff } from '../../domain/payoff.ts';

/** Its amount today, times each asset's growth to that power. */
export interface Leg {
  amount: number;
  powers: [number, number];
}

export interface Term {
  leg: Leg;
  ratios: Leg[];
  /** 1 less their sum, 1 less the larger, or just 1. */
  shape: 'sum' | 'larger' | 'digital';
}

const cash = (amount: number): Leg => ({ amount, powers: [0, 0] });
const asset = (place: number, amount: number): Leg => ({ amount, powers: [1 - place, place] });
const held = (leg: Leg): Term => ({ leg, ratios: [], shape: 'sum' });
const sold = (term: Term): Term => ({ ...term, leg: { ...term.leg, amount: -term.leg.amount } });

function over(top: Leg, bottom: Leg): Leg {
  return {
    amount: Math.abs(top.amount / bottom.amount),
    powers: [top.powers[0] - bottom.powers[0], top.powers[1] - bottom.powers[1]],
  };
}

/** The right to get one leg for some others. */
function swap(leg: Leg, others: Leg[], shape: Term['shape'] = 'sum'): Term {
  return { leg: { ...leg, amount: Math.abs(leg.amount) }, ratios: others.map((other) => over(other, leg)), shape };
}

function ofPiece({ weights, constant }: Piece, spots: number[]): Term[] {
  const legs = [...weights.map((weight, i) => asset(i, weight * spots[i])), cash(constant)];
  const [got, paid] = [1, -1].map((side) => legs.filter(({ amount }) => side * amount > 0));
  if (got.length === 0 || paid.length === 0) return got.map(held);
  return got.length === 1 ? [swap(got[0], paid)] : [...legs.map(held), swap(paid[0], got)];
}

/** By parities, from the put on the better of the two. */
function ofBestOrWorst({ combine, pieces: [first, second] }: PiecewisePayoff, spots: number[]): Term[] | undefined {
  const side = Math.sign(first.weights[0]);
  const legs = [asset(0, side * first.weights[0] * spots[0]), asset(1, side * second.weights[1] * spots[1])];
  const strike = cash(-side * first.constant);
  const isPlain = first.constant === second.constant && first.weights[1] === 0 && second.weights[0] === 0;
  if (!isPlain || ![...legs, strike].every(({ amount }) => amount > 0)) return undefined;
  const onBest = swap(strike, legs, 'larger');
  const isBest = side > 0 === (combine === 'max');
  const put = isBest ? [onBest] : [...legs.map((leg) => swap(strike, [leg])), sold(onBest)];
  if (side < 0) return put;
  const exchange = swap(legs[0], [legs[1]]);
  return [...put, sold(held(strike)), ...(isBest ? [held(legs[1]), exchange] : [held(legs[0]), sold(exchange)])];
}

/** Undefined for a best or a worst whose two strikes differ, as escrowed dividends make them. */
export function termsOf(payoff: Payoff, spots: number[]): Term[] | undefined {
  if (payoff.kind === 'pieces')
    return payoff.pieces.length === 1 ? ofPiece(payoff.pieces[0], spots) : ofBestOrWorst(payoff, spots);
  const ratios = payoff.strikes.map((strike, i) =>
    payoff.sign < 0 ? over(asset(i, spots[i]), cash(strike)) : over(cash(strike), asset(i, spots[i])),
  );
  return [{ leg: cash(payoff.cash), ratios, shape: 'digital' }];
}
