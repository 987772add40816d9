// A book's value, Greeks and P&L in named scenarios.
import type { Analysis } from '../analysis/analysis.ts';
import { validate, within } from '../domain/validate.ts';
import { checkMarket } from '../market/rules.ts';
import type { Risk } from './answers.ts';
import { bookGreeks } from './book-greeks.ts';
import { riskSchema } from './inputs.ts';
import { planRevaluation, runRevaluation, type RevaluationOutput, type RevaluationPart } from './revaluation.ts';
import { applyScenario } from './shock.ts';
import { bookValue, isValued, valueByRegime } from './today.ts';

export const risk: Analysis<RevaluationPart, RevaluationOutput, Risk> = {
  plan(unchecked) {
    const input = validate(riskSchema, unchecked);
    const [market, named] = [checkMarket(input.market), input.scenarios ?? []];
    named.forEach((scenario, i) => within(`scenarios[${i}]`, () => applyScenario(scenario, market)));
    return planRevaluation(input, named, ({ today, positions, scenarios, warnings }) => ({
      ...bookValue(today, market),
      positions,
      scenarios,
      byRegime: valueByRegime(today, market),
      ...(input.greeks && { greeks: bookGreeks(positions.filter(isValued), market) }),
      warnings,
    }));
  },
  run: runRevaluation,
};
