// Figures of an option's life: where it is exercised, and its price over spot and time.
import type { Lifetime } from '../../src-core/analysis/lifetime.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import { modelOf, type AnyTrade } from '../../src-core/requests/request.ts';
import { fieldValue, spotField } from '../../src-core/requests/fields.ts';
import { axisLabelOf } from '../trade/field-labels.ts';
import { datesOf, type GridFigure, type LinesFigure, type Series } from './figure.ts';

const TIME = 'Years from today';

export function boundaryFigure(trade: AnyTrade, { moments }: Lifetime): LinesFigure {
  const style = trade.contract.exercise?.style === 'bermudan' ? 'dots' : undefined;
  const dateAt = datesOf(trade);
  const at = dateAt ?? Number;
  const series = regimeNames(modelOf(trade)).flatMap((name, regime) => {
    const count = Math.max(1, ...moments.map(({ boundaries }) => boundaries?.[regime].length ?? 0));
    return Array.from({ length: count }, (_, k): Series => ({
      name,
      colour: regime,
      style,
      points: [
        ...moments.map(({ time, boundaries }): Series['points'][number] => [at(time), boundaries?.[regime][k] ?? null]),
        [at(fieldValue(trade, 'contract.maturity') ?? 0), null],
      ],
    }));
  });
  return {
    kind: 'lines',
    xLabel: dateAt ? 'Date' : TIME,
    isDated: dateAt !== undefined,
    yLabel: `${axisLabelOf(trade, spotField(trade, 0)).label} at the boundary`,
    series,
  };
}

export function surfaceFigure(trade: AnyTrade, { spots, moments }: Lifetime, regime: number): GridFigure {
  const dateAt = datesOf(trade);
  return {
    kind: 'surface',
    xLabel: axisLabelOf(trade, spotField(trade, 0)).label,
    yLabel: dateAt ? 'Date' : TIME,
    areDated: [false, dateAt !== undefined],
    zLabel: 'Price',
    xs: spots,
    ys: moments.map(({ time }) => dateAt?.(time) ?? time),
    values: moments.flatMap(({ prices }) => prices[regime] ?? prices[0]),
  };
}
