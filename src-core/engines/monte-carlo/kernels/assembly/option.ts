// An option that is paid at the last step, on the prices then or on their averages, with or without a barrier.
import { add, both, div, entry, exp, log, mul, mulAdd, normalCdf, sub } from './lanes';
import { assets, geometric, levelAt, lists, logDiscounts, noises, spreads, stepCount } from './layout';
import { drawLines, expectedPayoff, FAR, Pieces } from './pieces';
import { at, chanceBelow, expOf, fresh, larger, minus, of1, plus, times } from './tape';
import { BEST, BRIDGE, contract, discountAt, FIX, KNOCK_IN, KNOCK_OUT, visitAt, WATCH, WORST } from './terms';
import { endBridge, extendBridge, reach, startBridges } from './triggers';

function scaled(variable: usize, factor: f64): usize {
  return of1(mul(at(variable), both(factor)), variable, both(factor));
}

function discountTo(step: usize): usize {
  return expOf(logDiscounts + (step << 4));
}

export function valueOption(): usize {
  const terms = contract();
  const last = stepCount - 1;
  const sums = lists + (assets << 2);
  const paysAtHit = terms.knock === KNOCK_OUT && terms.rebate > 0;
  let hasSums = false;
  let alive = fresh(both(1));
  let rebates = fresh(both(0));
  let from = fresh(both(-FAR));
  let to = fresh(both(FAR));
  // The chance of no hit at the last step, where the same noise also decides the payoff.
  let inside = alive;
  let lastDiscount = alive;
  if (spreads) startBridges();
  for (let j: usize = 0; j <= last; j++) {
    const visit = visitAt(j);
    const before = alive;
    if (spreads) extendBridge(j);
    if (visit.happenings & BRIDGE) alive = endBridge(j, alive);
    if (visit.happenings & WATCH) {
      const low = reach(visit.lower, j, WORST, -FAR);
      const high = larger(low, reach(visit.upper, j, BEST, FAR));
      const chance = minus(chanceBelow(high), chanceBelow(low));
      if (j < last) alive = times(alive, chance);
      else {
        from = low;
        to = high;
        inside = chance;
      }
    }
    if (paysAtHit && visit.happenings & (WATCH | BRIDGE)) {
      // A hit within a bridge is paid half-way along it.
      const discount = discountTo(j);
      const whenHit = visit.happenings & BRIDGE ? scaled(plus(lastDiscount, discount), 0.5) : discount;
      rebates = plus(rebates, times(whenHit, minus(before, times(alive, inside))));
      lastDiscount = discount;
    }
    if (!(visit.happenings & FIX) || j === last) continue;
    for (let i: usize = 0; i < assets; i++) {
      const price = expOf(levelAt(j, i));
      store<usize>(sums + (i << 2), hasSums ? plus(load<usize>(sums + (i << 2)), price) : price);
    }
    hasSums = true;
  }

  const pieces = changetype<Pieces>(terms.pieces);
  drawLines(pieces, last, hasSums ? sums : 0);
  let paid = times(alive, expectedPayoff(pieces, last, from, to));
  if (terms.knock === KNOCK_IN) {
    const whole = expectedPayoff(pieces, last, fresh(both(-FAR)), fresh(both(FAR)));
    paid = plus(minus(whole, paid), scaled(times(alive, inside), terms.rebate));
  }
  paid = times(times(discountTo(last), discountAt(last)), paid);
  return paysAtHit ? plus(paid, scaled(rebates, terms.rebate)) : paid;
}

/** Black's formula over the last step's noise, discounted. */
export function valueGeometric(): v128 {
  const last = stepCount - 1;
  const noise = at(noises + (last << 4));
  const half = mul(mul(noise, noise), both(0.5));
  let logMean = half;
  for (let i: usize = 0; i < assets; i++) logMean = mulAdd(entry(geometric, i + 2), at(levelAt(last, i)), logMean);
  const forward = mul(entry(geometric, 0), exp(logMean));
  const constant = entry(geometric, 1);
  const side = both(load<f64>(geometric) > 0 ? 1 : -1);
  const distance = div(sub(log(f64x2.neg(div(forward, constant))), half), noise);
  const ofForward = mul(forward, normalCdf(mul(side, add(distance, noise))));
  return mul(exp(at(logDiscounts + (last << 4))), mulAdd(constant, normalCdf(mul(side, distance)), ofForward));
}
