// The price that follows typing. It has a solver of its own, so it never waits behind a chart. Where the whole answer is
// slow, a quick price with its own error bar is sent ahead, as an update's `partial`.
import { isFailure, type Failure } from '../../src-core/domain/failure.ts';
import { hasChoice } from '../../src-core/domain/problem.ts';
import type { Result } from '../../src-core/domain/result.ts';
import { parseRequest, problemFor, tradeScale, type AnyRequest } from '../../src-core/requests/request.ts';
import { runOnPool } from './analyses.ts';
import type { Context } from './handler.ts';

/** Of the trade's scale. A simulated choice's own default is near the first. */
const QUICK_TOLERANCE = { usual: 3e-4, ofChoice: 3e-3 };

function isSlow(request: AnyRequest): boolean {
  const { contract, method } = request;
  const { spots } = problemFor(request);
  const isEarly = (contract.exercise?.style ?? 'european') !== 'european';
  return !method?.grid && !method?.paths && (spots.length > 2 || (spots.length === 2 && isEarly));
}

export async function livePrice(input: unknown, context: Context): Promise<Result | Failure> {
  const request = parseRequest(input);
  const { livePool, signal, onUpdate } = context;
  if (isSlow(request)) {
    const problem = problemFor(request);
    const share = QUICK_TOLERANCE[problem.spots.length > 2 && hasChoice(problem) ? 'ofChoice' : 'usual'];
    const method = { ...request.method, tolerance: share * tradeScale(request) };
    const partial = await runOnPool(
      livePool,
      'price',
      { ...request, method, greeks: false, strikes: undefined },
      { signal },
    );
    if (!isFailure(partial)) onUpdate?.({ fraction: 0, message: 'Refining', partial });
  }
  return runOnPool(livePool, 'price', request, context);
}
