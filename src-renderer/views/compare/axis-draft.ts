// One axis of a sweep as it is typed, and the numbers of a trade that it can run over.
import type { SweepRequest } from '../../../src-core/analysis/sweep.ts';
import { dayAt, fromIsoDate, isoDate, yearsUntil } from '../../../src-core/dates/days.ts';
import { spotRange } from '../../../src-core/domain/chart-range.ts';
import { fieldValue, isSpotField, numericFields, spotField } from '../../../src-core/requests/fields.ts';
import { problemFor, type DatedRequest } from '../../../src-core/requests/request.ts';
import { axisLabelOf, isTimeField } from '../../trade/field-labels.ts';
import { FieldReader } from '../../forms/field-reader.ts';
import { strikeLevel } from '../../trade/strike-level.ts';
import {
  parseFraction,
  parseLevel,
  parseNumber,
  parsePercent,
  parseTime,
  parseDay,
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

export function sweepableFields(request: DatedRequest): { field: string; label: string }[] {
  const own = numericFields(request);
  const shared = own
    .filter((field) => field.startsWith('market.model.regimes[0]') && !field.endsWith('rate'))
    .map((field) => field.replace('[0]', '[*]'));
  return [...own, ...shared].map((field) => ({ field, label: axisLabelOf(request, field).label }));
}

/** A field that the first release kept, by its path in a dated request. Any other stays as it is. */
export function datedField({ contract, market }: DatedRequest, field: string): string {
  const [, list, asset] = /^market\.(spots|dividendYields)\[(\d+)]$/.exec(field) ?? [];
  if (!list) return field.replace(/^model\./, 'market.model.');
  const place = market.underlyings.findIndex(({ name }) => name === contract.underlyings[Number(asset)]);
  return `market.underlyings[${place}].${list === 'spots' ? 'spot' : 'dividendYield'}`;
}

/** The usual range, as it would be typed. */
export function usualRange(request: DatedRequest, field: string): string[] {
  const value = fieldValue(request, field) ?? 0;
  const asset = request.contract.underlyings.findIndex((_, i) => spotField(request, i) === field);
  const range = (): number[] => {
    if (asset >= 0) return spotRange(problemFor(request), asset);
    if (/orrelation(\[|$)|bounds/.test(field)) return [-0.9, 0.9];
    if (/[rR]ate$|Yield|zeroRates|Jumps/.test(field) && !field.includes('fixed')) return [value - 0.05, value + 0.05];
    if (/generator|meanReversion|correlationVol/.test(field)) return [0, 4 * value || 4];
    if (field === 'contract.maturity') return [value / 12, 2 * value || 1];
    const width = field.includes('strike')
      ? 0.3 * Math.max(Math.abs(value), problemFor(request).spots[0] / 2)
      : Math.abs(value) / 2 || 0.5;
    return [value - width, value + width];
  };
  const { valuationDate } = request.market;
  if (isTimeField(field) && typeof request.contract.maturity === 'string')
    return range().map((end) => isoDate(dayAt(end, fromIsoDate(valuationDate))));
  return range().map((end) =>
    (axisLabelOf(request, field).isPercent ? percentText : String)(Number(end.toPrecision(3))),
  );
}

/** A percentage means what it does in the trade's own field. For a spot, it is of today's. */
function parserFor(request: DatedRequest, field: string): (text: string) => number {
  const { contract, market } = request;
  const today = fromIsoDate(market.valuationDate);
  if (isTimeField(field))
    return (text) => yearsUntil(typeof contract.maturity === 'number' ? parseTime(text) : parseDay(text, today), today);
  if (axisLabelOf(request, field).isPercent) return parsePercent;
  if (/\.model\.|weights|volScale/.test(field)) return parseFraction;
  if (isSpotField(field))
    return (text) => parseLevel(text, { name: 'the spot', value: fieldValue(request, field) ?? 0 });
  if (!/strike|level/.test(field)) return parseNumber;
  const { payoff, underlyings, initialLevels } = contract;
  const level = strikeLevel(
    field.includes('strike') ? payoff.type : 'vanilla',
    underlyings.map((_, i) => (initialLevels ? 1 : (fieldValue(request, spotField(request, i)) ?? 0))),
    'weights' in payoff ? payoff.weights : [],
    Number(/\[(\d+)]$/.exec(field)?.[1] ?? 0),
  );
  return (text) => parseLevel(text, level);
}

/** The axis, or what is wrong with it. */
export function readAxis(
  request: DatedRequest,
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
