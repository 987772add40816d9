// Prices a trade over the values of one or two of its inputs. Each point succeeds or fails alone.
import { z } from 'zod';
import { attempt, invalid, isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import { fieldValue, withField } from '../domain/fields.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Request } from '../domain/request.ts';
import type { Result } from '../domain/result.ts';
import { parseRequest } from '../domain/rules.ts';
import { validate, within } from '../domain/validate.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { evenlySpaced } from '../numerics/matrix.ts';
import { priceAtSpots, sharesOneSolve } from '../pricing/many-spots.ts';
import { priceRequest } from '../pricing/price.ts';
import type { Analysis } from './analysis.ts';

/** Enough that the work spreads evenly and the picture fills in steadily; few enough that messages cost little. */
const PARTS = 24;

const axisSchema = z.strictObject({
  field: z.string().max(200),
  values: z.array(z.number()).min(1).max(LIMITS.sweepPoints).optional(),
  from: z.number().optional(),
  to: z.number().optional(),
  count: z.int().min(2).max(LIMITS.sweepPoints).optional(),
});

const sweepSchema = z.strictObject({ request: z.custom<Request>(), axes: z.array(axisSchema).min(1).max(2) });

export type SweepRequest = z.infer<typeof sweepSchema>;
export type SweepPoint = Result | Failure;

export interface SweepAxis {
  field: string;
  values: number[];
}

export interface Sweep {
  axes: SweepAxis[];
  /** The first axis varies fastest. */
  points: SweepPoint[];
}

export interface SweepPart {
  request: Request;
  axes: SweepAxis[];
  indices: number[];
  isOneSolve: boolean;
}

/** Some of a sweep's points, as they stream in. */
export interface SweepBatch {
  indices: number[];
  points: SweepPoint[];
}

const isSpot = ({ field }: SweepAxis): boolean => field.startsWith('market.spots');

function axisOf(
  request: Request,
  { field, values, from, to, count = 21 }: z.infer<typeof axisSchema>,
  i: number,
): SweepAxis {
  if (fieldValue(request, field) === undefined)
    throw invalid(`axes[${i}].field`, `must be the path of a number in the trade, and ${field} is not`);
  if (values) return { field, values };
  if (from === undefined || to === undefined) throw invalid(`axes[${i}]`, 'needs either values, or from and to');
  return { field, values: evenlySpaced(from, to, count) };
}

function positionsOf([first]: SweepAxis[], index: number): number[] {
  return [index % first.values.length, Math.floor(index / first.values.length)];
}

function requestAt(request: Request, axes: SweepAxis[], index: number): Request {
  const positions = positionsOf(axes, index);
  return parseRequest(
    axes.reduce((next, { field, values }, i) => withField(next, field, values[positions[i]]), request),
  );
}

function runPart({ request, axes, indices, isOneSolve }: SweepPart, report: ReportProgress): SweepBatch {
  const requests = indices.map((index) => attempt(() => requestAt(request, axes, index)));
  const valid = requests.filter((one): one is Request => !isFailure(one));
  const priced =
    isOneSolve && valid.length > 0
      ? priceAtSpots(
          valid[0],
          valid.map(({ market }) => market.spots),
          report,
        )
      : valid.map((one) => attempt(() => priceRequest(one)));
  let next = 0;
  return { indices, points: requests.map((one) => (isFailure(one) ? one : priced[next++])) };
}

export const sweep: Analysis<SweepPart, SweepBatch, Sweep> = {
  plan(input) {
    const parsed = validate(sweepSchema, input);
    const request = { ...within('request', () => parseRequest(parsed.request)), strikes: undefined };
    const axes = parsed.axes.map((axis, i) => axisOf(request, axis, i));
    if (axes[0].field === axes[1]?.field) throw invalid('axes[1].field', 'must differ from the first axis');
    const total = axes.reduce((product, { values }) => product * values.length, 1);
    if (total > LIMITS.sweepPoints) {
      throw new RhoscopeError(
        'limit-exceeded',
        'axes',
        `A sweep of ${total} points is above the limit of ${LIMITS.sweepPoints}.`,
      );
    }

    const isOneSolve = sharesOneSolve(request) && axes.some(isSpot);
    const other = axes.findIndex((axis) => !isSpot(axis));
    const groups: number[][] = [];
    for (let index = 0; index < total; index++) {
      const group = isOneSolve ? (positionsOf(axes, index)[other] ?? 0) : Math.floor(index / Math.ceil(total / PARTS));
      (groups[group] ??= []).push(index);
    }
    return {
      parts: groups.map((indices) => ({ request, axes, indices, isOneSolve })),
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
