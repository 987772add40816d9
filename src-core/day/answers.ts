// What a roll and a day's run give. Amounts are for the position, and in the market's currency.
import type { Trigger } from '../analysis/note-status.ts';
import type { Payment } from '../contracts/age.ts';
import type { DatedMarket } from '../market/schema.ts';
import type { BookValue, Explanation, Risk, ValueAtRisk } from '../risk/answers.ts';
import type { MarketChange } from '../tables/market/request.ts';
import type { Limit } from './inputs.ts';

export interface Happening {
  /** Of the trade, or for `ex-dividend` of the underlying. */
  id: string;
  kind: Payment['reason'] | 'call' | 'missed-coupon' | 'knock-in' | 'knock-out' | 'dividend' | 'ex-dividend';
  date: string;
  /** Received when positive. */
  amount?: number;
  paidOn?: string;
}

export interface Roll {
  market: DatedMarket;
  spots: MarketChange[];
  happenings: Happening[];
  warnings: string[];
}

/** One number of a day's run, in desk units. */
export interface DailyFigure {
  name: string;
  value: number;
  /** Null for a Greek. */
  errorEstimate: number | null;
}

export interface CheckedLimit extends Limit {
  /** Null where this run does not have the figure, as the first has no P&L. The limit is then not checked. */
  value: number | null;
  isBreached: boolean;
}

export interface NearTrigger extends Trigger {
  id: string;
}

export interface Daily extends Risk {
  valuationDate: string;
  valueAtRisk: ValueAtRisk;
  /** Since the previous run, if there is one. */
  change?: Explanation & { since: string };
  happenings: Happening[];
  /** Each live note's nearest, the nearest of all first. */
  triggers: NearTrigger[];
  /** The book's value under its own model, and then under each rival. */
  models: ({ name: string } & BookValue)[];
  figures: DailyFigure[];
  limits: CheckedLimit[];
  breaches: CheckedLimit[];
}
