// The risk answers as rows of text, the first row being the heading.
import { formatError, formatNumber, formatPrice } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { isFailure } from '../domain/failure.ts';
import type { FactorGreek } from '../domain/result.ts';
import { placesOf } from '../numerics/matrix.ts';
import type { BookGreeks, BookValue, Explanation, Pnl, PositionValue, Risk, RiskGrid, ValueAtRisk } from './answers.ts';
import type { RiskAxis } from './inputs.ts';

/** Only the digits that the error bar supports, and never a negative zero. */
export function formatAmount(amount: number, error: number): string {
  return formatPrice(amount, error).replace(/^-(?=[0.]*$)/, '');
}

/** Four significant digits. What is left of a Greek that is really zero shows as zero. */
function formatSensitivity(value: number | undefined): string {
  if (value === undefined) return '';
  return Math.abs(value) < 1e-9 ? '0' : formatNumber(value, 4);
}

const amountCells = (amount: number, error: number): string[] => [formatAmount(amount, error), formatError(error)];
const completeness = (isComplete: boolean): string => (isComplete ? '' : 'incomplete');
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
const percent = (share: number): string => `${share > 0 ? '+' : ''}${formatNumber(100 * share, 3)}%`;
const totalCells = ({ value, errorEstimate, isComplete }: BookValue): string[] => [
  ...amountCells(value, errorEstimate),
  completeness(isComplete),
];
const pnlCells = ({ pnl, errorEstimate, isComplete, firstFailure }: Pnl): string[] => [
  ...amountCells(pnl, errorEstimate),
  firstFailure ? `incomplete: ${firstFailure.id}: ${firstFailure.message}` : completeness(isComplete),
];

/** One row for each position, then the total. */
export function positionRows(answer: BookValue & Pick<Risk, 'positions' | 'currency'>): Rows {
  const cellsOf = (position: PositionValue): string[] => {
    if (isFailure(position)) return ['', '', position.error.message];
    return [
      ...amountCells(position.value, position.errorEstimate),
      position.warnings?.join(' ') ?? (position.isExpired ? 'expired' : ''),
    ];
  };
  return [
    ['Trade', answer.currency ? `Value (${answer.currency})` : 'Value', 'Error bar', 'Note'],
    ...answer.positions.map((position) => [position.id, ...cellsOf(position)]),
    ['Total', ...totalCells(answer)],
  ];
}

const SHARED_GREEKS = ['Theta (per day)', 'Rho (per 1%)', 'Cega (per 0.01)'];

function sharedGreekCells({ theta, rho, cega }: { theta: number; rho: number; cega?: number }): string[] {
  return [theta / 365, rho / 100, cega === undefined ? cega : cega / 100].map(formatSensitivity);
}

/** One row for each underlying of each trade. The Greeks of the whole trade stand on its first. */
export function tradeGreekRows({ positions }: Pick<Risk, 'positions'>): Rows {
  const rows = positions.flatMap((position) => {
    if (isFailure(position) || !position.greeks) return [];
    const { id, underlyings, greeks } = position;
    return underlyings.map((name, i) => [
      id,
      name,
      ...[greeks.delta[i], greeks.gamma[i]?.[i], greeks.vega[i] / 100].map(formatSensitivity),
      ...(i === 0 ? sharedGreekCells(greeks) : ['', '', '']),
    ]);
  });
  return [['Trade', 'Underlying', 'Delta', 'Gamma', 'Vega (per vol pt)', ...SHARED_GREEKS], ...rows];
}

export function bookGreekRows(greeks: BookGreeks): Rows {
  return [SHARED_GREEKS, sharedGreekCells(greeks)];
}

export function underlyingRows({ byUnderlying }: BookGreeks): Rows {
  return [
    ['Underlying', 'Delta', 'Cash delta', 'Gamma', 'Vega (per vol pt)'],
    ...byUnderlying.map(({ name, delta, cashDelta, gamma, vega }) => [
      name,
      ...[delta, cashDelta, gamma, vega / 100].map(formatSensitivity),
    ]),
  ];
}

export function pairRows({ byPair }: BookGreeks): Rows {
  return [
    ['Pair', 'Cross gamma', 'Cega (per 0.01)'],
    ...byPair.map(({ names, crossGamma, cega }) => [
      names.join(' / '),
      ...[crossGamma, cega / 100].map(formatSensitivity),
    ]),
  ];
}

export function fxDeltaRows({ fxDelta = [] }: BookGreeks): Rows {
  return [
    ['Currency', 'FX delta', 'Cash delta'],
    ...fxDelta.map(({ currency, delta, cashDelta }) => [currency, ...[delta, cashDelta].map(formatSensitivity)]),
  ];
}

const FACTOR_NAMES: Record<FactorGreek['kind'], string> = {
  rate: 'Rate (per 1%)',
  yield: 'Yield (per 1%)',
  volScale: 'Vol scale (per 0.01)',
  dividends: 'Dividends (per 1% of them)',
  correlation: 'Correlation (per 0.01)',
};

export function factorRows({ byFactor = [] }: BookGreeks): Rows {
  return [
    ['Factor', 'Of', 'Node', 'Sensitivity'],
    ...byFactor.map(({ kind, name, time = '', value }) => [
      FACTOR_NAMES[kind],
      name,
      String(time),
      formatSensitivity(value / 100),
    ]),
  ];
}

/** The positions that have a `dealtPrice`. */
export function profitRows({ positions }: Pick<Risk, 'positions'>): Rows {
  const rows = positions.flatMap((one) =>
    isFailure(one) || one.profit === undefined ? [] : [[one.id, ...amountCells(one.profit, one.errorEstimate)]],
  );
  return [['Trade', 'Profit since dealt', 'Error bar'], ...rows];
}

export function regimeValueRows({ byRegime }: Pick<Risk, 'byRegime'>): Rows {
  return [['Regime', 'Value', 'Error bar', 'Note'], ...byRegime.map((regime) => [regime.name, ...totalCells(regime)])];
}

export function scenarioRows({ scenarios }: Pick<Risk, 'scenarios'>): Rows {
  return [
    ['Scenario', 'P&L', 'Error bar', 'Note'],
    ...scenarios.map((scenario) => [scenario.name, ...pnlCells(scenario)]),
  ];
}

/** One scenario or grid point by trade, worst first. A trade's P&L is about twice as uncertain as its value. */
export function drillDownRows(positions: PositionValue[], { byTrade }: Pnl): Rows {
  const order = [...byTrade.keys()].sort(
    (a, b) => (byTrade[a] ?? -Number.MAX_VALUE) - (byTrade[b] ?? -Number.MAX_VALUE),
  );
  const rows = order.map((i) => {
    const [position, pnl] = [positions[i], byTrade[i]];
    return [
      position.id,
      pnl === null || isFailure(position) ? 'failed' : formatAmount(pnl, 2 * position.errorEstimate),
    ];
  });
  return [['Trade', 'P&L'], ...rows];
}

export function axisName({ shock, underlying }: RiskAxis): string {
  return underlying && underlying !== '*' ? `${underlying} ${shock}` : capitalised(shock);
}

export function formatShock({ shock }: RiskAxis, value: number): string {
  if (shock === 'spot') return percent(value);
  return shock === 'vol' ? percent(value).replace('%', ' pts') : `${value > 0 ? '+' : ''}${formatNumber(value, 3)}`;
}

/** The shocks at one point of a ladder or grid. */
export function pointName({ axes }: RiskGrid, index: number): string {
  const places = placesOf(axes, index);
  return axes.map((axis, k) => `${axisName(axis)} ${formatShock(axis, axis.values[places[k]])}`).join(', ');
}

/** A ladder is a list. A two-way grid has its first axis across, and marks an incomplete P&L with an asterisk. */
export function gridRows({ axes: [across, down], points }: RiskGrid): Rows {
  const labels = across.values.map((value) => formatShock(across, value));
  if (!down)
    return [
      [axisName(across), 'P&L', 'Error bar', 'Note'],
      ...points.map((point, i) => [labels[i], ...pnlCells(point)]),
    ];
  const cell = ({ pnl, errorEstimate, isComplete }: Pnl): string =>
    formatAmount(pnl, errorEstimate) + (isComplete ? '' : '*');
  return [
    [`${axisName(down)} \\ ${axisName(across)}`, ...labels],
    ...down.values.map((value, j) => [
      formatShock(down, value),
      ...points.slice(j * labels.length, (j + 1) * labels.length).map(cell),
    ]),
  ];
}

export function valueAtRiskRows(answer: ValueAtRisk): Rows {
  const { level, horizonDays, samplingError, pricingError, isComplete } = answer;
  const terms = `${formatNumber(100 * level)}%, ${horizonDays} ${horizonDays === 1 ? 'day' : 'days'}`;
  const row = (name: string, key: keyof typeof samplingError): string[] => [
    `${name} (${terms})`,
    formatAmount(answer[key], samplingError[key] + pricingError),
    formatError(samplingError[key]),
    formatError(pricingError),
    completeness(isComplete),
  ];
  return [
    ['Measure', 'Loss', 'Sampling error (1 s.e.)', 'Pricing error', 'Note'],
    row('Value at risk', 'valueAtRisk'),
    row('Expected shortfall', 'expectedShortfall'),
  ];
}

/** Largest share of the expected shortfall first. */
export function contributionRows({ contributions, samplingError, pricingError }: ValueAtRisk): Rows {
  const error = (samplingError.valueAtRisk + pricingError) / Math.max(1, contributions.length);
  return [
    ['Trade', 'Value at risk', 'Expected shortfall'],
    ...contributions
      .toSorted((a, b) => b.expectedShortfall - a.expectedShortfall)
      .map(({ id, valueAtRisk, expectedShortfall }) => [
        id,
        formatAmount(valueAtRisk, error),
        formatAmount(expectedShortfall, error),
      ]),
  ];
}

export function worstScenarioRows({ worst, pricingError }: ValueAtRisk): Rows {
  const hasRegime = worst.some(({ regime }) => regime);
  const largestMoves = (spot: Record<string, number>): string =>
    Object.entries(spot)
      .sort(([, a], [, b]) => Math.abs(b) - Math.abs(a))
      .slice(0, 4)
      .map(([name, move]) => `${name} ${percent(move)}`)
      .join(', ');
  return [
    ['Scenario', 'P&L', ...(hasRegime ? ['Ends in regime'] : []), 'Largest moves'],
    ...worst.map(({ name, pnl, spot, regime }) => [
      name,
      formatAmount(pnl, pricingError),
      ...(hasRegime ? [String(regime)] : []),
      largestMoves(spot),
    ]),
  ];
}

export function waterfallRows({ from, to, steps, change, errorEstimate, cashFlows, pnl }: Explanation): Rows {
  const cash = cashFlows.map(({ id, date, amount, reason }) => [
    'Cash',
    formatAmount(amount, errorEstimate),
    '',
    `${id}: ${reason}, ${date}`,
  ]);
  return [
    ['Step', 'Amount', 'Error bar', 'Note'],
    ['Value before', ...totalCells(from)],
    ...steps.map((step) => [capitalised(step.step), ...amountCells(step.change, step.errorEstimate), '']),
    ['Value after', ...totalCells(to)],
    ['Change', ...amountCells(change, errorEstimate), completeness(from.isComplete && to.isComplete)],
    ...(cash.length > 0 ? [...cash, ['P&L', ...amountCells(pnl, errorEstimate), 'the change, and the cash']] : []),
  ];
}
