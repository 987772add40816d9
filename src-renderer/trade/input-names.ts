// Any field of any input as the window names it, in place of its path.
import type { Failure } from '../../src-core/domain/failure.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import { PRODUCTS } from '../../src-core/products/table.ts';
import type { DatedTrade } from '../../src-core/requests/request.ts';
import type { Trade } from '../../src-core/requests/flat.ts';
import type { DatedRiskGridInput, DatedRiskInput } from '../../src-core/risk/inputs.ts';
import type { Leaf } from '../../src-core/runs/leaves.ts';
import type { FieldLabel } from '../../src-core/requests/labels.ts';
import { labelOf } from './field-labels.ts';
import { percentText, timeText } from './typed-values.ts';

type Input = Partial<DatedRiskInput & DatedRiskGridInput & DatedTrade> & { request?: Input };

type Label = [path: string, label: string, isPercent?: true];

const curveLabels = (path: string, label: string): Label[] => [
  [`${path}.times[]`, `${label}, time of node #`],
  [`${path}.zeroRates[]`, `${label} at node #`, true],
  [`${path}.times`, `${label}, the list of nodes,`],
  [path, label, true],
];

const timesLabels = (path: string, label: string): Label[] => [
  [`${path}[]`, `${label} #`],
  [`${path}.from`, `First ${label.toLowerCase()}`],
  [`${path}.to`, `Last ${label.toLowerCase()}`],
  [`${path}.every`, `Time between ${label.toLowerCase()}s`],
  [`${path}.calendar`, `Calendar of the ${label.toLowerCase()}s`],
  [path, `The list of ${label.toLowerCase()}s`],
];

/**
 * Each mark takes the path's next index: `$` as an underlying, `^` as one of the contract's, `¤` as a currency, `@` as a
 * regime, `&` as a pair, `!` as a scenario, and `#` from 1.
 * The first row that starts the path is used, and what is left of the path follows in brackets.
 */
const DATED_LABELS: Label[] = [
  ['market.valuationDate', 'Valuation date'],
  ['market.currency', 'Currency of the market'],
  ['market.dividendModel', 'Dividend model'],
  ...curveLabels('market.rate', 'Rate'),
  ['market.currencies[].name', 'Name of currency #'],
  ['market.currencies[].fx', 'Exchange rate of ¤'],
  ...curveLabels('market.currencies[].rate', '¤ rate'),
  ['market.calendars[].name', 'Name of calendar #'],
  ['market.calendars[].holidays[]', 'Calendar #, holiday #'],
  ['market.calendars[].holidays', 'The holidays of calendar #'],
  ['market.underlyings[].name', 'Name of underlying #'],
  ['market.underlyings[].spot', 'Spot of $'],
  ['market.underlyings[].currency', 'Currency of $'],
  ...curveLabels('market.underlyings[].dividendYield', 'Dividend yield of $'),
  ['market.underlyings[].dividends[].date', 'Ex-date of $ dividend #'],
  ['market.underlyings[].dividends[].proportion', '$ dividend #', true],
  ['market.underlyings[].dividends[].amount', '$ dividend #'],
  ['market.underlyings[].dividends[]', '$ dividend #'],
  ['market.underlyings[].dividends', 'The dividends of $'],
  ['market.underlyings[].volScale.times[]', 'End of $ term vol #'],
  ['market.underlyings[].volScale.values[]', '$ term vol #', true],
  ['market.underlyings[].volScale', 'The term vols of $'],
  ['market.underlyings[].fixings[].date', 'Date of $ fixing #'],
  ['market.underlyings[].fixings[].close', '$ fixing #'],
  ['market.underlyings[].fixings', 'Fixings of $'],
  ['market.model.type', 'Model'],
  ['market.model.vols[]', 'Vol of $', true],
  ['market.model.regimes[].name', 'Name of regime #'],
  ['market.model.regimes[].vols[]', '@ vol of $', true],
  ['market.model.regimes[].rate', '@ rate', true],
  ['market.model.regimes[].correlation[][]', '@ correlation of $ and $'],
  ['market.model.regimes[].correlation', '@ correlation'],
  ['market.model.generator[][]', 'Switch rate from @ to @'],
  ['market.model.generator[]', 'Switch rates from @'],
  ['market.model.switchJumps[][][]', 'Jump from @ to @ in $', true],
  ['market.model.startRegime', 'Regime today'],
  ['market.model.startProbabilities[]', '@ starting probability', true],
  ['market.model.correlation[][]', 'Correlation of $ and $'],
  ['market.model.correlationVol', 'Correlation vol', true],
  ['market.model.pairs[].correlationVol', 'Correlation vol of &', true],
  ['market.model.pairs[].correlation', 'Correlation of &'],
  ['market.model.pairs[].longRunCorrelation', 'Long-run correlation of &'],
  ['market.model.pairs[].meanReversion', 'Mean reversion of &'],
  ['market.model.pairs[].bounds[]', 'Correlation of &, bound #'],
  ['market.model.pairs[].bounds', 'The bounds of &'],
  ['market.model.pairs[].underlyings[]', 'Pair #, underlying #'],
  ['market.model.pairs[].underlyings', 'Pair &'],
  ['market.model.pairs[]', 'Pair &'],
  ['market.model.correlation', 'Correlation'],
  ['market.model.longRunCorrelation', 'Long-run correlation'],
  ['market.model.meanReversion', 'Mean reversion'],
  ['market.model.bounds[]', 'Bound #'],
  ['market.model.bounds', 'The bounds'],
  ['market.model.startProbabilities', 'The starting probabilities'],
  ['contract.underlyings[]', 'Underlying #'],
  ['contract.underlyings', 'The underlyings'],
  ['contract.currency', 'Paying currency'],
  ['contract.initialLevels[]', 'Initial level of ^'],
  ['contract.payoff.type', 'Payoff'],
  ...Object.values(PRODUCTS).flatMap(({ fields }) =>
    fields.flatMap(({ key, label }): Label[] => [
      [`contract.payoff.${key}`, label],
      [`contract.payoff.${key}[]`, `${label} of ^`],
    ]),
  ),
  ['contract.start', 'Start'],
  ['contract.maturity', 'Expiry'],
  ['contract.exercise.style', 'Exercise'],
  ['contract.exercise.from', 'First exercise day'],
  ...timesLabels('contract.exercise.dates', 'Exercise date'),
  ['contract.barrier.type', 'Barrier'],
  ['contract.barrier.level', 'Barrier level'],
  ['contract.barrier.rebate', 'Rebate'],
  ['contract.barrier.hit', 'Barrier hit'],
  ['contract.exchangeRate', 'Exchange rate'],
  ['contract.foreignRate', 'Foreign rate', true],
  ['method.tolerance', 'Tolerance'],
  ['scenarios[].name', 'Name of scenario #'],
  ['scenarios[].spot', 'Spot shock in !', true],
  ['scenarios[].vol', 'Vol shock in !', true],
  ['scenarios[].correlation', 'Correlation shock in !'],
  ['scenarios[].rate', 'Rate shock in !', true],
  ['scenarios[].rates', 'Curve shock in !', true],
  ['scenarios[].dividends', 'Dividend shock in !', true],
  ['scenarios[].dividendYield', 'Yield shock in !', true],
  ['scenarios[].fx', 'FX shock in !', true],
  ['scenarios[].days', 'Days on in !'],
  ['scenarios[].regime', 'Regime in !'],
  ['scenarios[].transitionRates', 'Switching shock in !', true],
  ['axes[].values[]', 'Axis #, shock #'],
  ['horizonDays', 'Horizon'],
  ['level', 'Level', true],
];

/** For a field with no label of its own: `method.timeSteps` is "Method time steps". */
function spelledOut(field: string): string {
  const words = field
    .replace(/\[(\d+)]/g, (_, index) => ` ${Number(index) + 1}`)
    .replace(/([a-z])([A-Z])(?=[a-z])/g, (_, last, first) => `${last} ${first.toLowerCase()}`)
    .replaceAll('.', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function marketRegimeNames({ model }: DatedMarket): string[] {
  return model.type === 'regime-switching' ? regimeNames(model) : [];
}

function datedLabel(field: string, market: DatedMarket, { scenarios, contract }: Input): FieldLabel | undefined {
  const [, id, column] = /^book\[(.*)]\.(\w+)$/.exec(field) ?? [];
  if (column) return { label: `Trade ${id}: ${column}`, isPercent: false };
  const shape = field.replace(/\[\d+]/g, '[]');
  const found = DATED_LABELS.find(([path]) => shape === path || shape.startsWith(`${path}.`));
  if (!found) return undefined;
  const [path, template, isPercent = false] = found;
  const indices = [...field.matchAll(/\[(\d+)]/g)].map(([, index]) => Number(index));
  const names: Record<string, (i: number) => string | undefined> = {
    $: (i) => market.underlyings[i]?.name,
    '^': (i) => contract?.underlyings[i],
    '¤': (i) => market.currencies?.[i]?.name,
    '@': (i) => marketRegimeNames(market)[i],
    '&': (i) => ('pairs' in market.model ? market.model.pairs?.[i]?.underlyings.join('/') : undefined),
    '!': (i) => scenarios?.[i]?.name,
  };
  const label = template.replace(/[$^¤@&!#]/g, (mark) => {
    const index = indices.shift() ?? 0;
    return names[mark]?.(index) || String(index + 1);
  });
  const rest = field.split('.').slice(path.split('.').length).join('.');
  return { label: rest && rest !== '*' ? `${label} (${rest})` : label, isPercent };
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
