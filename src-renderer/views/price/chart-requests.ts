// The sweeps behind the Price screen's charts. They are priced only as finely as a picture needs.
import type { SweepRequest } from '../../../src-core/analysis/sweep.ts';
import { spotRange } from '../../../src-core/domain/chart-range.ts';
import { correlationBounds } from '../../../src-core/domain/model.ts';
import type { Request } from '../../../src-core/requests/flat.ts';
import { problemFor, tradeScale } from '../../../src-core/requests/request.ts';

type Axis = SweepRequest['axes'][number];

const isSimulated = (request: Request): boolean => request.market.spots.length > 2;

function forChart({ contract, market, model }: Request, greeks: boolean, axes: Axis[]): SweepRequest {
  const trade = { contract, market, model };
  const isCostly = isSimulated(trade) || (market.spots.length === 2 && contract.exercise !== undefined);
  // A map is coarser than a line, unless it shows an exercise region's edge. Finer still would take ten times as long.
  const forMap = contract.exercise?.style === 'american' ? 1 : 3;
  const forLine = greeks && !isSimulated(trade) ? 0.3 : 1;
  const share = (isCostly ? 1e-3 : 1e-4) * (axes.length > 1 ? forMap : forLine);
  return { request: { ...trade, greeks, method: { tolerance: share * tradeScale(trade) } }, axes };
}

function spotAxis(request: Request, asset: number, count: number): Axis {
  const [from, to] = spotRange(problemFor(request), asset);
  return { field: `market.spots[${asset}]`, from, to, count };
}

export function againstSpot(request: Request, asset: number, greeks: boolean): SweepRequest {
  return forChart(request, greeks, [spotAxis(request, asset, isSimulated(request) ? 11 : 61)]);
}

export function overBothSpots(request: Request): SweepRequest {
  const count = isSimulated(request) ? 7 : request.contract.exercise ? 37 : 25;
  return forChart(
    request,
    false,
    [0, 1].map((asset) => spotAxis(request, asset, count)),
  );
}

export function againstStrike(request: Request): SweepRequest | undefined {
  const { payoff } = request.contract;
  if (!('strike' in payoff)) return undefined;
  const width =
    (spotRange(problemFor(request), 0)[1] / request.market.spots[0] - 1) *
    (payoff.type === 'digital' ? payoff.strike : tradeScale(request) / 2);
  const from =
    payoff.type === 'spread' || payoff.type === 'basket' ? payoff.strike - width : Math.max(0, payoff.strike - width);
  return forChart(request, false, [
    { field: 'contract.payoff.strike', from, to: payoff.strike + width, count: isSimulated(request) ? 11 : 21 },
  ]);
}

export function againstCorrelation(request: Request): SweepRequest | undefined {
  if (request.model.type !== 'stochastic-correlation') return undefined;
  const [from, to] = correlationBounds(request.model);
  return forChart(request, false, [{ field: 'model.correlation', from, to, count: 21 }]);
}
