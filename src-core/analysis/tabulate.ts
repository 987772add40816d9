// Answers as rows of text, the first row being the heading. The command line prints them and the window draws them.
import { isFailure } from '../domain/failure.ts';
import type { Trade } from '../domain/request.ts';
import type { Quote, Result } from '../domain/result.ts';
import type { CrossCheck } from './cross-check.ts';
import { formatError, formatNumber, formatPrice } from './describe.ts';
import { formatGreek, greekMeasures } from './measures.ts';
import type { Sweep } from './sweep.ts';

export type Rows = string[][];

export const priceCells = ({ price, errorEstimate }: Pick<Quote, 'price' | 'errorEstimate'>): string[] => [
  formatPrice(price, errorEstimate),
  formatError(errorEstimate),
];

/** One row for each named quote: its price, and whatever else the quotes have. */
export function quoteRows(
  trade: Trade,
  heading: string,
  quotes: (Quote & { name: string })[],
  everyCrossGamma = false,
): Rows {
  const greeks = quotes.some((quote) => quote.greeks) ? greekMeasures(trade, everyCrossGamma) : [];
  const isEarly = quotes.some((quote) => quote.earlyExercise);
  return [
    [
      heading,
      'Price',
      'Error bar',
      ...(isEarly ? ['Premium (early)', 'Today'] : []),
      ...greeks.map(({ label, unit }) => `${label} (${unit})`),
    ],
    ...quotes.map((quote) => [
      quote.name,
      ...priceCells(quote),
      ...(quote.earlyExercise
        ? [
            formatPrice(quote.earlyExercise.premium, 2 * quote.errorEstimate),
            quote.earlyExercise.exerciseNow ? 'exercise' : 'hold',
          ]
        : []),
      ...greeks.map((measure) => formatGreek(measure.of(quote), measure, trade)),
    ]),
  ];
}

export function resultRows(trade: Trade, result: Result, everyCrossGamma = false): Rows {
  const isMixed = trade.model.type === 'regime-switching' && trade.model.startProbabilities !== undefined;
  const quotes = [...(isMixed ? [{ ...result, name: 'Weighted' }] : []), ...result.byRegime];
  const rows = quoteRows(trade, 'Regime', quotes, everyCrossGamma);
  return trade.model.type === 'regime-switching' ? rows : rows.map((row) => row.slice(1));
}

export function crossCheckRows({ engines }: CrossCheck): Rows {
  return [
    ['Engine', 'Price', 'Error bar', 'Time (ms)', 'Verdict'],
    ...engines.map((check) => {
      if (isFailure(check)) return [check.engine, '', '', '', check.error.message];
      const verdict = check.disagreesWith.length
        ? `DISAGREES with ${check.disagreesWith.join(', ')}`
        : engines.length > 1
          ? 'agrees'
          : 'the only engine';
      const cells = check.hasBound ? priceCells(check) : [formatNumber(check.price, 6), 'none'];
      return [
        check.engine,
        ...cells,
        formatNumber(check.milliseconds, 2),
        check.hasBound ? verdict : 'approximation, not compared',
      ];
    }),
  ];
}

export function sweepRows({ axes, points }: Sweep): Rows {
  const width = axes[0].values.length;
  return [
    [...axes.map(({ field }) => field), 'Price', 'Error bar', 'Engine'],
    ...points.map((point, index) => [
      ...axes.map(({ values }, i) => formatNumber(values[i === 0 ? index % width : Math.floor(index / width)], 8)),
      ...(isFailure(point) ? ['', '', point.error.message] : [...priceCells(point), point.engine]),
    ]),
  ];
}
