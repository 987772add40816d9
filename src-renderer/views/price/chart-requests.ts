// The sweeps behind the Price screen's charts. They are priced only as finely as a picture needs.
import type { SweepRequest } from '../../../src-core/analysis/sweep.ts';
import { spotRange } from '../../../src-core/domain/chart-range.ts';
import { PRODUCTS } from '../../../src-core/products/table.ts';
import { fieldValue, numericFields, spotField } from '../../../src-core/requests/fields.ts';
import {
  isFlat,
  problemFor,
  tradeScale,
  type AnyRequest,
  type DatedRequest,
} from '../../../src-core/requests/request.ts';

type Axis = SweepRequest['axes'][number];

/** With one seed, so that the noise is the same at every point and the line is smooth. */
const [PATHS, FEWER_PATHS] = [4096, 1024];

/** Notes, swaps, Asians, and barriers on several assets. */
export function readsPath(request: AnyRequest): boolean {
  if (isFlat(request)) return false;
  const { payoff, averaging, barrier, underlyings } = request.contract;
  return Boolean(PRODUCTS[payoff.type].hasOwnDates || averaging || (barrier && underlyings.length > 1));
}

/** A note on one underlying, and early exercise on two, are read off one grid. */
function hasFixedPaths(request: AnyRequest): boolean {
  const { spots, exercise } = problemFor(request);
  const isOnGrid = spots.length <= (exercise !== 'european' ? 2 : request.contract.payoff.type === 'note' ? 1 : 0);
  return (readsPath(request) || exercise !== 'european') && !isOnGrid;
}

const isSimulated = (request: AnyRequest): boolean => hasFixedPaths(request) || problemFor(request).spots.length > 2;

/** Every point checks its market again, and a long history makes that most of its cost. */
function withoutIdleFixings(trade: AnyRequest): AnyRequest {
  if (isFlat(trade) || readsPath(trade) || trade.contract.barrier || problemFor(trade).maturity <= 0) return trade;
  const underlyings = trade.market.underlyings.map((one) => ({ ...one, fixings: undefined }));
  return { ...trade, market: { ...trade.market, underlyings } };
}

function forChart(given: AnyRequest, greeks: boolean, axes: Axis[], isRegion = false): SweepRequest<AnyRequest> {
  const trade = withoutIdleFixings(given);
  if (hasFixedPaths(trade)) {
    const paths = axes.length > 1 ? FEWER_PATHS : PATHS;
    // The paths decide the work. The tolerance only says how wide an error bar a picture can live with.
    const method = { engine: 'monte-carlo' as const, seed: 1, paths, tolerance: 0.1 * tradeScale(trade) };
    return { request: { ...trade, greeks, strikes: undefined, method }, axes };
  }
  const { contract } = trade;
  const { spots, drops } = problemFor(trade);
  const isCostly = isSimulated(trade) || (spots.length === 2 && (contract.exercise !== undefined || drops.length > 0));
  // A map is coarser than a line, unless it shows an exercise region's edge. Finer still would take ten times as long.
  const forMap = isRegion ? 1 : 3;
  const forLine = greeks && !isSimulated(trade) ? 0.3 : 1;
  const share = (isCostly ? 1e-3 : 1e-4) * (axes.length > 1 ? forMap : forLine);
  return { request: { ...trade, greeks, strikes: undefined, method: { tolerance: share * tradeScale(trade) } }, axes };
}

function spotAxis(request: AnyRequest, asset: number, count: number): Axis {
  const [from, to] = spotRange(problemFor(request), asset);
  return { field: spotField(request, asset), from, to, count };
}

/** With `reach`, only that share of today's spot each way. */
export function againstSpot(
  request: AnyRequest,
  asset: number,
  greeks: boolean,
  reach?: number,
): SweepRequest<AnyRequest> {
  const axis = spotAxis(request, asset, hasFixedPaths(request) ? 17 : isSimulated(request) ? 11 : 41);
  const spot = fieldValue(request, axis.field) ?? 1;
  return forChart(request, greeks, [reach ? { ...axis, from: spot * (1 - reach), to: spot * (1 + reach) } : axis]);
}

export function overBothSpots(request: AnyRequest, isRegion = false): SweepRequest<AnyRequest> {
  const count = isSimulated(request) ? 7 : isRegion ? 37 : 17;
  return forChart(
    request,
    false,
    [0, 1].map((asset) => spotAxis(request, asset, count)),
    isRegion,
  );
}

export function againstStrike(request: AnyRequest): SweepRequest<AnyRequest> | undefined {
  const { payoff } = request.contract;
  if (!('strike' in payoff) || 'notional' in payoff) return undefined;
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
