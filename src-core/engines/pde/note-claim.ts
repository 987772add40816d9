// A note on the mesh. It has one sheet of values for each amount that memory may owe; without an issuer's call the value
// is linear in that, and two serve. While it can still knock in, each sheet holds the value once knocked in, and has a
// second for what it is worth more until then, which is a knock-out.
import { SAME_MOMENT } from '../../dates/days.ts';
import { payoffAt, type NoteProblem } from '../../domain/problem.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import { planesOf, type Claim, type Setting } from './claim.ts';
import { takeBackOverDrops } from './dividend.ts';
import type { Mesh } from './mesh.ts';
import { payoffPlane, shareAbove } from './payoff-plane.ts';

/** For each date: the amounts owed on reaching it that have a sheet. */
export function amountsOwed({ reviews, hasMemory, missed }: NoteProblem): number[][] {
  const isLinear = reviews.every(({ issuerCall }) => !issuerCall);
  const amounts = [[missed]];
  for (const { coupon, couponBarrier } of reviews.slice(0, -1)) {
    const grown = amounts[amounts.length - 1].map((amount) => Number((amount + coupon).toFixed(13)));
    amounts.push(!hasMemory || couponBarrier === 0 ? [0] : isLinear ? [0, 1] : [...new Set([0, ...grown])]);
  }
  return amounts;
}

/** The sheet for an amount owed, between the two that have the nearest amounts. */
function sheetFor(owed: number, amounts: number[], sheets: Float64Array[]): Float64Array {
  const exact = amounts.findIndex((amount) => Math.abs(amount - owed) < 1e-12);
  if (exact >= 0 || amounts.length === 1) return sheets[Math.max(0, exact)];
  const [first, second] = sheets;
  return first.map((value, at) => value + (owed / amounts[1]) * (second[at] - value));
}

export function noteClaim(setting: Setting, note: NoteProblem): Claim {
  const { problem, smoother } = setting;
  const { maturity } = problem;
  const { notional, reviews, watches, on, knockIn, hasMemory } = note;
  const amounts = amountsOwed(note);
  const pin = setting.mesh.pins?.lower;
  const deadNodes = note.isWatchedAlways && pin !== undefined ? vectorOf(pin + 1, (node) => node) : [];
  const operator = setting.newOperator();
  const spareOperator = deadNodes.length > 0 ? setting.newOperator(deadNodes) : operator;
  const scheme = setting.newScheme(operator);
  const spareScheme = spareOperator === operator ? scheme : setting.newScheme(spareOperator);
  const most = Math.max(...amounts.map(({ length }) => length));
  const [fields, spareFields] = [most, knockIn === undefined ? 0 : most].map((count) =>
    vectorOf(count, () => operator.newField()),
  );
  const [sheets, spares] = [fields, spareFields].map((all) => all.map((field) => planesOf(operator, field)));

  let [nextReview, nextWatch, used] = [reviews.length - 1, watches.length - 1, 0];
  let canKnockIn = knockIn !== undefined;
  const sparePlanes = (): Float64Array[] => (canKnockIn ? spares.slice(0, used).flat() : []);
  const clearDeadNodes = (): void => sparePlanes().forEach((plane) => plane.fill(0, 0, deadNodes.length));

  function review(mesh: Mesh, index: number): void {
    const { time, coupon, couponBarrier, autocall, issuerCall, discounts } = reviews[index];
    const above = (level: number): Float64Array =>
      level > 0 && level < Infinity
        ? shareAbove(mesh, on, level, maturity - time, smoother, problem.escrow?.(time))
        : new Float64Array(operator.planeSize).fill(level > 0 ? 0 : 1);
    const [paid, called] = [above(couponBarrier), above(autocall ?? Infinity)];
    const paidAndCalled = (autocall ?? Infinity) > couponBarrier ? called : paid;
    const put = index === reviews.length - 1 ? payoffPlane(mesh, payoffAt(problem, maturity), smoother) : undefined;

    operator.states.forEach((_, state) => {
      const discount = discounts[state] ?? discounts[0];
      const repaid = new Float64Array(operator.planeSize).fill(notional * discount);
      const negated = (plane: Float64Array): Float64Array => plane.map((value) => -value);
      /** From the values just after, for each amount then owed, to those just before. */
      const takeBack = (later: Float64Array[]): Float64Array[] => {
        const kept = issuerCall
          ? later.map((plane) => negated(smoother.largest([negated(plane), negated(repaid)])))
          : later;
        const laterAmounts = amounts[index + 1] ?? [0];
        const oncePaid = sheetFor(0, laterAmounts, kept);
        return amounts[index].map((owed) => {
          const onceMissed = sheetFor(hasMemory ? owed + coupon : 0, laterAmounts, kept);
          return repaid.map(
            (amount, at) =>
              amount * (called[at] + paid[at] * (coupon + owed)) +
              (paid[at] - paidAndCalled[at]) * oncePaid[at] +
              (1 - paid[at] - called[at] + paidAndCalled[at]) * onceMissed[at],
          );
        });
      };
      const ofState = (all: Float64Array[][]): Float64Array[] => all.slice(0, used).map((planes) => planes[state]);
      const lessPut = put && repaid.map((amount, at) => amount - discount * put[at]);
      const later = lessPut ? [canKnockIn || note.isKnockedIn ? lessPut : repaid] : ofState(sheets);
      const knocked = takeBack(later);
      if (canKnockIn) {
        const spared = takeBack(
          put ? [repaid] : ofState(spares).map((spare, k) => spare.map((value, at) => value + later[k][at])),
        );
        spared.forEach((plane, k) => spares[k][state].set(plane.map((value, at) => value - knocked[k][at])));
      }
      knocked.forEach((plane, k) => sheets[k][state].set(plane));
    });
    used = amounts[index].length;
  }

  /** Before the first chance to knock in, only the sum of the two counts. */
  function merge(): void {
    for (let k = 0; k < used; k++) operator.add(fields[k], spareFields[k]);
    canKnockIn = false;
  }

  function watch(mesh: Mesh, time: number): void {
    const spared = shareAbove(mesh, on, knockIn ?? 0, maturity - time, smoother, problem.escrow?.(time));
    for (const plane of sparePlanes()) for (let at = 0; at < plane.length; at++) plane[at] *= spared[at];
    if (nextWatch < 0) merge();
  }

  return {
    enter({ end, mesh, after, drops }) {
      if (reviews[nextReview]?.time > end - SAME_MOMENT) review(after, nextReview--);
      if (watches[nextWatch] > end - SAME_MOMENT) watch(after, watches[nextWatch--]);
      clearDeadNodes();
      if (drops.length === 0) return;
      takeBackOverDrops(sheets.slice(0, used).flat(), [mesh, after], drops, maturity - end);
      if (canKnockIn)
        takeBackOverDrops(
          sparePlanes(),
          [mesh, after],
          drops,
          maturity - end,
          deadNodes.length > 0 ? { value: 0, smoother } : undefined,
        );
      clearDeadNodes();
    },
    step(step) {
      for (let k = 0; k < used; k++) {
        scheme(fields[k], step);
        if (canKnockIn) spareScheme(spareFields[k], step);
      }
      if (deadNodes.length > 0) clearDeadNodes();
    },
    values: () => ({
      planes: canKnockIn
        ? sheets[0].map((plane, state) => plane.map((value, at) => value + spares[0][state][at]))
        : sheets[0],
    }),
  };
}
