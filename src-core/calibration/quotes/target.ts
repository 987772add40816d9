// What the search needs to know of a set of quotes, whether on one asset or two.
import type { Model } from '../../domain/model-schema.ts';
import type { FittedQuote } from '../fit.ts';

export interface Misfit {
  /** Model less market, for each quote. */
  residuals(model: Model): Float64Array;
  /** [unknown][quote]. Differences are taken where this is left out. */
  slopes?(model: Model): Float64Array[];
}

export interface Target {
  misfit: Misfit;
  /** A cheaper likeness of it, to try starting points on. */
  sketch: Misfit;
  /** A residual this small is within the pricer's own error. */
  resolution: number;
  /** The quotes as the library prices them, and what is amiss with the fit. */
  reprice(model: Model): { quotes: FittedQuote[]; warnings: string[] };
}
