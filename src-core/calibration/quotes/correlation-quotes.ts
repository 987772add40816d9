// From two-asset and quanto quotes to the trades that are fitted.
import { priceBounds } from '../../domain/bounds.ts';
import { invalid } from '../../domain/failure.ts';
import type { Model } from '../../domain/model-schema.ts';
import type { Contract, FlatMarket } from '../../requests/flat.ts';
import { parseRequest, problemFor } from '../../requests/request.ts';
import type { Quote, QuoteTable } from '../data.ts';
import { expiryIn, unusualRates, type Expiry } from './forwards.ts';
import type { Settings } from './request.ts';
import {
  byMaturity,
  flag,
  isVanilla,
  nothingToFit,
  outsideBounds,
  quotedPrice,
  screen,
  type Flag,
} from './screening.ts';

export interface QuotedTrade {
  quote: Quote;
  contract: Contract;
  price: number;
}

export interface CorrelationQuotes {
  kind: 'correlation';
  /** Each expiry's trades, shortest first. */
  strips: { expiry: Expiry; trades: QuotedTrade[] }[];
  market: FlatMarket;
  vols: number[];
  flagged: Flag[];
  warnings: string[];
}

function contractOf({ payoff: type = 'vanilla', type: option, strike, maturity }: Quote): Contract {
  return { payoff: type === 'exchange' ? { type } : { type, option, strike }, maturity };
}

/** `anyCorrelation` is a model that can reach every correlation, and so every forward of a quanto. */
function tradeOf(quote: Quote, market: FlatMarket, anyCorrelation: Model): QuotedTrade | Flag {
  const [contract, price] = [contractOf(quote), quotedPrice(quote)];
  if (price === undefined) return flag(quote, 'needs a price: an implied vol says nothing of correlation');
  const [lower, upper] = priceBounds(problemFor({ contract, market, model: anyCorrelation }));
  return price < lower || price > upper ? outsideBounds(quote, price, [lower, upper]) : { quote, contract, price };
}

export function correlationQuotesOf(table: QuoteTable, { market, vols, jumps }: Settings): CorrelationQuotes {
  if (!market) throw invalid('market', 'is required for two-asset and quanto quotes');
  if (!vols)
    throw invalid(
      'vols',
      "is required for two-asset and quanto quotes: the two assets', or the asset's and the FX rate's",
    );
  if (jumps) throw invalid('jumps', 'can be fitted to quotes on one asset only');
  const relevant = table.quotes.filter((quote) => !isVanilla(quote));
  const isQuanto = relevant[0].payoff === 'quanto';
  if (relevant.some(({ payoff }) => (payoff === 'quanto') !== isQuanto))
    throw invalid('table.quotes', 'mixes quantos with options on two assets, which have different correlations');
  const anyCorrelation: Model = {
    type: 'stochastic-correlation',
    vols,
    correlation: 0,
    meanReversion: 1,
    longRunCorrelation: 0,
    correlationVol: 1,
  };
  const payoff = isQuanto ? { type: 'quanto', option: 'call', strike: 1 } : { type: 'exchange' };
  if (!isQuanto && market.spots.length !== 2)
    throw invalid('market.spots', 'must have 2 entries for quotes on two assets');
  parseRequest({ contract: { payoff, maturity: 1 }, market, model: anyCorrelation });

  const { live, flagged } = screen(relevant);
  const strips = byMaturity(live).flatMap((quotes) => {
    const judged = quotes.map((quote) => tradeOf(quote, market, anyCorrelation));
    flagged.push(...judged.filter((trade) => 'reason' in trade));
    const trades = judged.filter((trade) => 'contract' in trade);
    const expiry = expiryIn(market, quotes[0], isQuanto ? market.foreignRate : market.rate);
    return trades.length > 0 ? [{ expiry, trades }] : [];
  });
  if (strips.length === 0) throw nothingToFit(flagged, 'each is faulty or has no bid');
  const hasVanillas = relevant.length < table.quotes.length;
  const warnings = hasVanillas ? ['The quotes on one asset were left out: they say nothing of correlation.'] : [];
  warnings.push(...unusualRates([market.rate, market.foreignRate ?? 0, ...(market.dividendYields ?? [])]));
  return { kind: 'correlation', strips, market, vols, flagged, warnings };
}
