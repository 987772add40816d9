// Value at risk, its back-test and reverse stress as rows of text, the first row being the heading.
import { formatNumber } from '../analysis/describe.ts';
import { inCurrency, moneyRows, type MoneyCell } from '../analysis/money.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { counted } from '../domain/words.ts';
import type { Backtest, LikelihoodTest, ReverseStress, ValueAtRisk } from './answers.ts';
import type { Scenario } from './inputs.ts';
import { barredHeading, capitalised, completeness, formatShock, percentMove, pnlCells } from './tabulate.ts';

export const termsOf = ({ level, horizonDays }: ValueAtRisk): string =>
  `${formatNumber(100 * level)}%, ${counted(horizonDays, 'day')}`;

export function valueAtRiskRows(answer: ValueAtRisk): Rows {
  const { samplingError, samplingInterval, pricingError, isComplete, currency } = answer;
  const row = (name: string, key: keyof typeof samplingError): MoneyCell[] => [
    `${name} (${termsOf(answer)})`,
    answer[key],
    ...(samplingInterval?.[key] ?? []),
    { error: samplingError[key] },
    { error: pricingError },
    completeness(isComplete),
  ];
  return moneyRows(
    [
      'Measure',
      inCurrency('Loss', currency),
      ...(samplingInterval ? ['At least (99% interval)', 'At most (99% interval)'] : []),
      'Sampling error (1 s.e.)',
      'Pricing error',
      'Note',
    ],
    [row('Value at risk', 'valueAtRisk'), row('Expected shortfall', 'expectedShortfall')],
  );
}

/** Largest share of the expected shortfall first. */
export function contributionRows({ contributions, currency }: ValueAtRisk): Rows {
  return moneyRows(
    ['Trade', inCurrency('Value at risk', currency), inCurrency('Expected shortfall', currency)],
    contributions
      .toSorted((a, b) => b.expectedShortfall - a.expectedShortfall)
      .map(({ id, valueAtRisk, expectedShortfall }) => [id, valueAtRisk, expectedShortfall]),
  );
}

function largestMoves(spot: Record<string, number>): string {
  return Object.entries(spot)
    .sort(([, a], [, b]) => Math.abs(b) - Math.abs(a))
    .slice(0, 4)
    .map(([name, move]) => `${name} ${percentMove(move)}`)
    .join(', ');
}

export function worstScenarioRows({ worst, currency }: ValueAtRisk): Rows {
  const hasRegime = worst.some(({ regime }) => regime);
  return moneyRows(
    ['Scenario', inCurrency('P&L', currency), ...(hasRegime ? ['Ends in regime'] : []), 'Largest moves'],
    worst.map(({ name, pnl, spot, regime }) => [name, pnl, ...(hasRegime ? [String(regime)] : []), largestMoves(spot)]),
  );
}

const SIGNIFICANT = 0.05;

export function backtestRows(answer: Backtest): Rows {
  const { observations, exceptions, expected, kupiec, christoffersen, zone, recentExceptions } = answer;
  const test = (name: string, { statistic, pValue }: LikelihoodTest, fault: string): string[] => [
    name,
    statistic.toFixed(3),
    pValue.toFixed(4),
    pValue < SIGNIFICANT ? fault : 'Passed at 5%',
  ];
  return [
    ['Test', 'Figure', 'p-value', 'Finding'],
    ['Exceptions', String(exceptions), '', `In ${counted(observations, 'day')}; ${expected.toFixed(1)} were expected`],
    test('Kupiec', kupiec, exceptions > expected ? 'Too many exceptions' : 'Too few exceptions'),
    test('Christoffersen', christoffersen, 'Exceptions depend on the day before'),
    [
      'Traffic light',
      String(recentExceptions),
      '',
      `${capitalised(zone)}, by the last ${Math.min(250, observations)} days`,
    ],
  ];
}

export function exceptionRows({ days, currency }: Backtest): Rows {
  return moneyRows(
    ['Date', inCurrency('Loss', currency), inCurrency('Value at risk', currency)],
    days.filter(({ isException }) => isException).map(({ date, pnl, valueAtRisk }) => [date, -pnl, valueAtRisk]),
  );
}

/** Of a scenario that a reverse stress found. */
export function moveRows({ name, scenario }: { name: string; scenario: Scenario }): Rows {
  return [
    ['Factor', 'Move'],
    ...Object.entries(scenario.spot ?? {}).map(([underlying, move]) => [`${underlying} spot`, percentMove(move)]),
    ['Every vol', formatShock({ shock: 'vol' }, Number(scenario.vol))],
    ['Every correlation', formatShock({ shock: 'correlation' }, Number(scenario.correlation))],
    ['Regime', name],
  ];
}

export function stressRows({ byRegime, currency }: ReverseStress): Rows {
  return moneyRows(
    [...barredHeading('Regime', 'Worst P&L', currency), 'Deviations'],
    byRegime.map((one) => [one.name, ...pnlCells(one), one.deviations.toFixed(2)]),
  );
}
