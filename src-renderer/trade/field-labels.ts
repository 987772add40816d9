// What the window calls each number of a flat request, and the axis of any sweep.
import { regimeNames } from '../../src-core/domain/model.ts';
import { fieldLabel, type FieldLabel } from '../../src-core/requests/labels.ts';
import { isFlat, type AnyTrade } from '../../src-core/requests/request.ts';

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
export function axisLabelOf(trade: AnyTrade, field: string): FieldLabel {
  const found = isFlat(trade) ? labelOf(field, regimeNames(trade.model)) : fieldLabel(trade, field);
  const { label, isPercent } = found ?? { label: field, isPercent: false };
  if (isTimeField(field)) return { label: `${field === 'contract.maturity' ? 'Expiry' : label} (years)`, isPercent };
  const isOnly = isFlat(trade) && trade.market.spots.length === 1 && field.startsWith('market');
  return { label: `${isOnly ? label.replace(/ 1$/, '') : label}${isPercent ? ' (%)' : ''}`, isPercent };
}

export const isTimeField = (field: string): boolean => /(maturity|\.from|\.date|\.dates\[\d+])$/.test(field);
