// Any field of any input as the window names it, in place of its path.
import type { Failure } from '../../src-core/domain/failure.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import type { DatedTrade } from '../../src-core/requests/request.ts';
import type { Trade } from '../../src-core/requests/flat.ts';
import type { DatedRiskGridInput, DatedRiskInput } from '../../src-core/risk/inputs.ts';
import type { Leaf } from '../../src-core/runs/leaves.ts';
import { formLabel, type FieldLabel } from '../../src-core/requests/labels.ts';
import { labelOf } from './field-labels.ts';
import { percentText, timeText } from './typed-values.ts';

type Input = Partial<DatedRiskInput & DatedRiskGridInput & DatedTrade> & { request?: Input };

/** For a field with no label of its own: `method.timeSteps` is "Method time steps". */
function spelledOut(field: string): string {
  const words = field
    .replace(/\[(\d+)]/g, (_, index) => ` ${Number(index) + 1}`)
    .replace(/([a-z])([A-Z])(?=[a-z])/g, (_, last, first) => `${last} ${first.toLowerCase()}`)
    .replaceAll('.', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function datedLabel(field: string, market: DatedMarket, input: Input): FieldLabel | undefined {
  const [, id, column] = /^book\[(.*)]\.(\w+)$/.exec(field) ?? [];
  if (column) return { label: `Trade ${id}: ${column}`, isPercent: false };
  // The longest start of the path that has a label is used, and what is left follows in brackets.
  const keys = field.split('.');
  for (let count = keys.length; count > 0; count--) {
    const found = formLabel({ ...input, market }, keys.slice(0, count).join('.'));
    const rest = keys.slice(count).join('.');
    if (found) return rest && rest !== '*' ? { ...found, label: `${found.label} (${rest})` } : found;
  }
  return undefined;
}

export function nameInInput(field: string, given: unknown): FieldLabel {
  const whole = (given ?? {}) as Input;
  const input = whole.request ?? whole;
  const [trade, path] = [input as unknown as Partial<Trade>, field.replace(/^request\./, '')];
  const found = input.market?.underlyings
    ? datedLabel(path, input.market, input)
    : trade.model && labelOf(path, regimeNames(trade.model));
  return (
    found || { label: spelledOut(field.replace(/^market\.(?=model\.)/, '').replace(/^model\./, '')), isPercent: false }
  );
}

/** A failure in the window's names and units. */
export function faultText({ field, message }: Failure['error'], input: unknown): string {
  if (!field || !message.startsWith(`${field} `)) return message;
  const { label, isPercent } = nameInInput(field, input);
  const problem = message
    .slice(field.length)
    .replace('a finite number', 'a number')
    .replace(/(?<=must be after )[\d.]+(?=,)/, (years) => timeText(Number(years)));
  if (!isPercent) return label + problem;
  const inPercent = problem
    .replace(/(?: is relative)? \([^()]*%[^()]*\)(?:, and)?/, '')
    .replace(
      /(be (?:at most|at least|above|below)|beyond) (-?\d+(?:\.\d+)?)(?![\d.]* a year)/,
      (_, words, bound) => `${words} ${percentText(Number(bound))}%`,
    );
  return label + inPercent;
}

/** A field's label with its unit, and values of it in that unit. */
export function inputRow(field: string, values: Leaf[], input: unknown): string[] {
  // A history has up to a million prices, too many to look up one by one.
  if (field.startsWith('history.')) return [field, ...values.map((value) => String(value ?? ''))];
  const { label, isPercent } = nameInInput(field, input);
  const unit = isPercent
    ? ' (%)'
    : field.endsWith('contract.maturity') && values.some((value) => typeof value === 'number')
      ? ' (years)'
      : '';
  const text = (value: Leaf): string =>
    isPercent && typeof value === 'number' ? percentText(value) : String(value ?? '');
  return [label + unit, ...values.map(text)];
}
