// What an analyst calls each input of a trade, with the market's own names and dates.
import type { Time } from '../dates/days.ts';
import { regimeNames } from '../domain/model.ts';
import { PRODUCTS } from '../products/table.ts';
import { isFlat, type AnyTrade, type DatedTrade } from './request.ts';

export interface FieldLabel {
  label: string;
  /** Whether a desk quotes it as a percentage. The request holds it as a fraction. */
  isPercent: boolean;
}

export const timeText = (time: Time): string => (typeof time === 'string' ? time : `${Number(time.toPrecision(3))}Y`);

/**
 * Each mark takes the path's next index: `$` as an underlying of the market, `*` as one of the contract, `¤` as a
 * currency, `@` as a regime, `&` as a pair, `~` as the time of a node or a dividend, and `#` from 1.
 */
const LABELS: Record<string, [template: string, isPercent?: true]> = {
  'contract.underlyings[]': ['Underlying #'],
  'contract.currency': ['Paying currency'],
  'contract.initialLevels[]': ['Initial level of *'],
  'contract.payoff.type': ['Payoff'],
  'contract.start': ['Start'],
  'contract.maturity': ['Maturity'],
  'contract.exercise.style': ['Exercise'],
  'contract.exercise.from': ['First exercise day'],
  'contract.exercise.dates[]': ['Exercise date #'],
  'contract.barrier.type': ['Barrier'],
  'contract.barrier.level': ['Barrier level'],
  'contract.barrier.rebate': ['Rebate'],
  'contract.barrier.hit': ['Barrier already hit'],
  'contract.exchangeRate': ['Exchange rate'],
  'contract.foreignRate': ['Foreign rate', true],
  'market.valuationDate': ['Valuation date'],
  'market.currency': ['Currency'],
  'market.dividendModel': ['Dividend model'],
  'market.rate': ['Rate', true],
  'market.rate.times[]': ['Time of rate node #'],
  'market.rate.zeroRates[]': ['Zero rate to ~', true],
  'market.currencies[].rate': ['¤ rate', true],
  'market.currencies[].rate.times[]': ['Time of ¤ rate node #'],
  'market.currencies[].rate.zeroRates[]': ['¤ zero rate to ~', true],
  'market.currencies[].fx': ['Exchange rate of ¤'],
  'market.underlyings[].name': ['Name of underlying #'],
  'market.underlyings[].spot': ['Spot of $'],
  'market.underlyings[].currency': ['Currency of $'],
  'market.underlyings[].dividendYield': ['Dividend yield of $', true],
  'market.underlyings[].dividendYield.times[]': ['Time of $ yield node #'],
  'market.underlyings[].dividendYield.zeroRates[]': ['Dividend yield of $ to ~', true],
  'market.underlyings[].dividends': ['Dividends of $'],
  'market.underlyings[].dividends[].date': ['Ex-date of $ dividend #'],
  'market.underlyings[].dividends[].amount': ['Dividend of $ on ~'],
  'market.underlyings[].dividends[].proportion': ['Dividend of $ on ~', true],
  'market.underlyings[].volScale.times[]': ['Time of $ vol scale node #'],
  'market.underlyings[].volScale.values[]': ['Vol scale of $ to ~'],
  'market.underlyings[].fixings': ['Fixings of $'],
  'market.model.type': ['Model'],
  'market.model.vols[]': ['Vol of $', true],
  'market.model.correlation': ['Correlation'],
  'market.model.correlation[][]': ['Correlation of $ and $'],
  'market.model.longRunCorrelation': ['Long-run correlation'],
  'market.model.meanReversion': ['Mean reversion'],
  'market.model.correlationVol': ['Correlation vol', true],
  'market.model.pairs[].correlation': ['Correlation of &'],
  'market.model.pairs[].longRunCorrelation': ['Long-run correlation of &'],
  'market.model.pairs[].meanReversion': ['Mean reversion of &'],
  'market.model.pairs[].correlationVol': ['Correlation vol of &', true],
  'market.model.regimes[].name': ['Name of regime #'],
  'market.model.regimes[].vols[]': ['@ vol of $', true],
  'market.model.regimes[].rate': ['@ rate', true],
  'market.model.regimes[].correlation': ['@ correlation'],
  'market.model.regimes[].correlation[][]': ['@ correlation of $ and $'],
  'market.model.generator[][]': ['Switch rate from @ to @'],
  'market.model.switchJumps[][][]': ['Jump from @ to @ in $', true],
  'market.model.startRegime': ['Regime today'],
  'market.model.startProbabilities[]': ['@ starting probability', true],
};

const EVERY: Record<string, string> = {
  $: 'every underlying',
  '*': 'every underlying',
  '¤': 'every currency',
  '@': 'every regime',
  '&': 'every pair',
  '~': 'every date',
  '#': '(all)',
};

export const keysOf = (path: string): string[] => path.split(/[.[\]]+/).filter(Boolean);

/** An index of `*` reads the first entry. */
export function entryAt(tree: unknown, path: string): unknown {
  const step = (node: unknown, key: string): unknown =>
    typeof node === 'object' && node !== null && key !== 'length'
      ? (node as Record<string, unknown>)[key === '*' ? 0 : key]
      : undefined;
  return keysOf(path).reduce(step, tree);
}

function timeBeside(trade: DatedTrade, path: string): string | undefined {
  const time = entryAt(
    trade,
    path.replace(/(zeroRates|values)(?=\[)/, 'times').replace(/(amount|proportion)$/, 'date'),
  );
  return typeof time === 'string' || typeof time === 'number' ? timeText(time) : undefined;
}

function templateOf({ contract: { payoff } }: DatedTrade, shape: string): (typeof LABELS)[string] | undefined {
  if (Object.hasOwn(LABELS, shape)) return LABELS[shape];
  const [, place, date] = /^(.*)\.fixings\.(\d{4}-\d\d-\d\d)$/.exec(shape) ?? [];
  if (place) return [`Fixing of $ on ${date}`];
  const [, key, isEntry] = /^contract\.payoff\.(\w+)(\[])?$/.exec(shape) ?? [];
  const term = PRODUCTS[payoff.type]?.fields.find((one) => one.key === key);
  return term && [isEntry ? `${term.label} of *` : term.label];
}

/** Undefined for a flat trade, and for a path that has no name of its own. */
export function fieldLabel(trade: AnyTrade, path: string): FieldLabel | undefined {
  if (isFlat(trade)) return undefined;
  const [template, isPercent = false] = templateOf(trade, path.replace(/\[(\d+|\*)]/g, '[]')) ?? [];
  if (!template) return undefined;
  const { underlyings, currencies, model } = trade.market;
  const names: Record<string, (i: number) => string | undefined> = {
    $: (i) => underlyings[i]?.name,
    '*': (i) => trade.contract.underlyings[i],
    '¤': (i) => currencies?.[i]?.name,
    '@': (i) => regimeNames(model)[i],
    '&': (i) => ('pairs' in model ? model.pairs?.[i]?.underlyings.join('/') : undefined),
    '~': () => timeBeside(trade, path),
  };
  const indices = [...path.matchAll(/\[(\d+|\*)]/g)].map(([, index]) => index);
  const label = template.replace(/[$*¤@&~#]/g, (mark) => {
    const index = indices.shift();
    return index === '*' ? EVERY[mark] : names[mark]?.(Number(index)) || String(Number(index) + 1);
  });
  return { label: label.replace(/^every /, 'Every '), isPercent };
}
