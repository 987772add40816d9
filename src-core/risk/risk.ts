// A book's value, Greeks and P&L in named scenarios.
import type { Analysis } from '../analysis/analysis.ts';
import { validate, within } from '../domain/validate.ts';
import type { Market } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import type { Risk } from './answers.ts';
import { bookGreekErrors, bookGreeks } from './book-greeks.ts';
import { riskSchema, type Scenario } from './inputs.ts';
import {
  planRevaluation,
  runRevaluation,
  type RevaluationOutput,
  type RevaluationPart,
  type Revalued,
} from './revaluation.ts';
import { applyScenario } from './shock.ts';
import { bookValue, isValued, valueByRegime } from './today.ts';

export function checkScenarios(scenarios: Scenario[], market: Market): void {
  scenarios.forEach((scenario, i) => within(`scenarios[${i}]`, () => applyScenario(scenario, market)));
}

export function riskOf({ today, positions, scenarios, warnings }: Revalued, market: Market, hasGreeks = false): Risk {
  const valued = positions.filter(isValued);
  return {
    ...bookValue(today, market),
    positions,
    scenarios,
    byRegime: valueByRegime(today, market),
    ...(hasGreeks && { greeks: bookGreeks(valued, market), greekErrors: bookGreekErrors(valued, market) }),
    warnings,
  };
}

export const risk: Analysis<RevaluationPart, RevaluationOutput, Risk> = {
  plan(unchecked) {
    const input = validate(riskSchema, unchecked);
    const [market, named] = [checkMarket(input.market), input.scenarios ?? []];
    checkScenarios(named, market);
    return planRevaluation(input, named, (revalued) => riskOf(revalued, market, input.greeks));
  },
  run: runRevaluation,
};
