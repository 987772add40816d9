// The charts of scenarios, grids and value at risk.
import { formatNumber } from '../../../src-core/analysis/describe.ts';
import type { Risk, RiskGrid, ValueAtRisk, WhatIf } from '../../../src-core/risk/answers.ts';
import type { RiskAxis } from '../../../src-core/risk/inputs.ts';
import type { BarsFigure, Figure } from '../../charts/figure.ts';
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
  return { kind: 'bars', xLabel: 'Scenario', yLabel: 'P&L', categories, series };
}

const MOST_TRADES = 20;

/** The largest, in the book's order, and then the rest together. */
export function tradesFigure({ ids, byTrade }: WhatIf): BarsFigure {
  const bySize = [...ids.keys()].sort((a, b) => Math.abs(byTrade[b] ?? 0) - Math.abs(byTrade[a] ?? 0));
  const [shown, rest] = [bySize.slice(0, MOST_TRADES).sort((a, b) => a - b), bySize.slice(MOST_TRADES)];
  const others = rest.length > 0 ? [rest.reduce((sum, i) => sum + (byTrade[i] ?? 0), 0)] : [];
  return {
    kind: 'bars',
    xLabel: 'Trade',
    yLabel: 'P&L',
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

export function gridFigure({ axes, points }: RiskGrid): Figure {
  const [x, y] = axes.map(axisInDeskUnits);
  const values = points.map(({ pnl, firstFailure }) => (firstFailure ? null : pnl));
  if (axes.length === 2)
    return {
      kind: 'heatmap',
      xLabel: x.label,
      yLabel: y.label,
      zLabel: 'P&L',
      xs: x.values,
      ys: y.values,
      values,
      isSigned: true,
    };
  return {
    kind: 'lines',
    xLabel: x.label,
    yLabel: 'P&L',
    marker: 0,
    series: [{ name: 'P&L', colour: 0, style: 'marked', points: x.values.map((at, i) => [at, values[i]]) }],
  };
}

export function histogramFigure({ histogram: { edges, counts }, valueAtRisk }: ValueAtRisk): BarsFigure {
  const middles = counts.map((_, k) => (edges[k] + edges[k + 1]) / 2);
  return {
    kind: 'bars',
    xLabel: 'P&L',
    yLabel: 'Scenarios',
    isPacked: true,
    categories: middles.map((middle) => formatNumber(middle, 3)),
    series: [{ name: 'Scenarios', values: counts, colours: middles.map((middle) => (middle < -valueAtRisk ? 1 : 0)) }],
  };
}
