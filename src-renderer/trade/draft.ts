// The trade as it is typed: text in desk units. It keeps what was typed for choices that are not selected just now, so
// switching the payoff and back loses nothing.
import type { DatedContract } from '../../src-core/contracts/schema.ts';
import type { Method } from '../../src-core/domain/method.ts';
import type { Field } from '../../src-core/products/product.ts';
import { PRODUCTS, type ProductType } from '../../src-core/products/table.ts';
import { timesDraft, type TimesDraft } from '../forms/times-draft.ts';
import { percentText, timeText } from './typed-values.ts';

export interface Draft {
  payoff: ProductType;
  /** By the `slot` of an entry, which the products share. */
  terms: Record<string, string>;
  /** Names. One that is empty or missing is the market's next. */
  underlyings: string[];
  /** For the payoffs that take any number. */
  assetCount: number;
  initialLevels: string[];
  currency: string;
  exchangeRate: string;
  foreignRate: string;
  /** A tenor is then an exact share of a year, as in the papers, and not a count on the calendar. */
  isInYears: boolean;
  start: string;
  expiry: string;
  exercise: NonNullable<DatedContract['exercise']>['style'];
  exerciseFrom: string;
  exerciseDates: TimesDraft;
  barrier: NonNullable<DatedContract['barrier']>['type'] | 'none';
  level: string;
  rebate: string;
  hit: '' | 'true' | 'false';
  engine: NonNullable<Method['engine']>;
  tolerance: string;
  /** Settings that have no field on screen, from a request made elsewhere. */
  otherSettings: Method;
}

/** One input of a product's field. */
export interface Entry {
  slot: string;
  path: string;
  /** Its place, where the field is a list. */
  index?: number;
}

export const assetCount = (draft: Draft): number => PRODUCTS[draft.payoff].assets ?? draft.assetCount;

export function entriesOf({ key, unit, columns }: Field, assets: number): Entry[] {
  const path = `contract.payoff.${key}`;
  if (unit !== 'weights' && columns.length === 1) return [{ slot: columns[0], path }];
  const slots = unit === 'weights' ? Array.from({ length: assets }, (_, i) => `${key}${i + 1}`) : columns;
  return slots.map((slot, index) => ({ slot, path: `${path}[${index}]`, index }));
}

export function termText({ terms }: Draft, { unit, fallback }: Field, { slot }: Entry): string {
  return terms[slot] ?? (unit === 'side' ? 'call' : String(fallback ?? (unit === 'strike' ? '100%' : '')));
}

/** `names` are the market's. */
export function underlyingsOf(draft: Draft, names: string[]): string[] {
  const chosen = Array.from({ length: assetCount(draft) }, (_, i) => draft.underlyings[i]);
  const free = names.filter((name) => !chosen.includes(name));
  return chosen.map((name) => name || (free.shift() ?? ''));
}

function termsOf({ payoff, underlyings }: DatedContract): Draft['terms'] {
  const terms: Draft['terms'] = {};
  for (const field of PRODUCTS[payoff.type].fields) {
    const given = [(payoff as Record<string, unknown>)[field.key]].flat();
    for (const { slot, index = 0 } of entriesOf(field, underlyings.length))
      if (given[index] !== undefined) terms[slot] = String(given[index]);
  }
  return terms;
}

export function draftOf(contract: DatedContract, { engine = 'auto', tolerance, ...otherSettings }: Method = {}): Draft {
  const { payoff, underlyings, start, maturity, exercise, barrier, foreignRate } = contract;
  const from = exercise?.style === 'american' ? exercise.from : undefined;
  const dates = exercise?.style === 'bermudan' ? exercise.dates : undefined;
  const times = [start, maturity, from, ...Object.values(dates ?? [])];
  return {
    payoff: payoff.type,
    terms: termsOf(contract),
    underlyings: [...underlyings],
    assetCount: PRODUCTS[payoff.type].assets ? 2 : underlyings.length,
    initialLevels: contract.initialLevels?.map(String) ?? [],
    currency: contract.currency ?? '',
    exchangeRate: contract.exchangeRate ?? '',
    foreignRate: foreignRate === undefined ? '' : percentText(foreignRate),
    isInYears: times.some((time) => typeof time === 'number'),
    start: start === undefined ? '' : timeText(start),
    expiry: timeText(maturity),
    exercise: exercise?.style ?? 'european',
    exerciseFrom: from === undefined ? '' : timeText(from),
    exerciseDates: timesDraft(
      dates ?? (typeof maturity === 'number' ? [0.25, 0.5, 0.75].map((share) => share * maturity) : []),
    ),
    barrier: barrier?.type ?? 'none',
    level: barrier ? String(barrier.level) : '',
    rebate: String(barrier?.rebate ?? 0),
    hit: barrier?.hit === undefined ? '' : `${barrier.hit}`,
    engine,
    tolerance: tolerance === undefined ? '' : String(tolerance),
    otherSettings,
  };
}

/** For a year, at the money, on the market's first underlyings. */
export function atTheMoney(payoff: ProductType, option: string, count: number): Draft {
  const weights = Array.from({ length: count }, (_, i) => [`weights${i + 1}`, count === 2 ? '0.5' : '1']);
  return {
    ...draftOf({ underlyings: [], payoff: { type: 'exchange' }, maturity: '1Y' }),
    payoff,
    assetCount: Math.max(2, count),
    terms: { option, ...Object.fromEntries(weights) },
    exerciseDates: timesDraft(['3M', '6M', '9M']),
  };
}
