// Figures of an option's life: where it is exercised, and its price over spot and time.
import type { Lifetime } from '../../src-core/analysis/lifetime.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import type { Trade } from '../../src-core/requests/flat.ts';
import { axisLabelOf } from '../trade/field-labels.ts';
import type { GridFigure, LinesFigure, Series } from './figure.ts';

const TIME = 'Years from today';

export function boundaryFigure(trade: Trade, { moments }: Lifetime): LinesFigure {
  const style = trade.contract.exercise?.style === 'bermudan' ? 'dots' : undefined;
  const series = regimeNames(trade.model).flatMap((name, regime) => {
    const count = Math.max(1, ...moments.map(({ boundaries }) => boundaries?.[regime].length ?? 0));
    return Array.from({ length: count }, (_, k): Series => ({
      name,
      colour: regime,
      style,
      points: [
        ...moments.map(({ time, boundaries }): Series['points'][number] => [time, boundaries?.[regime][k] ?? null]),
        [trade.contract.maturity, null],
      ],
    }));
  });
  return {
    kind: 'lines',
    xLabel: TIME,
    yLabel: `${axisLabelOf(trade, 'market.spots[0]').label} at the boundary`,
    series,
  };
}

export function surfaceFigure(trade: Trade, { spots, moments }: Lifetime, regime: number): GridFigure {
  return {
    kind: 'surface',
    xLabel: axisLabelOf(trade, 'market.spots[0]').label,
    yLabel: TIME,
    zLabel: 'Price',
    xs: spots,
    ys: moments.map(({ time }) => time),
    values: moments.flatMap(({ prices }) => prices[regime] ?? prices[0]),
  };
}
