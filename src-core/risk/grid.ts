// Ladders and two-way grids of P&L.
import type { Analysis } from '../analysis/analysis.ts';
import { attempt, invalid, isFailure } from '../domain/failure.ts';
import { validate } from '../domain/validate.ts';
import type { Market } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import type { RiskGrid } from './answers.ts';
import { riskGridSchema, type RiskAxis, type Scenario } from './inputs.ts';
import { planRevaluation, runRevaluation, type RevaluationOutput, type RevaluationPart } from './revaluation.ts';
import { applyScenario } from './shock.ts';
import { axisName, formatShock } from './tabulate.ts';
import { bookValue } from './today.ts';

function scenarioAt(axes: RiskAxis[], values: number[]): Scenario {
  const shocks: Partial<Record<RiskAxis['shock'], Map<string, number>>> = {};
  axes.forEach(({ shock, underlying = '*' }, i) => {
    const sizes = (shocks[shock] ??= new Map());
    sizes.set(underlying, (sizes.get(underlying) ?? 0) + values[i]);
  });
  return {
    name: axes.map((axis, i) => `${axisName(axis)} ${formatShock(axis, values[i])}`).join(' with '),
    ...Object.fromEntries(Object.entries(shocks).map(([shock, sizes]) => [shock, Object.fromEntries(sizes)])),
  };
}

function checkPoint(field: string, scenario: Scenario, market: Market): void {
  const shock = attempt(() => applyScenario(scenario, market));
  if (isFailure(shock)) throw invalid(field, `does not fit the market: ${shock.error.message.replace(/\.$/, '')}`);
}

export const riskGrid: Analysis<RevaluationPart, RevaluationOutput, RiskGrid> = {
  plan(unchecked) {
    const input = validate(riskGridSchema, unchecked);
    const [market, { axes }] = [checkMarket(input.market), input];
    axes.forEach((axis, i) => {
      checkPoint(`axes[${i}].underlying`, scenarioAt([axis], [0]), market);
      axis.values.forEach((value, k) => checkPoint(`axes[${i}].values[${k}]`, scenarioAt([axis], [value]), market));
    });
    const corner = axes.map(({ values }) => Math.min(...values));
    checkPoint('axes', scenarioAt(axes, corner), market);
    const points = (axes[1]?.values ?? [0]).flatMap((y) => axes[0].values.map((x) => scenarioAt(axes, [x, y])));
    return planRevaluation(input, points, ({ today, positions, scenarios, warnings }) => ({
      ...bookValue(today, market),
      positions,
      axes,
      points: scenarios,
      warnings,
    }));
  },
  run: runRevaluation,
};
