// The charts of scenarios, grids, value at risk and a change in value.
import { inCurrency } from '../../../src-core/analysis/money.ts';
import { isIsoDate } from '../../../src-core/dates/days.ts';
import type { Backtest, Explanation, Risk, RiskGrid, ValueAtRisk, WhatIf } from '../../../src-core/risk/answers.ts';
import type { RiskAxis } from '../../../src-core/risk/inputs.ts';
import type { BarsFigure, Figure, LinesFigure } from '../../charts/figure.ts';
import { tick } from '../../charts/option-parts.ts';
import { GAIN, LOSS } from '../../charts/theme.ts';
import { SHOCKS } from './shocks.ts';

export function scenariosFigure(books: { name: string; risk: Risk }[]): BarsFigure {
  const categories = [...new Set(books.flatMap(({ risk }) => risk.scenarios.map(({ name }) => name)))];
  const series = books.map(({ name, risk }, k) => {
    const byName = new Map(risk.scenarios.map((scenario) => [scenario.name, scenario.pnl]));
    return {
      name,
      colour: books.length > 1 ? k : undefined,
      values: categories.map((category) => byName.get(category) ?? null),
    };
  });
  return { kind: 'bars', xLabel: 'Scenario', yLabel: inCurrency('P&L', books[0].risk.currency), categories, series };
}

const MOST_TRADES = 20;

/** The largest, in the book's order, and then the rest together. */
export function tradesFigure({ ids, byTrade, currency }: WhatIf): BarsFigure {
  const bySize = [...ids.keys()].sort((a, b) => Math.abs(byTrade[b] ?? 0) - Math.abs(byTrade[a] ?? 0));
  const [shown, rest] = [bySize.slice(0, MOST_TRADES).sort((a, b) => a - b), bySize.slice(MOST_TRADES)];
  const others = rest.length > 0 ? [rest.reduce((sum, i) => sum + (byTrade[i] ?? 0), 0)] : [];
  return {
    kind: 'bars',
    xLabel: 'Trade',
    yLabel: inCurrency('P&L', currency),
    categories: [...shown.map((i) => ids[i]), ...others.map(() => `${rest.length} more`)],
    series: [{ name: 'P&L', values: [...shown.map((i) => byTrade[i]), ...others] }],
  };
}

function axisInDeskUnits({ shock, underlying, values }: RiskAxis): { label: string; values: number[] } {
  const { label, isPercent } = SHOCKS.find(({ key }) => key === shock) ?? SHOCKS[0];
  return {
    label: underlying ? `${label}, ${underlying}` : label,
    values: values.map((value) => Number(((isPercent ? 100 : 1) * value).toPrecision(10))),
  };
}

export function gridFigure({ axes, points, currency }: RiskGrid): Figure {
  const [x, y] = axes.map(axisInDeskUnits);
  const values = points.map(({ pnl, firstFailure }) => (firstFailure ? null : pnl));
  if (axes.length === 2)
    return {
      kind: 'heatmap',
      xLabel: x.label,
      yLabel: y.label,
      zLabel: inCurrency('P&L', currency),
      xs: x.values,
      ys: y.values,
      values,
      isSigned: true,
      showsValues: true,
    };
  return {
    kind: 'lines',
    xLabel: x.label,
    yLabel: inCurrency('P&L', currency),
    marker: 0,
    series: [{ name: 'P&L', colour: 0, style: 'marked', points: x.values.map((at, i) => [at, values[i]]) }],
  };
}

export function histogramFigure({ histogram: { edges, counts }, valueAtRisk, currency }: ValueAtRisk): BarsFigure {
  const middles = counts.map((_, k) => (edges[k] + edges[k + 1]) / 2);
  return {
    kind: 'bars',
    xLabel: inCurrency('P&L', currency),
    yLabel: 'Scenarios',
    isPacked: true,
    categories: middles.map((middle) => tick(Number(middle.toPrecision(3)))),
    series: [{ name: 'Scenarios', values: counts, colours: middles.map((middle) => (middle < -valueAtRisk ? 1 : 0)) }],
  };
}

export function waterfallFigure({ steps: causes, change, cash = 0 }: Explanation): BarsFigure {
  const steps = [...causes, ...(cash === 0 ? [] : [{ step: 'cash', change: cash }])];
  let reached = 0;
  const bases = steps.map((step) => (reached += step.change) - step.change);
  return {
    kind: 'bars',
    xLabel: 'Cause',
    yLabel: cash === 0 ? 'Change in value' : 'P&L',
    categories: [...steps.map(({ step }) => step), 'total'],
    series: [{ name: 'Change', values: [...steps.map((step) => step.change), change + cash], bases: [...bases, 0] }],
  };
}

export function backtestFigure({ days, currency }: Backtest): LinesFigure {
  const isDated = days.every(({ date }) => isIsoDate(date));
  const points = (amount: (day: Backtest['days'][number]) => number | undefined): [number, number][] =>
    days.flatMap((day, k) =>
      [amount(day) ?? []].flat().map((y): [number, number] => [isDated ? Date.parse(day.date) : k + 1, y]),
    );
  return {
    kind: 'lines',
    xLabel: 'Day',
    yLabel: inCurrency('P&L', currency),
    isDated,
    series: [
      { name: 'P&L', colour: GAIN, style: 'thin', points: points(({ pnl }) => pnl) },
      { name: 'Value at risk', colour: 2, points: points(({ valueAtRisk }) => -valueAtRisk) },
      {
        name: 'Exception',
        colour: LOSS,
        style: 'dots',
        points: points(({ pnl, isException }) => (isException ? pnl : undefined)),
      },
    ],
  };
}
