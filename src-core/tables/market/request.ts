// What an import into a market is given, and what it answers.
import { z } from 'zod';
import { date, name } from '../../domain/schemas.ts';
import { marketSchema } from '../../market/schema.ts';
import { sourceSchema } from '../source.ts';

export const KINDS = ['spots', 'curve', 'dividends', 'fixings'] as const;
export const RATES = ['zero', 'discount', 'par', 'swap'] as const;
export const UNITS = ['percent', 'bp', 'decimal'] as const;
export const TENOR_UNITS = ['days', 'months', 'years'] as const;
export const COMPOUNDINGS = ['continuous', 'semiannual', 'quarterly', 'annual', 'simple'] as const;
export const DAY_COUNTS = ['act/365', 'act/360'] as const;

export const importSchema = z.strictObject({
  source: sourceSchema,
  /** One that is yet to be fitted has no model. */
  market: marketSchema.partial({ model: true }),
  as: z.enum(KINDS).optional(),
  underlying: name.optional(),
  currency: name.optional(),
  /** The name of the column of values. */
  column: name.optional(),
  /** Of a history of curves or prices, in place of the valuation date. */
  date: date.optional(),
  rates: z.enum(RATES).optional(),
  unit: z.enum(UNITS).optional(),
  tenorUnit: z.enum(TENOR_UNITS).optional(),
  compounding: z.enum(COMPOUNDINGS).optional(),
  dayCount: z.enum(DAY_COUNTS).optional(),
  /** How far to project dividends; 0 for not at all. */
  projectYears: z.number().min(0).max(50).optional(),
});

export type MarketImportRequest = z.infer<typeof importSchema>;
export type ImportChoices = Omit<MarketImportRequest, 'source' | 'market'>;
export type MarketTerms = MarketImportRequest['market'];
export type Kind = (typeof KINDS)[number];
export type Rates = (typeof RATES)[number];
export type Unit = (typeof UNITS)[number];

export const KIND_LABELS: Record<Kind, string> = {
  spots: 'Spots',
  curve: 'A curve',
  dividends: 'Dividends',
  fixings: 'Fixings',
};
export const RATE_LABELS: Record<Rates, string> = {
  zero: 'Zero rates',
  discount: 'Discount factors',
  par: 'Treasury par yields',
  swap: 'Overnight swap rates',
};
export const UNIT_LABELS: Record<Unit, string> = { percent: 'Percent', bp: 'Basis points', decimal: 'Decimals' };

/** Those that each kind of table takes, besides `as` and `column`. */
export const CHOICES: Record<Kind, (keyof ImportChoices)[]> = {
  spots: ['underlying', 'date'],
  curve: ['currency', 'date', 'rates', 'unit', 'tenorUnit', 'compounding', 'dayCount'],
  dividends: ['underlying', 'unit', 'projectYears'],
  fixings: ['underlying'],
};

export interface MarketChange {
  /** A path in the market. */
  field: string;
  /** Such as "ACME dividend on 2027-02-10". */
  item: string;
  /** Null where there was none, or is none now. */
  before: number | null;
  after: number | null;
  /** A rate or a proportion, which tables show in percent. */
  isRatio: boolean;
}

export interface MarketImport<Given = MarketTerms> {
  market: Given;
  holds: Kind;
  changes: MarketChange[];
  warnings: string[];
}

/** An import under way. Its readers change `market`, which is a copy, and add to the lists. */
export interface Job extends ImportChoices, Omit<MarketImport, 'holds'> {
  file: string;
  /** The valuation day. */
  today: number;
  /** The place of the underlying that a name in the table stands for, or -1. */
  placeOf: (name: string) => number;
}
