// Figures of a sweep, which may still be streaming in.
import { measureLabel, type Measure } from '../../src-core/analysis/measures.ts';
import type { SweepAxis, SweepPoint } from '../../src-core/analysis/sweep.ts';
import { isFailure } from '../../src-core/domain/failure.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import { counted } from '../../src-core/domain/words.ts';
import { fieldValue } from '../../src-core/requests/fields.ts';
import { modelOf, type AnyTrade } from '../../src-core/requests/request.ts';
import { axisLabelOf, isTimeField } from '../trade/field-labels.ts';
import { datesOf, type GridFigure, type LinesFigure } from './figure.ts';

export interface SweepData {
  axes: SweepAxis[];
  points: (SweepPoint | undefined)[];
}

/** Without a regime, the value for the model's own start. */
export function readPoint(point: SweepPoint | undefined, measure: Measure, regime?: number): number | null {
  const quote =
    point === undefined || isFailure(point) ? undefined : regime === undefined ? point : point.byRegime.at(regime);
  return (quote && measure.of(quote)) ?? null;
}

function inDeskUnits(trade: AnyTrade, { field, values }: SweepAxis): { label: string; values: number[] } {
  const { label, isPercent } = axisLabelOf(trade, field);
  return { label, values: isPercent ? values.map((value) => 100 * value) : values };
}

/** A time is a date, for a trade that has dates. */
export function alongLine(trade: AnyTrade, axis: SweepAxis): { label: string; values: number[]; isDated?: boolean } {
  const { label, values } = inDeskUnits(trade, axis);
  const dateAt = isTimeField(axis.field) && datesOf(trade);
  return dateAt
    ? { label: label.replace(' (years)', ''), values: values.map(dateAt), isDated: true }
    : { label, values };
}

/** One line for each starting regime. */
export function regimeLines(trade: AnyTrade, { axes: [axis], points }: SweepData, measure: Measure): LinesFigure {
  const { label, values, isDated } = alongLine(trade, axis);
  const today = fieldValue(trade, axis.field);
  return {
    kind: 'lines',
    xLabel: label,
    isDated,
    yLabel: measureLabel(measure),
    marker: today === undefined ? undefined : alongLine(trade, { ...axis, values: [today] }).values[0],
    series: regimeNames(modelOf(trade)).map((name, regime) => ({
      name,
      colour: regime,
      points: values.map((x, i) => [x, readPoint(points[i], measure, regime)]),
    })),
  };
}

export function sweepGrid(trade: AnyTrade, { axes, points }: SweepData, measure: Measure, regime?: number): GridFigure {
  const [x, y] = axes.map((axis) => alongLine(trade, axis));
  const values = Array.from({ length: x.values.length * y.values.length }, (_, k) =>
    readPoint(points[k], measure, regime),
  );
  return {
    kind: 'heatmap',
    xLabel: x.label,
    yLabel: y.label,
    zLabel: measure.label,
    xs: x.values,
    ys: y.values,
    areDated: [x.isDated, y.isDated],
    values,
  };
}

/**
 * One sentence on the points that have no value, if there are any: how many, for each reason. It is about one line or
 * map: that of `regime`, or without one, of the model's own start.
 */
export function gapsIn({ points }: Pick<SweepData, 'points'>, regime?: number): string | undefined {
  const reasons = points.flatMap((point) => {
    if (isFailure(point)) return [[point.error.code, point.error.message]];
    const implied = (regime === undefined ? point : point?.byRegime.at(regime))?.implied;
    return implied && implied.status !== 'solved' ? [[implied.status, implied.message]] : [];
  });
  if (reasons.length === 0) return undefined;
  const kinds = [...new Set(reasons.map(([kind]) => kind))].map((kind) => reasons.filter(([other]) => other === kind));
  const why = kinds.map((same) => `${same[0][1]}${kinds.length > 1 ? ` (${same.length})` : ''}`).join(' ');
  return `${reasons.length} of ${counted(points.length, 'point')} ${reasons.length === 1 ? 'has' : 'have'} no value. ${why}`;
}
