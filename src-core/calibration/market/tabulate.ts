// A fitted market as rows of text.
import { formatError, formatNumber, formatPrice } from '../../analysis/describe.ts';
import type { Rows } from '../../analysis/tabulate.ts';
import { correlationMatrix, regimeNames, regimesOf, startWeights } from '../../domain/model.ts';
import { counted } from '../../domain/words.ts';
import type { DatedMarket } from '../../market/schema.ts';
import { pairsOf } from '../../numerics/matrix.ts';
import type { FittedQuote } from '../fit.ts';
import type { FitRange } from './fit-range.ts';
import type { MarketFit } from './request.ts';

const points = (vol: number): string => (100 * vol).toFixed(2);

export function marketFitSummary({ market, underlyings, quotesUsed, rmseVol }: MarketFit): string {
  const regimes = counted(regimesOf(market.model).length, 'regime');
  const today = startWeights(market.model).indexOf(1) + 1;
  return `${counted(underlyings.length, 'name')} in ${regimes}, today in regime ${today}: ${counted(quotesUsed, 'quote')}, RMSE ${points(rmseVol)} vol points`;
}

function shareInside(quotes: FittedQuote[]): string {
  const sided = quotes.filter(({ bidVol }) => bidVol !== undefined);
  const inside = sided.filter(
    ({ bidVol = 0, askVol = 0, modelVol }) => bidVol <= Number(modelVol) && Number(modelVol) <= askVol,
  );
  return sided.length > 0 ? ((100 * inside.length) / sided.length).toFixed(0) : '';
}

export function nameRows({ underlyings }: MarketFit): Rows {
  return [
    ['Name', 'Style', 'Quotes', 'Left out', 'RMSE (vol points)', 'Within spread (%)'],
    ...underlyings.map(({ name, exercise, quotesUsed, flagged, rmseVol, quotes }) => [
      name,
      exercise.style,
      String(quotesUsed),
      String(flagged.length),
      points(rmseVol),
      shareInside(quotes),
    ]),
  ];
}

export function regimeRows({ model, underlyings }: DatedMarket): Rows {
  const [pairs, regimes] = [pairsOf([...underlyings.keys()]), regimesOf(model)];
  const meanOf = (matrix: number[][]): string =>
    pairs.reduce((sum, [i, j]) => sum + matrix[i][j] / pairs.length, 0).toFixed(2);
  const stays =
    model.type === 'regime-switching' ? model.generator.map((row, k) => formatNumber(-365 / row[k], 3)) : [];
  return [
    ['In each regime', ...regimeNames(model)],
    ['Mean stay (days)', ...stays],
    ...(pairs.length > 0 ? [['Mean correlation', ...regimes.map(correlationMatrix).map(meanOf)]] : []),
    ...underlyings.map(({ name }, i) => [`${name} vol (%)`, ...regimes.map(({ vols }) => (100 * vols[i]).toFixed(1))]),
  ];
}

/** The first price is that of the best fit. */
export function rangeText({ prices, low, high }: FitRange): string {
  const bar = Math.max(...prices.map(({ errorEstimate }) => errorEstimate));
  const [best, from, to] = [prices[0].price, low, high].map((price) =>
    formatPrice(price, Math.max(bar, (high - low) / 10)),
  );
  const each = `Each price is within ${formatError(bar)}.`;
  if (prices.length === 1) return `The trade is worth ${best}. No other fit was about as good. ${each}`;
  return `The trade is worth ${best}, and from ${from} to ${to} among ${prices.length} fits that are about as good. ${each}`;
}
