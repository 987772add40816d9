// A book's value and scenarios as rows of text, the first row being the heading.
import { formatNumber } from '../analysis/describe.ts';
import { inCurrency, moneyRows, type MoneyCell } from '../analysis/money.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { isFailure } from '../domain/failure.ts';
import { placesOf } from '../numerics/matrix.ts';
import type { BookValue, Explanation, Pnl, PositionValue, Risk, RiskGrid } from './answers.ts';
import type { RiskAxis } from './inputs.ts';

export const completeness = (isComplete: boolean): string => (isComplete ? '' : 'incomplete');
export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
export const percentMove = (share: number): string => `${share > 0 ? '+' : ''}${formatNumber(100 * share, 3)}%`;

const totalCells = ({ value, errorEstimate: error, isComplete }: BookValue): MoneyCell[] => [
  value,
  { error },
  completeness(isComplete),
];
export const pnlCells = ({ pnl, errorEstimate: error, isComplete, firstFailure }: Pnl): MoneyCell[] => [
  pnl,
  { error },
  firstFailure ? `incomplete: ${firstFailure.id}: ${firstFailure.message}` : completeness(isComplete),
];
export const barredHeading = (first: string, amount: string, currency?: string): string[] => [
  first,
  inCurrency(amount, currency),
  'Error bar',
  'Note',
];

/** One row for each position, then the total. */
export function positionRows(answer: BookValue & Pick<Risk, 'positions' | 'currency'>): Rows {
  const cellsOf = (position: PositionValue): MoneyCell[] => {
    if (isFailure(position)) return ['', '', position.error.message];
    const { value, errorEstimate: error, warnings, isExpired } = position;
    return [value, { error }, warnings?.join(' ') ?? (isExpired ? 'expired' : '')];
  };
  return moneyRows(barredHeading('Trade', 'Value', answer.currency), [
    ...answer.positions.map((position) => [position.id, ...cellsOf(position)]),
    ['Total', ...totalCells(answer)],
  ]);
}

/** The positions that have a `dealtPrice`. */
export function profitRows({ positions, currency }: Pick<Risk, 'positions' | 'currency'>): Rows {
  const rows = positions.flatMap((one) =>
    isFailure(one) || one.profit === undefined ? [] : [[one.id, one.profit, { error: one.errorEstimate }]],
  );
  return moneyRows(['Trade', inCurrency('Profit since dealt', currency), 'Error bar'], rows);
}

export function regimeValueRows({ byRegime, currency }: Pick<Risk, 'byRegime' | 'currency'>): Rows {
  const rows = byRegime.map((regime) => [regime.name, ...totalCells(regime)]);
  return moneyRows(barredHeading('Regime', 'Value', currency), rows);
}

export function scenarioRows({ scenarios, currency }: Pick<Risk, 'scenarios' | 'currency'>): Rows {
  const rows = scenarios.map((scenario) => [scenario.name, ...pnlCells(scenario)]);
  return moneyRows(barredHeading('Scenario', 'P&L', currency), rows);
}

/** One scenario or grid point by trade, worst first. */
export function drillDownRows(ids: string[], { byTrade }: Pnl, currency?: string): Rows {
  const order = [...byTrade.keys()].sort(
    (a, b) => (byTrade[a] ?? -Number.MAX_VALUE) - (byTrade[b] ?? -Number.MAX_VALUE),
  );
  return moneyRows(
    ['Trade', inCurrency('P&L', currency)],
    order.map((i) => [ids[i], byTrade[i] ?? 'failed']),
  );
}

export function axisName({ shock, underlying }: RiskAxis): string {
  return underlying && underlying !== '*' ? `${underlying} ${shock}` : capitalised(shock);
}

export function formatShock({ shock }: Pick<RiskAxis, 'shock'>, value: number): string {
  if (shock === 'spot') return percentMove(value);
  return shock === 'vol' ? percentMove(value).replace('%', ' pts') : `${value > 0 ? '+' : ''}${formatNumber(value, 3)}`;
}

/** The shocks at one point of a ladder or grid. */
export function pointName({ axes }: RiskGrid, index: number): string {
  const places = placesOf(axes, index);
  return axes.map((axis, k) => `${axisName(axis)} ${formatShock(axis, axis.values[places[k]])}`).join(', ');
}

/** A ladder is a list. A two-way grid has its first axis across, and marks an incomplete P&L with an asterisk. */
export function gridRows({ axes: [across, down], points, currency }: RiskGrid): Rows {
  const labels = across.values.map((value) => formatShock(across, value));
  if (!down)
    return moneyRows(
      barredHeading(axisName(across), 'P&L', currency),
      points.map((point, i) => [labels[i], ...pnlCells(point)]),
    );
  const [, ...amounts] = moneyRows(
    [''],
    points.map(({ pnl }) => [pnl]),
  );
  const cells = amounts.map(([text], k) => text + (points[k].isComplete ? '' : '*'));
  return [
    [inCurrency(`${axisName(down)} \\ ${axisName(across)}`, currency), ...labels],
    ...down.values.map((value, j) => [
      formatShock(down, value),
      ...cells.slice(j * labels.length, (j + 1) * labels.length),
    ]),
  ];
}

export function waterfallRows(explanation: Explanation, currency?: string): Rows {
  const { from, to, steps, change, errorEstimate: error, cashFlows, pnl } = explanation;
  const cash = cashFlows.map(({ id, date, amount, reason }) => ['Cash', amount, '', `${id}: ${reason}, ${date}`]);
  return moneyRows(barredHeading('Step', 'Amount', currency), [
    ['Value before', ...totalCells(from)],
    ...steps.map((step) => [capitalised(step.step), step.change, { error: step.errorEstimate }, '']),
    ['Value after', ...totalCells(to)],
    ['Change', change, { error }, completeness(from.isComplete && to.isComplete)],
    ...(cash.length > 0 ? [...cash, ['P&L', pnl, { error }, 'the change, and the cash']] : []),
  ]);
}
