// Inputs that are valid, and priced, but deserve a second look.
import { maturityOf, type ResolvedTrade } from '../contracts/timeline.ts';
import { stationaryShapes } from '../domain/jacobi.ts';
import { regimesOf } from '../domain/model.ts';
import type { Problem } from '../domain/problem.ts';
import { UNUSUAL_RATE, type Warning } from '../domain/warnings.ts';
import { curvesOf } from '../market/dynamics.ts';
import { nodeAfter } from '../market/steps.ts';

export function inputWarnings({ market, timeline }: ResolvedTrade, { dynamics, spotDrift }: Problem): Warning[] {
  const warnings: Warning[] = [];
  const ownRates = regimesOf(market.model).flatMap(({ rate }) => rate ?? []);
  const isUnusual = (rate: number): boolean => Math.abs(rate) > UNUSUAL_RATE;
  const rate =
    curvesOf(market, timeline.exposure)
      .map((curve) => curve.values.find((value, k) => isUnusual(value) && k <= nodeAfter(curve, maturityOf(timeline))))
      .find((value) => value !== undefined) ?? ownRates.find(isUnusual);
  if (rate !== undefined) warnings.push({ code: 'unusual-rate', rate });
  if (dynamics.kind === 'jacobi' && Math.min(...stationaryShapes(dynamics)) < 1 - 1e-12)
    warnings.push({ code: 'feller' });
  if (spotDrift && ownRates.length > 0) warnings.push({ code: 'escrow-on-curve' });
  return warnings;
}
