// Prices a trade over the values of one or two of its inputs. Each point succeeds or fails alone.
import { z } from 'zod';
import { spotsOf } from '../contracts/timeline.ts';
import { attempt, invalid, isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Result } from '../domain/result.ts';
import { validate, within } from '../domain/validate.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { chooseEngines } from '../engines/table.ts';
import { factorsOf } from '../market/exposure.ts';
import { evenlySpaced, placesOf } from '../numerics/matrix.ts';
import { priceAtSpots, sharesOneSolve } from '../pricing/many-spots.ts';
import { priceRequest } from '../pricing/price.ts';
import { fieldValue, isSpotField, withField } from '../requests/fields.ts';
import type { Request } from '../requests/flat.ts';
import { parseRequest, pricingOf, problemFor, resolveTrade, tradeScale, type AnyRequest } from '../requests/request.ts';
import type { Analysis } from './analysis.ts';
import { withImplied, type ImpliedQuantity } from './implied.ts';

/** Enough that the work spreads evenly and the picture fills in steadily; few enough that messages cost little. */
const PARTS = 48;

const field = z.string().max(200);
const values = z.array(z.number()).min(1).max(LIMITS.sweepPoints);

const axisSchema = z.strictObject({
  field,
  values: values.optional(),
  /** Other inputs that move in step with this one. */
  tied: z.array(z.strictObject({ field, values })).max(LIMITS.assets).optional(),
  from: z.number().optional(),
  to: z.number().optional(),
  count: z.int().min(2).max(LIMITS.sweepPoints).optional(),
});

export const sweepSchema = z.strictObject({
  request: z.custom<AnyRequest>(),
  axes: z.array(axisSchema).min(1).max(2),
  implied: z.enum(['vol', 'correlation']).optional(),
});

export type SweepRequest<Given extends AnyRequest = Request> = Omit<z.infer<typeof sweepSchema>, 'request'> & {
  request: Given;
};
export type SweepPoint = Result | Failure;

export interface SweepAxis {
  field: string;
  values: number[];
  tied?: SweepAxis[];
}

export interface Sweep {
  axes: SweepAxis[];
  /** The first axis varies fastest. */
  points: SweepPoint[];
}

export interface SweepPart {
  request: AnyRequest;
  axes: SweepAxis[];
  indices: number[];
  isOneSolve: boolean;
  implied?: ImpliedQuantity;
}

/** Some of a sweep's points, as they stream in. */
export interface SweepBatch {
  indices: number[];
  points: SweepPoint[];
}

const isSpot = ({ field, tied = [] }: SweepAxis): boolean => isSpotField(field) && tied.every(isSpot);

function axisOf(
  request: AnyRequest,
  { field, tied, from, to, count = 21, ...given }: z.infer<typeof axisSchema>,
): SweepAxis {
  if (fieldValue(request, field) === undefined)
    throw invalid('field', `must be the path of a number in the trade, and ${field} is not`);
  const values = given.values ?? (from !== undefined && to !== undefined ? evenlySpaced(from, to, count) : undefined);
  if (!values) throw invalid('values', 'is required, unless from and to are given');
  tied?.forEach((other, i) => {
    within(`tied[${i}]`, () => axisOf(request, other));
    if (other.values.length !== values.length)
      throw invalid(`tied[${i}].values`, `must have ${values.length} entries, like the axis`);
  });
  return { field, values, ...(tied && { tied }) };
}

/** An implied vol magnifies the price's error, so it gets a tighter tolerance wherever that comes cheap. */
function forImplied(request: AnyRequest, quantity: ImpliedQuantity): AnyRequest {
  const { market, timeline } = resolveTrade(request);
  if (quantity === 'correlation' && factorsOf(market, timeline.exposure).length === 1)
    throw invalid('implied', 'cannot be correlation for one asset');
  const [engine] = chooseEngines(problemFor(request), request.method ?? {});
  if (timeline.exposure.assets.length > 2 || !['analytic', 'mixture', 'fourier'].includes(engine)) return request;
  return { ...request, method: { tolerance: 1e-8 * tradeScale(request), ...request.method } };
}

function requestAt(request: AnyRequest, axes: SweepAxis[], index: number): AnyRequest {
  const positions = placesOf(axes, index);
  const settings = axes.flatMap((axis, i) =>
    [axis, ...(axis.tied ?? [])].map(({ field, values }) => ({ field, value: values[positions[i]] })),
  );
  return parseRequest(settings.reduce((next, { field, value }) => withField(next, field, value), request));
}

function runPart({ request, axes, indices, isOneSolve, implied }: SweepPart, report: ReportProgress): SweepBatch {
  const requests = indices.map((index) => attempt(() => requestAt(request, axes, index)));
  const valid = requests.filter((one): one is AnyRequest => !isFailure(one));
  const priced =
    isOneSolve && valid.length > 0
      ? priceAtSpots(
          pricingOf(valid[0]),
          valid.map((one) => spotsOf(resolveTrade(one))),
          report,
        )
      : valid.map((one) => attempt(() => priceRequest(one)));
  let next = 0;
  const pointOf = (one: AnyRequest | Failure): SweepPoint => {
    if (isFailure(one)) return one;
    const point = priced[next++];
    return implied && !isFailure(point) ? attempt(() => withImplied(one, implied, point)) : point;
  };
  return { indices, points: requests.map(pointOf) };
}

export const sweep: Analysis<SweepPart, SweepBatch, Sweep> = {
  plan(input) {
    const parsed = validate(sweepSchema, input);
    const { implied } = parsed;
    const given = { ...within('request', () => parseRequest(parsed.request)), strikes: undefined };
    const request = implied ? forImplied(given, implied) : given;
    const axes = parsed.axes.map((axis, i) => within(`axes[${i}]`, () => axisOf(request, axis)));
    if (axes[0].field === axes[1]?.field) throw invalid('axes[1].field', 'must differ from the first axis');
    const total = axes.reduce((product, { values }) => product * values.length, 1);
    if (total > LIMITS.sweepPoints) {
      throw new RhoscopeError(
        'limit-exceeded',
        'axes',
        `A sweep of ${total} points is above the limit of ${LIMITS.sweepPoints}.`,
      );
    }

    const isOneSolve = sharesOneSolve(pricingOf(request)) && axes.some(isSpot);
    const other = axes.findIndex((axis) => !isSpot(axis));
    const groups: number[][] = [];
    for (let index = 0; index < total; index++) {
      const group = isOneSolve ? (placesOf(axes, index)[other] ?? 0) : Math.floor(index / Math.ceil(total / PARTS));
      (groups[group] ??= []).push(index);
    }
    return {
      parts: groups.map((indices) => ({ request, axes, indices, isOneSolve, implied })),
      assemble(batches) {
        const points = new Array<SweepPoint>(total);
        batches.forEach((batch, part) =>
          groups[part].forEach((index, k) => (points[index] = isFailure(batch) ? batch : batch.points[k])),
        );
        return { axes, points };
      },
    };
  },
  run: runPart,
};
