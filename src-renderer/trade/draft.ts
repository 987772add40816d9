// The trade as it is typed: text in desk units. It keeps what was typed for choices that are not selected just now, so
// switching the payoff and back loses nothing.
import type { DatedContract } from '../../src-core/contracts/schema.ts';
import type { OwnCalendar } from '../../src-core/dates/calendars.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import type { Method } from '../../src-core/domain/method.ts';
import type { Field } from '../../src-core/products/product.ts';
import { PRODUCTS, type ProductType } from '../../src-core/products/table.ts';
import { ruleDraft, timesDraft, type TimesDraft } from '../forms/times-draft.ts';
import { noteDraft, type NoteDraft } from './note-draft.ts';
import { initialLevel } from './strike-level.ts';
import { percentText, shareText, timeText } from './typed-values.ts';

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
  lower: string;
  upper: string;
  isDiscrete: boolean;
  watched: TimesDraft;
  isAveraged: boolean;
  averaging: TimesDraft;
  /** A swap's. */
  fixingDates: TimesDraft;
  note: NoteDraft;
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

export const HIT_CHOICES: [Draft['hit'], string][] = [
  ['', 'By fixings'],
  ['false', 'No'],
  ['true', 'Yes'],
];

export const barrierLevels = ({ barrier }: Draft): ('level' | 'lower' | 'upper')[] =>
  barrier.startsWith('double') ? ['lower', 'upper'] : ['level'];

/** The terms that are typed as numbers or chosen. A note has a form of its own. */
export const fieldsOf = (payoff: ProductType): Field[] =>
  payoff === 'note' ? [] : PRODUCTS[payoff].fields.filter(({ unit }) => unit !== 'times');

/** A swap's strike is no price, so a swap shares no slot. */
export function entriesOf(payoff: ProductType, { key, unit, columns }: Field, assets: number): Entry[] {
  const [path, own] = [`contract.payoff.${key}`, PRODUCTS[payoff].hasOwnDates ? `${payoff} ` : ''];
  if (unit !== 'weights' && columns.length === 1) return [{ slot: own + columns[0], path }];
  const slots = unit === 'weights' ? Array.from({ length: assets }, (_, i) => `${key}${i + 1}`) : columns;
  return slots.map((slot, index) => ({ slot: own + slot, path: `${path}[${index}]`, index }));
}

const FIRST_TEXTS: Record<string, string> = {
  'variance-swap notional': '10000',
  'variance-swap strike': '20%',
  'correlation-swap notional': '100',
  'correlation-swap strike': '0.4',
};

export function termText({ terms }: Draft, { unit, fallback }: Field, { slot }: Entry): string {
  return (
    terms[slot] ??
    FIRST_TEXTS[slot] ??
    (unit === 'side' ? 'call' : String(fallback ?? (unit === 'strike' ? '100%' : '')))
  );
}

/** `names` are the market's. */
export function underlyingsOf(draft: Draft, names: string[]): string[] {
  const chosen = Array.from({ length: assetCount(draft) }, (_, i) => draft.underlyings[i]);
  const free = names.filter((name) => !chosen.includes(name));
  return chosen.map((name) => name || (free.shift() ?? ''));
}

function termsOf({ payoff, underlyings, initialLevels }: DatedContract): Draft['terms'] {
  const terms: Draft['terms'] = {};
  const weights = 'weights' in payoff ? payoff.weights : undefined;
  for (const field of fieldsOf(payoff.type)) {
    const given = [(payoff as Record<string, unknown>)[field.key]].flat();
    for (const { slot, index = 0 } of entriesOf(payoff.type, field, underlyings.length)) {
      const value = given[index];
      // Bare, such a strike would be read as a percentage.
      const isLarge =
        field.unit === 'strike' &&
        initialLevels &&
        Number(value) > LIMITS.level &&
        initialLevel(payoff.type, underlyings.length, weights, index).isShare;
      if (value !== undefined)
        terms[slot] = field.unit === 'percent' || isLarge ? shareText(Number(value)) : String(value);
    }
  }
  return terms;
}

/** `calendars` are the market's own. */
export function draftOf(
  contract: DatedContract,
  { engine = 'auto', tolerance, ...otherSettings }: Method = {},
  calendars?: OwnCalendar[],
): Draft {
  const { payoff, underlyings, start, maturity, exercise, barrier, averaging, foreignRate } = contract;
  const watched = typeof barrier?.monitoring === 'object' ? barrier.monitoring : undefined;
  const fixingDates = 'dates' in payoff ? payoff.dates : undefined;
  const [hit, schedule] = payoff.type === 'note' ? [payoff.knockIn?.hit, payoff.schedule] : [barrier?.hit, []];
  const levelText = (level?: number): string => (contract.initialLevels ? shareText(level) : String(level ?? ''));
  const from = exercise?.style === 'american' ? exercise.from : undefined;
  const dates = exercise?.style === 'bermudan' ? exercise.dates : undefined;
  const times = [
    start,
    maturity,
    from,
    ...[dates, watched, averaging, fixingDates].flatMap((list) => Object.values(list ?? [])),
    ...schedule.flatMap(({ date, paid }) => [date, paid]),
  ];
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
    level: levelText(barrier?.level),
    lower: levelText(barrier?.lower),
    upper: levelText(barrier?.upper),
    isDiscrete: watched !== undefined,
    watched: watched ? timesDraft(watched) : ruleDraft('1D'),
    isAveraged: averaging !== undefined,
    averaging: averaging ? timesDraft(averaging) : ruleDraft('1M', '1M'),
    fixingDates: fixingDates ? timesDraft(fixingDates) : ruleDraft('1D'),
    note: noteDraft(contract, calendars),
    rebate: String(barrier?.rebate ?? 0),
    hit: hit === undefined ? '' : `${hit}`,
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
