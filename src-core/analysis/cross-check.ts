// Prices a trade on every engine that supports it, and says whether their error bars overlap.
import { isFailure, type Failure } from '../domain/failure.ts';
import type { EngineName } from '../domain/method.ts';
import { capableEngines, chooseEngines } from '../engines/table.ts';
import { priceRequest } from '../pricing/price.ts';
import { parseRequest, problemFor, type AnyRequest } from '../requests/request.ts';
import type { Analysis } from './analysis.ts';

export interface EngineQuote {
  price: number;
  errorEstimate: number;
  milliseconds: number;
  warnings: string[];
}

export type EngineCheck = { engine: EngineName } & (
  Failure | (EngineQuote & { hasBound: boolean; disagreesWith: EngineName[] })
);

export interface CrossCheck {
  engines: EngineCheck[];
  /** False if any two engines with error bounds are further apart than those allow. */
  agree: boolean;
}

function compareQuotes(engines: EngineName[], quotes: (EngineQuote | Failure)[]): CrossCheck {
  const hasBound = (i: number): boolean => engines[i] !== 'asymptotic';
  const checks = quotes.map((quote, i): EngineCheck => {
    if (isFailure(quote)) return { engine: engines[i], ...quote };
    const disagreesWith = engines.filter((_, j) => {
      const other = quotes[j];
      return (
        hasBound(i) &&
        hasBound(j) &&
        !isFailure(other) &&
        Math.abs(other.price - quote.price) > other.errorEstimate + quote.errorEstimate
      );
    });
    return { engine: engines[i], ...quote, hasBound: hasBound(i), disagreesWith };
  });
  return { engines: checks, agree: checks.every((check) => isFailure(check) || check.disagreesWith.length === 0) };
}

export const crossCheck: Analysis<AnyRequest, EngineQuote, CrossCheck> = {
  plan(input) {
    const request = { ...parseRequest(input), greeks: undefined, strikes: undefined };
    const { tolerance, seed } = request.method ?? {};
    const problem = problemFor(request);
    chooseEngines(problem, {});
    const engines = capableEngines(problem);
    // A tolerance chosen for an exact engine would keep a simulation running for minutes.
    const methodOf = (engine: EngineName): AnyRequest['method'] =>
      engine === 'monte-carlo' ? { engine, seed } : { engine, tolerance };
    return {
      parts: engines.map((engine) => ({ ...request, method: methodOf(engine) })),
      assemble: (quotes) => compareQuotes(engines, quotes),
    };
  },
  run(request, report) {
    const start = performance.now();
    const { price, errorEstimate, warnings } = priceRequest(request, report);
    return { price, errorEstimate, milliseconds: performance.now() - start, warnings };
  },
};
