// The same trade at several strikes. An engine that can do them all in one pass does.
import { startWeights } from '../domain/model.ts';
import { problemOf } from '../domain/problem.ts';
import type { Request } from '../domain/request.ts';
import type { StripPoint } from '../domain/result.ts';
import { withStrike } from '../domain/rules.ts';
import type { RegimeValue, ReportProgress } from '../engines/engine.ts';
import { chooseEngines, ENGINES } from '../engines/table.ts';
import { dot } from '../numerics/matrix.ts';
import { toleranceFor, valueRequest } from './value.ts';
import { vouchFor } from './vouch.ts';

function valueInOnePass(requests: Request[]): RegimeValue[][] | undefined {
  const problems = requests.map(problemOf);
  const choices = problems.map((problem) => chooseEngines(problem, requests[0].method ?? {}));
  const engine = choices[0].find(
    (name) => ENGINES[name].valueTogether && choices.every((names) => names.includes(name)),
  );
  if (!engine || problems[0].maturity === 0) return undefined;
  const tolerance = Math.min(...requests.map((request) => toleranceFor(request, engine)));
  const values = ENGINES[engine].valueTogether?.(problems, tolerance);
  if (!values?.flat().every(({ error }) => error <= tolerance)) return undefined;
  return values.map((regimes, i) => vouchFor(engine, { regimes }, problems[i], tolerance));
}

export function priceStrip(request: Request, strikes: number[], report: ReportProgress): StripPoint[] {
  const requests = strikes.map((strike) => ({ ...withStrike(request, strike), greeks: false }));
  const weights = startWeights(request.model);
  const values =
    valueInOnePass(requests) ??
    requests.map((one, i) => {
      report({ fraction: i / requests.length, message: `Strike ${strikes[i]}` });
      return valueRequest(one, () => {}).regimes;
    });
  return values.map((regimes, i) => {
    const byRegime = regimes.map(({ price }) => price);
    return {
      strike: strikes[i],
      price: dot(weights, byRegime),
      errorEstimate: dot(
        weights,
        regimes.map(({ error }) => error),
      ),
      byRegime,
    };
  });
}
