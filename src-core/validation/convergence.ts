// How a trade's raw price and Greeks settle as the grid is doubled; with three or more assets, as the paths are quadrupled.
import { z } from 'zod';
import type { Analysis } from '../analysis/analysis.ts';
import { greekMeasures, PRICE } from '../analysis/measures.ts';
import { isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import type { Quote } from '../domain/result.ts';
import { validate, within } from '../domain/validate.ts';
import type { Resolution } from '../engines/pde/mesh-series.ts';
import { rawValues } from '../engines/pde/index.ts';
import { combineSensitivities } from '../engines/sensitivities.ts';
import { chooseEngines } from '../engines/table.ts';
import { dot, vectorOf } from '../numerics/matrix.ts';
import { priceRequest } from '../pricing/price.ts';
import { settledValue } from '../pricing/settled.ts';
import { jobFor } from '../pricing/value.ts';
import type { Request } from '../requests/flat.ts';
import { modelOf, parseRequest, pricingOf, problemFor, type AnyRequest } from '../requests/request.ts';

export const convergenceSchema = z.strictObject({
  request: z.custom<AnyRequest>(),
  levels: z.int().min(3).max(7).optional(),
});

export interface ConvergenceRequest<Given extends AnyRequest = Request> {
  request: Given;
  levels?: number;
}

export interface ConvergenceQuantity {
  id: string;
  label: string;
  unit: string;
  /** One for each level, in desk units; null where there are too few levels so far, or nothing changes. */
  values: number[];
  changes: (number | null)[];
  orders: (number | null)[];
  richardson: (number | null)[];
}

export interface Convergence {
  /** `refinement` doubles from each level to the next. */
  levels: { label: string; refinement: number }[];
  quantities: ConvergenceQuantity[];
}

export interface ConvergencePart {
  request: AnyRequest;
  size?: Resolution;
}

export type LevelQuote = Quote & { label: string };

/** log2 of the ratio of two successive errors or changes. */
export function observedOrder(coarse: number, fine: number): number {
  return Math.log2(Math.abs(coarse / fine));
}

function partAt(request: AnyRequest, step: number): ConvergencePart {
  const { method = {} } = request;
  const [model, { spots }] = [modelOf(request), problemFor(request)];
  const factor = 2 ** step;
  if (spots.length > 2) return { request: { ...request, method: { seed: method.seed, paths: 1024 * factor ** 2 } } };
  if (method.grid) {
    const grid = {
      ...method.grid,
      intervals: method.grid.intervals.map((count) => count * factor),
      timeSteps: method.grid.timeSteps * factor,
    };
    return { request: within('request', () => parseRequest({ ...request, method: { ...method, grid } })), size: grid };
  }
  const level = (spots.length === 1 ? 4 : 2) * factor;
  const isUpwind = model.type === 'stochastic-correlation' && method.correlationAxis === 'upwind';
  return { request, size: { level, correlationNodes: isUpwind ? 5 * level + 1 : 7 } };
}

function quantitiesOf(request: AnyRequest, quotes: LevelQuote[], order?: number): ConvergenceQuantity[] {
  return [PRICE, ...greekMeasures(request)].map(({ id, label, unit, of }) => {
    const values = quotes.map((quote) => of(quote) ?? NaN);
    const changes = values.map((value, k) => (k > 0 ? value - values[k - 1] : null));
    const orders = changes.map((change, k) =>
      change && changes[k - 1] ? observedOrder(changes[k - 1] ?? NaN, change) : null,
    );
    return {
      id,
      label,
      unit,
      values,
      changes,
      orders,
      richardson: changes.map((change, k) =>
        change === null || !order ? null : values[k] + change / (2 ** order - 1),
      ),
    };
  });
}

export const convergence: Analysis<ConvergencePart, LevelQuote, Convergence> = {
  plan(input) {
    const parsed = validate(convergenceSchema, input);
    const given = within('request', () => parseRequest(parsed.request));
    const request = {
      ...given,
      method: { ...given.method, engine: undefined, paths: undefined },
      greeks: true,
      strikes: undefined,
    };
    const problem = problemFor(request);
    const [engine] = chooseEngines(problem, request.method);
    if (settledValue(jobFor(pricingOf(request), engine, () => {})))
      throw new RhoscopeError(
        'unsupported',
        'request.contract',
        "This contract's value is already known, so nothing converges.",
      );
    const parts = vectorOf(parsed.levels ?? (problem.spots.length === 1 ? 6 : 4), (step) => partAt(request, step));
    const order = parts[0].size && (request.method.scheme === 'splitting' ? 1 : 2);
    return {
      parts,
      assemble(outputs) {
        const failed = outputs.find((output): output is Failure => isFailure(output));
        const quotes = outputs as LevelQuote[];
        return (
          failed ?? {
            levels: quotes.map(({ label }, step) => ({ label, refinement: 2 ** step })),
            quantities: quantitiesOf(request, quotes, order),
          }
        );
      },
    };
  },
  run({ request, size }, report) {
    if (!size) return { ...priceRequest(request, report), label: `${request.method?.paths} paths` };
    const job = jobFor(pricingOf(request), 'pde', report);
    const { prices, greeks, grid } = rawValues(job, size);
    const { weights, bumps, problem } = job;
    if (!prices.every(Number.isFinite))
      throw new RhoscopeError('not-converged', '', 'A grid of the study did not give a finite value.');
    return {
      price: dot(weights, prices),
      errorEstimate: 0,
      greeks: bumps?.named(combineSensitivities(greeks, weights), problem.units),
      label: `${grid.intervals.join(' × ')}, ${grid.timeSteps} steps`,
    };
  },
};
