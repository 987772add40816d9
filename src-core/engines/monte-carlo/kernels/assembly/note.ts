// A note. Each date's noise is independent of all else, so the chances of being alive, of not having knocked in, and the
// coupons owed while alive, go forward from date to date as products of normal probabilities.
import { add, addTo, both, mul, sub } from './lanes';
import { logDiscounts, spreads, stepCount, totals } from './layout';
import { drawLines, expectedPayoff, FAR, Pieces } from './pieces';
import { at, chanceBelow, expOf, fresh, larger, link, minus, of2, plus, smaller, times } from './tape';
import { BRIDGE, contract, discountAt, KNOCK_OUT, REVIEW, visitAt, WATCH } from './terms';
import { endBridge, extendBridge, reach, startBridges } from './triggers';

/** Among the totals: the chances of a knock-in and of a loss, the expected loss; then each date's call and coupon. */
const KNOCKED_IN: usize = 48;
const LOST: usize = 64;
const LOSS: usize = 80;
const DATES: usize = 96;

/** What is lost on the last date, where `from` up to `toCall` is all of Z that is not called. */
function expectedLoss(step: usize, alive: usize, spared: usize, toKnockIn: usize, toCall: usize): usize {
  const pieces = changetype<Pieces>(contract().pieces);
  const from = fresh(both(-FAR));
  const knocked = minus(alive, spared);
  const toBoth = smaller(toKnockIn, toCall);
  drawLines(pieces, step, 0);
  let loss = times(spared, expectedPayoff(pieces, step, from, toBoth));
  if (v128.any_true(f64x2.gt(at(knocked), both(0))))
    loss = plus(loss, times(knocked, expectedPayoff(pieces, step, from, toCall)));
  addTo(totals + LOSS, at(loss));
  if (!visitAt(step).strike) return loss;
  const toStrike = reach(visitAt(step).strike, step, contract().on, 0);
  addTo(totals + LOST, mul(at(spared), at(chanceBelow(smaller(toStrike, toBoth)))));
  addTo(totals + LOST, mul(at(knocked), at(chanceBelow(smaller(toStrike, toCall)))));
  return loss;
}

export function valueNote(): usize {
  const terms = contract();
  const on = terms.on;
  const notional = both(terms.notional);
  const zero = fresh(both(0));
  const never = fresh(both(-FAR));
  let alive = fresh(both(1));
  let spared = terms.knock === KNOCK_OUT ? zero : alive;
  let owed = fresh(both(terms.missed));
  let value = zero;
  let counted = totals + DATES;
  if (spreads) startBridges();
  for (let j: usize = 0; j < stepCount; j++) {
    const visit = visitAt(j);
    const happenings = visit.happenings;
    if (spreads) extendBridge(j);
    if (happenings & BRIDGE) {
      const left = endBridge(j, spared);
      addTo(totals + KNOCKED_IN, sub(at(spared), at(left)));
      spared = left;
    }
    if (!(happenings & (WATCH | REVIEW))) continue;
    const toKnockIn = happenings & WATCH ? reach(visit.lower, j, on, 0) : never;
    const knocksIn = happenings & WATCH ? chanceBelow(toKnockIn) : zero;
    addTo(totals + KNOCKED_IN, mul(at(spared), at(knocksIn)));
    if (!(happenings & REVIEW)) {
      spared = of2(
        mul(at(spared), sub(both(1), at(knocksIn))),
        spared,
        sub(both(1), at(knocksIn)),
        knocksIn,
        f64x2.neg(at(spared)),
      );
      continue;
    }

    const toCall = reach(visit.autocall, j, on, FAR);
    const staysAlive = chanceBelow(toCall);
    const misses = chanceBelow(reach(visit.couponBarrier, j, on, -FAR));
    const coupon = both(visit.coupon);
    const due = of2(add(at(owed), mul(at(alive), coupon)), owed, both(1), alive, coupon);
    const isLast = j + 1 === stepCount;
    const paidShare = sub(both(1), at(misses));
    const calledShare = sub(both(1), at(staysAlive));
    const repaidShare = isLast ? both(1) : calledShare;
    const coupons = mul(at(due), paidShare);
    let cash = of2(
      mul(notional, add(coupons, mul(at(alive), repaidShare))),
      due,
      mul(notional, paidShare),
      alive,
      mul(notional, repaidShare),
    );
    link(cash, misses, f64x2.neg(mul(notional, at(due))));
    if (!isLast) link(cash, staysAlive, f64x2.neg(mul(notional, at(alive))));
    else if (terms.knock) cash = minus(cash, expectedLoss(j, alive, spared, toKnockIn, toCall));
    value = plus(value, times(cash, times(expOf(logDiscounts + (j << 4)), discountAt(j))));
    addTo(counted, mul(at(alive), calledShare));
    addTo(counted + 16, coupons);
    counted += 32;

    owed = terms.hasMemory ? times(due, smaller(misses, staysAlive)) : zero;
    spared = times(spared, happenings & WATCH ? larger(minus(staysAlive, knocksIn), zero) : staysAlive);
    alive = times(alive, staysAlive);
    if (!v128.any_true(f64x2.gt(at(alive), both(0)))) break;
  }
  return value;
}
