// One axis of a sweep as it is typed, and the numbers of a trade that it can run over.
import type { SweepRequest } from '../../../src-core/analysis/sweep.ts';
import { spotRange } from '../../../src-core/domain/chart-range.ts';
import { fieldValue, numericFields } from '../../../src-core/requests/fields.ts';
import type { Request } from '../../../src-core/requests/flat.ts';
import { problemFor } from '../../../src-core/requests/request.ts';
import { axisLabelOf } from '../../trade/field-labels.ts';
import { FieldReader } from '../../trade/read-draft.ts';
import { strikeLevel } from '../../trade/strike-level.ts';
import {
  parseFraction,
  parseLevel,
  parseNumber,
  parsePercent,
  parseYears,
  percentText,
} from '../../trade/typed-values.ts';

/** An empty end means the usual range for the field. */
export interface AxisDraft {
  field: string;
  from: string;
  to: string;
  count: string;
}

const MOST_POINTS = 201;

export const axisDraft = (field: string, count: number): AxisDraft => ({
  field,
  from: '',
  to: '',
  count: String(count),
});

export function sweepableFields(request: Request): { field: string; label: string }[] {
  const own = numericFields(request);
  const shared = own
    .filter((field) => field.startsWith('model.regimes[0]') && !field.endsWith('rate'))
    .map((field) => field.replace('[0]', '[*]'));
  return [...own, ...shared].map((field) => ({ field, label: axisLabelOf(request, field).label }));
}

/** The usual range, as it would be typed. */
export function usualRange(request: Request, field: string): string[] {
  const value = fieldValue(request, field) ?? 0;
  const spot = /^market\.spots\[(\d+)/.exec(field);
  const range = (): number[] => {
    if (spot) return spotRange(problemFor(request), Number(spot[1]));
    if (/orrelation(\[|$)|bounds/.test(field)) return [-0.9, 0.9];
    if (/[rR]ate$|Yields|Jumps/.test(field) && !field.includes('fixed')) return [value - 0.05, value + 0.05];
    if (/generator|meanReversion|correlationVol/.test(field)) return [0, 4 * value || 4];
    if (field === 'contract.maturity') return [value / 12, 2 * value || 1];
    const width = field.includes('strike')
      ? 0.3 * Math.max(Math.abs(value), request.market.spots[0] / 2)
      : Math.abs(value) / 2 || 0.5;
    return [value - width, value + width];
  };
  return range().map((end) =>
    (axisLabelOf(request, field).isPercent ? percentText : String)(Number(end.toPrecision(3))),
  );
}

/** A percentage means what it does in the trade's own field. For a spot, it is of today's. */
function parserFor(request: Request, field: string): (text: string) => number {
  if (field === 'contract.maturity') return parseYears;
  if (axisLabelOf(request, field).isPercent) return parsePercent;
  if (/^model\.|weights/.test(field)) return parseFraction;
  if (!/strike|level|spots/.test(field)) return parseNumber;
  const { payoff } = request.contract;
  const level = strikeLevel(
    field.includes('strike') ? payoff.type : 'vanilla',
    request.market.spots,
    'weights' in payoff ? payoff.weights : [],
    Number(/\[(\d+)]$/.exec(field)?.[1] ?? 0),
  );
  return (text) => parseLevel(text, level);
}

/** The axis, or what is wrong with it. */
export function readAxis(
  request: Request,
  { field, from, to, count }: AxisDraft,
): SweepRequest['axes'][number] | string {
  const reader = new FieldReader();
  const parse = parserFor(request, field);
  const usual = usualRange(request, field);
  const axis = {
    field,
    from: reader.read('From', from.trim() || usual[0], parse),
    to: reader.read('To', to.trim() || usual[1], parse),
    count: reader.read('Points', count),
  };
  const [fault] = reader.remarks;
  if (fault) return `${fault.field} ${fault.text}.`;
  if (!Number.isInteger(axis.count) || axis.count < 2 || axis.count > MOST_POINTS)
    return `Points must be a whole number from 2 to ${MOST_POINTS}.`;
  return axis.from < axis.to ? axis : 'From must be below To.';
}
