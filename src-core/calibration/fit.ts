// What a calibration answers.
import type { Model } from '../domain/model-schema.ts';
import type { FlatMarket } from '../requests/flat.ts';

export interface Parameter {
  /** Its path in the model, such as `regimes[0].vols[1]` or `generator[0][1]`. */
  field: string;
  label: string;
  value: number;
  /** Null where it was held fixed, or the data do not give one. */
  standardError: number | null;
  isFixed?: boolean;
}

export interface Fit {
  /** Ready for a request. */
  model: Model;
  /** A history gives real-world transition rates, and quotes the risk-neutral ones that pricing wants. */
  measure: 'real-world' | 'risk-neutral';
  parameters: Parameter[];
  warnings: string[];
}

export interface Likelihood {
  /** Of the natural-log returns. */
  logLikelihood: number;
  aic: number;
  bic: number;
}

export interface HistoryFit extends Fit, Likelihood {
  /** The number of returns. */
  observations: number;
  /** The places of the prices whose returns were left out, if any were. Lists by return pass over them. */
  gaps?: number[];
  /** The same data under other numbers of regimes; one regime is the constant model. */
  byRegimeCount: (Likelihood & { regimes: number })[];
  /** [regime][return], given all the data. */
  regimeProbabilities?: number[][];
  /** Of the first two series, at each return; `rolling` is null until its window is full. */
  correlationPath?: { window: number; rolling: (number | null)[]; fitted: number[] };
}

export interface FittedQuote {
  row?: number;
  expiry?: string;
  maturity: number;
  strike: number;
  type: 'call' | 'put';
  marketPrice: number;
  modelPrice: number;
  /** Null for a quote on two assets. */
  marketVol: number | null;
  modelVol: number | null;
  /** Where it has a bid and an ask. A bid with no time value is 0. */
  bidVol?: number;
  askVol?: number;
}

export interface QuotesFit extends Fit {
  quotesUsed: number;
  /** 0.01 is one vol point. Null for quotes on two assets. */
  rmseVol: number | null;
  rmsePrice: number;
  /** A market that goes with the model, to price in. */
  market: FlatMarket;
  /** How one asset's options were taken to be exercised, and what said so. */
  exercise?: { style: 'european' | 'american'; from: 'request' | 'file' | 'symbol' | 'default' };
  expiries: { expiry?: string; maturity: number; forward: number; discount: number; from: 'parity' | 'market' }[];
  quotes: FittedQuote[];
  /** Quotes that could not be right, and were left out. */
  flagged: { row?: number; reason: string }[];
}
