// What the window calls each number of a request, and the unit that it is typed in.
import { regimeNames } from '../../src-core/domain/model.ts';
import type { Trade } from '../../src-core/requests/flat.ts';

export interface FieldLabel {
  label: string;
  isPercent: boolean;
}

/** Each `#` in a label takes the path's next index from 1, and each `@` takes it as a regime's name. */
const LABELS: [path: string, label: string, isPercent?: true][] = [
  ['contract.payoff.strike', 'Strike'],
  ['contract.payoff.strikes[]', 'Strike #'],
  ['contract.payoff.weights', 'The weights'],
  ['contract.payoff.weights[]', 'Weight #'],
  ['contract.payoff.cash', 'Cash'],
  ['contract.payoff.fixedRate', 'Fixed FX rate'],
  ['contract.maturity', 'Expiry'],
  ['contract.exercise.dates', 'The list of exercise dates'],
  ['contract.exercise.dates[]', 'Exercise date #'],
  ['contract.barrier.level', 'Barrier level'],
  ['contract.barrier.rebate', 'Rebate'],
  ['market.spots[]', 'Spot #'],
  ['market.rate', 'Rate', true],
  ['market.foreignRate', 'Foreign rate', true],
  ['market.dividendYields[]', 'Dividend yield #', true],
  ['model.type', 'The model'],
  ['model.vols[]', 'Vol #', true],
  ['model.correlation', 'Correlation'],
  ['model.correlation[][]', 'Correlation of # and #'],
  ['model.regimes[].vols[]', '@ vol #', true],
  ['model.regimes[].correlation', '@ correlation'],
  ['model.regimes[].correlation[][]', '@ correlation of # and #'],
  ['model.regimes[].rate', '@ rate', true],
  ['model.regimes[].name', 'The name of regime #'],
  ['model.generator[][]', 'Switch rate from @ to @'],
  ['model.switchJumps[][][]', 'Jump from @ to @ in asset #', true],
  ['model.startProbabilities', 'The starting probabilities'],
  ['model.startProbabilities[]', '@ starting probability', true],
  ['model.meanReversion', 'Mean reversion'],
  ['model.longRunCorrelation', 'Long-run correlation'],
  ['model.correlationVol', 'Correlation vol', true],
  ['model.bounds', 'The bounds'],
  ['model.bounds[]', 'Bound #'],
  ['method.tolerance', 'Tolerance'],
];

export function labelOf(field: string, names: string[]): FieldLabel | undefined {
  const indices = [...field.matchAll(/\[(\d+|\*)]/g)].map(([, index]) => index);
  const [, template, isPercent = false] = LABELS.find(([path]) => path === field.replace(/\[(\d+|\*)]/g, '[]')) ?? [];
  const label = template?.replace(/[#@]/g, (mark) => {
    const index = indices.shift();
    return index === '*' ? 'Every regime’s' : mark === '#' ? String(Number(index) + 1) : names[Number(index)];
  });
  return label === undefined ? undefined : { label, isPercent };
}

/** For a chart's axis. */
export function axisLabelOf(trade: Trade, field: string): FieldLabel {
  const { label, isPercent } = labelOf(field, regimeNames(trade.model)) ?? { label: field, isPercent: false };
  const name = trade.market.spots.length === 1 && field.startsWith('market') ? label.replace(/ 1$/, '') : label;
  return { label: `${name}${isPercent ? ' (%)' : field === 'contract.maturity' ? ' (years)' : ''}`, isPercent };
}
