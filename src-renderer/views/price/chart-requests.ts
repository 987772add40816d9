// The sweeps behind the Price screen's charts. They are priced only as finely as a picture needs.
import type { SweepRequest } from '../../../src-core/analysis/sweep.ts';
import { spotRange } from '../../../src-core/domain/chart-range.ts';
import { fieldValue, numericFields, spotField } from '../../../src-core/requests/fields.ts';
import { problemFor, tradeScale, type AnyRequest, type DatedRequest } from '../../../src-core/requests/request.ts';

type Axis = SweepRequest['axes'][number];

const isSimulated = (request: AnyRequest): boolean => problemFor(request).spots.length > 2;

function forChart(trade: AnyRequest, greeks: boolean, axes: Axis[]): SweepRequest<AnyRequest> {
  const { contract } = trade;
  const { spots, drops } = problemFor(trade);
  const isCostly = isSimulated(trade) || (spots.length === 2 && (contract.exercise !== undefined || drops.length > 0));
  // A map is coarser than a line, unless it shows an exercise region's edge. Finer still would take ten times as long.
  const forMap = contract.exercise?.style === 'american' ? 1 : 3;
  const forLine = greeks && !isSimulated(trade) ? 0.3 : 1;
  const share = (isCostly ? 1e-3 : 1e-4) * (axes.length > 1 ? forMap : forLine);
  return { request: { ...trade, greeks, strikes: undefined, method: { tolerance: share * tradeScale(trade) } }, axes };
}

function spotAxis(request: AnyRequest, asset: number, count: number): Axis {
  const [from, to] = spotRange(problemFor(request), asset);
  return { field: spotField(request, asset), from, to, count };
}

export function againstSpot(request: AnyRequest, asset: number, greeks: boolean): SweepRequest<AnyRequest> {
  return forChart(request, greeks, [spotAxis(request, asset, isSimulated(request) ? 11 : 61)]);
}

export function overBothSpots(request: AnyRequest): SweepRequest<AnyRequest> {
  const count = isSimulated(request) ? 7 : request.contract.exercise ? 37 : 25;
  return forChart(
    request,
    false,
    [0, 1].map((asset) => spotAxis(request, asset, count)),
  );
}

export function againstStrike(request: AnyRequest): SweepRequest<AnyRequest> | undefined {
  const { payoff } = request.contract;
  if (!('strike' in payoff)) return undefined;
  const width =
    (spotRange(problemFor(request), 0)[1] / (fieldValue(request, spotField(request, 0)) ?? 1) - 1) *
    (payoff.type === 'digital' ? payoff.strike : tradeScale(request) / 2);
  const from =
    payoff.type === 'spread' || payoff.type === 'basket' ? payoff.strike - width : Math.max(0, payoff.strike - width);
  return forChart(request, false, [
    { field: 'contract.payoff.strike', from, to: payoff.strike + width, count: isSimulated(request) ? 11 : 21 },
  ]);
}

/** The field of today's correlation, where the trade has one stochastic correlation. */
export function correlationField(request: DatedRequest): string | undefined {
  if (problemFor(request).dynamics.kind !== 'jacobi') return undefined;
  const fields = numericFields(request).filter((field) => field.endsWith('.correlation'));
  const own = fields.filter((field) => field.includes('pairs'));
  return own.length > 1 ? undefined : (own[0] ?? fields[0]);
}

export function againstCorrelation(request: DatedRequest): SweepRequest<AnyRequest> | undefined {
  const [field, { dynamics }] = [correlationField(request), problemFor(request)];
  if (!field || dynamics.kind !== 'jacobi') return undefined;
  return forChart(request, false, [{ field, from: dynamics.lower, to: dynamics.upper, count: 21 }]);
}
