// The charts of a fit, by title.
import { formatNumber } from '../../../src-core/analysis/describe.ts';
import type { FittedQuote } from '../../../src-core/calibration/fit.ts';
import { unbrokenStarts } from '../../../src-core/calibration/periods.ts';
import type { HistoryFit, PriceHistory, QuotesFit } from '../../../src-core/index.ts';
import { transpose } from '../../../src-core/numerics/matrix.ts';
import type { LinesFigure, Series } from '../../charts/figure.ts';

/** The stretches in which each regime but the first is the likeliest. */
function regimeBands(probabilities: number[][], times: number[], starts: number[]): LinesFigure['bands'] {
  const bands: NonNullable<LinesFigure['bands']> = [];
  transpose(probabilities).forEach((weights, t) => {
    const [colour, last] = [weights.indexOf(Math.max(...weights)), bands.at(-1)];
    const [from, to] = [times[starts[t]], times[starts[t] + 1]];
    if (last?.colour === colour && last.to === from) last.to = to;
    else bands.push({ from, to, colour });
  });
  return bands.filter(({ colour }) => colour > 0);
}

export function historyFigures({ names, prices, dates }: PriceHistory, fit: HistoryFit): [string, LinesFigure][] {
  const { regimeProbabilities, correlationPath } = fit;
  const times = dates?.map(Date.parse) ?? prices[0].map((_, t) => t + 1);
  const starts = unbrokenStarts(times.length, fit.gaps);
  const frame = { kind: 'lines', xLabel: dates ? 'Date' : 'Observation', isDated: Boolean(dates) } as const;
  const atReturns = (values: (number | null)[]): Series['points'] =>
    values.map((value, t) => [times[starts[t] + 1], value]);
  const levels: LinesFigure = {
    ...frame,
    yLabel: 'Price (first = 100)',
    bands: regimeProbabilities && regimeBands(regimeProbabilities, times, starts),
    series: prices.map((series, i) => ({
      name: names[i],
      // The first colours belong to the regimes.
      colour: [7, 5, 6][i] ?? i - 3,
      style: 'thin',
      points: series.map((price, t) => [times[t], (100 * price) / series[0]]),
    })),
  };
  const figures: [string, LinesFigure][] = [[regimeProbabilities ? 'Prices, shaded by regime' : 'Prices', levels]];
  if (regimeProbabilities) {
    const series = regimeProbabilities.map((values, k): Series => ({
      name: `Regime ${k + 1}`,
      colour: k,
      style: 'stacked',
      points: atReturns(values),
    }));
    figures.push(['Regime probabilities', { ...frame, yLabel: 'Probability', series }]);
  }
  if (correlationPath) {
    const series: Series[] = [
      {
        name: `Rolling, ${correlationPath.window} returns`,
        colour: 5,
        style: 'thin',
        points: atReturns(correlationPath.rolling),
      },
      { name: 'Fitted', colour: 7, style: 'thin', points: atReturns(correlationPath.fitted) },
    ];
    figures.push([`Correlation of ${names[0]} and ${names[1]}`, { ...frame, yLabel: 'Correlation', series }]);
  }
  return figures;
}

export function quotesFigures({ quotes, rmseVol }: Pick<QuotesFit, 'quotes' | 'rmseVol'>): [string, LinesFigure][] {
  const inVols = rmseVol !== null;
  const percent = (vol: number | null): number | null => (vol === null ? null : 100 * vol);
  const market = (quote: FittedQuote): number | null => (inVols ? percent(quote.marketVol) : quote.marketPrice);
  const model = (quote: FittedQuote): number | null => (inVols ? percent(quote.modelVol) : quote.modelPrice);
  const residual = (quote: FittedQuote): number | null => {
    const [ours, theirs] = [model(quote), market(quote)];
    return ours === null || theirs === null ? null : ours - theirs;
  };
  const groups = Map.groupBy(
    quotes.toSorted((a, b) => a.maturity - b.maturity || a.strike - b.strike),
    ({ expiry, maturity, type }) => `${expiry ?? `${formatNumber(maturity, 3)}Y`}${inVols ? '' : ` ${type}`}`,
  );
  const seriesOf = (value: typeof model, style: Series['style']): Series[] =>
    [...groups].map(([name, group], colour) => ({
      name,
      colour,
      style,
      points: group.map((quote) => [quote.strike, value(quote)]),
    }));
  const hasSides = quotes.some(({ bidVol }) => bidVol !== undefined);
  // A stroke from each bid to its ask. A bid with no time value has no vol, and its stroke starts at the mid.
  const spreads = [...groups].map(([name, group], colour): Series => ({
    name,
    colour,
    style: 'strokes',
    points: group.flatMap(({ strike, marketVol, bidVol, askVol }): Series['points'] => [
      [strike, percent(bidVol || marketVol)],
      [strike, percent(askVol ?? marketVol)],
      [strike, null],
    ]),
  }));
  const frame = { kind: 'lines', xLabel: 'Strike' } as const;
  return [
    [
      hasSides ? 'Bids to asks, and the model' : 'Market (dots) and model (lines)',
      {
        ...frame,
        yLabel: inVols ? 'Implied vol (%)' : 'Price',
        series: [...(hasSides ? spreads : seriesOf(market, 'dots')), ...seriesOf(model, 'thin')],
      },
    ],
    [
      'Residuals',
      { ...frame, yLabel: `Model less market${inVols ? ' (vol points)' : ''}`, series: seriesOf(residual, 'dots') },
    ],
  ];
}
