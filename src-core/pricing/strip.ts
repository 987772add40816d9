// The same trade at several strikes. An engine that can do them all in one pass does.
import { problemOf } from '../contracts/problem.ts';
import { startWeights } from '../domain/model.ts';
import type { StripPoint } from '../domain/result.ts';
import type { RegimeValue, ReportProgress } from '../engines/engine.ts';
import { chooseEngines, ENGINES } from '../engines/table.ts';
import { dot } from '../numerics/matrix.ts';
import { pricingOf, withStrike, type AnyRequest, type Pricing } from '../requests/request.ts';
import { toleranceFor, valueTrade } from './value.ts';
import { vouchFor } from './vouch.ts';

function valueInOnePass(trades: Pricing[]): RegimeValue[][] | undefined {
  const problems = trades.map((trade) => problemOf(trade));
  const choices = problems.map((problem) => chooseEngines(problem, trades[0].method));
  const engine = choices[0].find(
    (name) => ENGINES[name].valueTogether && choices.every((names) => names.includes(name)),
  );
  if (!engine || problems[0].maturity === 0) return undefined;
  const tolerance = Math.min(...trades.map((trade) => toleranceFor(trade, engine)));
  const values = ENGINES[engine].valueTogether?.(problems, tolerance);
  if (!values?.flat().every(({ error }) => error <= tolerance)) return undefined;
  return values.map((regimes, i) => vouchFor(engine, { regimes }, { problem: problems[i], tolerance }));
}

export function priceStrip(request: AnyRequest, strikes: number[], report: ReportProgress): StripPoint[] {
  const trades = strikes.map((strike) => pricingOf({ ...withStrike(request, strike), greeks: false }));
  const weights = startWeights(trades[0].market.model);
  const values =
    valueInOnePass(trades) ??
    trades.map((one, i) => {
      report({ fraction: i / trades.length, message: `Strike ${strikes[i]}` });
      return valueTrade(one).regimes;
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
