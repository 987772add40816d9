import { regimeNames, startWeights } from '../domain/model.ts';
import type { DatedMarket } from '../market/schema.ts';
import type { Scenario } from './inputs.ts';
import { TO_ONE } from './shock.ts';

function switches({ model, underlyings }: DatedMarket): Scenario[] {
  if (model.type !== 'regime-switching' || model.regimes.length < 2) return [];
  const current = startWeights(model).indexOf(1);
  return regimeNames(model).map((name, to) => {
    const jump = model.switchJumps?.[current]?.[to];
    const spot =
      jump?.some(Boolean) && Object.fromEntries(underlyings.map((one, i) => [one.name, Math.expm1(jump[i])]));
    return { name: `Switch to ${name}`, regime: to + 1, ...(spot && { spot }) };
  });
}

/** The crash also moves to the most volatile regime. A switch brings its jump, where the model has one. */
export function builtInScenarios(market: DatedMarket): Scenario[] {
  const { model, underlyings } = market;
  const totalVols =
    model.type === 'regime-switching' ? model.regimes.map(({ vols }) => vols.reduce((a, b) => a + b, 0)) : [];
  const regime = totalVols.indexOf(Math.max(...totalVols)) + 1;
  return [
    { name: 'Crash', spot: { '*': -0.2 }, vol: { '*': 0.1 }, ...(regime > 0 && { regime }) },
    ...(underlyings.length > 1
      ? [
          { name: 'Correlation to one', correlation: TO_ONE },
          { name: 'Decorrelation', correlation: -0.3 },
        ]
      : []),
    ...switches(market),
  ];
}
