// Answers as rows of text, the first row being the heading. The command line prints them and the window draws them.
import { isFailure } from '../domain/failure.ts';
import type { Quote, Result, StripPoint } from '../domain/result.ts';
import { placesOf } from '../numerics/matrix.ts';
import { fieldLabel } from '../requests/labels.ts';
import { modelOf, type AnyRequest, type AnyTrade } from '../requests/request.ts';
import type { Comparison } from './compare.ts';
import type { CrossCheck } from './cross-check.ts';
import { currencyOf, formatError, formatNumber, formatPrice } from './describe.ts';
import {
  barOfGreek,
  factorMeasures,
  formatGreek,
  greekMeasures,
  measureLabel,
  PRICE,
  type Measure,
} from './measures.ts';
import type { Sweep, SweepPoint } from './sweep.ts';

export type Rows = string[][];

export const priceCells = ({ price, errorEstimate }: Pick<Quote, 'price' | 'errorEstimate'>): string[] => [
  formatPrice(price, errorEstimate),
  formatError(errorEstimate),
];

/** With the currency, where the market names it. */
export const priceLabel = (trade?: AnyTrade): string =>
  measureLabel({ label: 'Price', unit: trade ? currencyOf(trade) : '' });

/** An input by its name in a dated trade, and otherwise by its path. */
export const inputLabel = (trade: AnyTrade | undefined, field: string): string =>
  (trade && fieldLabel(trade, field)?.label) ?? field;

/** One row for each named quote: its price, and whatever else the quotes have. */
function quoteRows(
  trade: AnyTrade,
  heading: string,
  quotes: (Quote & { name: string })[],
  everyCrossGamma = false,
): Rows {
  const greeks = quotes.some((quote) => quote.greeks) ? greekMeasures(trade, everyCrossGamma) : [];
  const hasBounds = quotes.some((quote) => quote.bounds);
  const isEarly = quotes.some((quote) => quote.earlyExercise);
  return [
    [
      heading,
      priceLabel(trade),
      'Error bar',
      ...(hasBounds ? ['Lower bound', 'Upper bound'] : []),
      ...(isEarly ? ['Premium (early)', 'Today'] : []),
      ...greeks.map(measureLabel),
    ],
    ...quotes.map((quote) => [
      quote.name,
      ...priceCells(quote),
      ...(hasBounds
        ? [0, 1].map((end) => (quote.bounds ? formatPrice(quote.bounds[end], quote.errorEstimate) : ''))
        : []),
      ...(quote.earlyExercise
        ? [
            formatPrice(quote.earlyExercise.premium, 2 * quote.errorEstimate),
            quote.earlyExercise.exerciseNow ? 'exercise' : 'hold',
          ]
        : []),
      ...greeks.map((measure) => formatGreek(quote, measure, trade)),
    ]),
  ];
}

export function resultRows(trade: AnyTrade, result: Result, everyCrossGamma = false): Rows {
  const model = modelOf(trade);
  const isMixed = model.type === 'regime-switching' && model.startProbabilities !== undefined;
  const quotes = [...(isMixed ? [{ ...result, name: 'Weighted' }] : []), ...result.byRegime];
  const rows = quoteRows(trade, 'Regime', quotes, everyCrossGamma);
  return model.type === 'regime-switching' ? rows : rows.map((row) => row.slice(1));
}

/** Each Greek with its bar, then those by curve node, vol bucket, dividends and pair. Only the heading where there are none. */
export function greekRows(trade: AnyTrade, quote: Quote): Rows {
  const measures = [...(quote.greekErrors ? greekMeasures(trade, true) : []), ...factorMeasures(quote)];
  return [
    ['Greek', 'Unit', measureLabel({ label: 'Sensitivity', unit: currencyOf(trade) }), 'Error bar'],
    ...measures.map((one) => {
      const bar = barOfGreek(one, quote);
      return [one.label, one.unit, formatGreek(quote, one, trade), bar === undefined ? '' : formatError(bar)];
    }),
  ];
}

export function stripRows(strip: StripPoint[]): Rows {
  return [['Strike', 'Price', 'Error bar'], ...strip.map((point) => [String(point.strike), ...priceCells(point)])];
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

export function sweepRows({ axes, points }: Sweep, measure: Measure = PRICE, trade?: AnyTrade): Rows {
  const hasImplied = points.some((point) => !isFailure(point) && point.implied);
  const extras = measure === PRICE || measure.id.startsWith('implied') ? [] : [measure];
  const heading = [
    ...axes.map(({ field }) => inputLabel(trade, field)),
    priceLabel(trade),
    'Error bar',
    ...extras.map(measureLabel),
    ...(hasImplied ? ['Implied'] : []),
    'Note',
  ];
  const cellsOf = (point: SweepPoint): string[] => {
    if (isFailure(point)) return [...heading.slice(axes.length + 1).map(() => ''), point.error.message];
    const { implied } = point;
    const plain = (value?: number): string => (value === undefined ? '' : formatNumber(value, 6));
    const cellOf = (one: Measure): string =>
      one.isGreek && trade ? formatGreek(point, one, trade) : plain(one.of(point) ?? point.byRegime.map(one.of)[0]);
    return [
      ...priceCells(point),
      ...extras.map(cellOf),
      ...(hasImplied ? [plain(implied?.status === 'solved' ? implied.value : undefined)] : []),
      implied && implied.status !== 'solved' ? implied.message : point.engine,
    ];
  };
  const placeOf = (index: number): string[] =>
    axes.map(({ values }, i) => formatNumber(values[placesOf(axes, index)[i]], 8));
  return [heading, ...points.map((point, index) => [...placeOf(index), ...cellsOf(point)])];
}

/** The models that gave a price, with their distance from the first. */
export function comparisonRows(trade: AnyTrade, { models }: Comparison<AnyRequest>): Rows {
  const priced = models.flatMap(({ name, result, difference }) =>
    isFailure(result) ? [] : [{ ...result, name, difference }],
  );
  const differences = priced.map(({ difference, errorEstimate }, i) =>
    difference === undefined || i === 0 ? '' : formatPrice(difference, errorEstimate + priced[0].errorEstimate),
  );
  return quoteRows(trade, 'Model', priced).map((row, i) =>
    row.toSpliced(3, 0, i === 0 ? 'Difference' : differences[i - 1]),
  );
}

export function modelRiskText({ models, range }: Comparison<AnyRequest>): string {
  if (!range || models.length < 2) return 'There is no second model to compare with.';
  const [{ result }] = models;
  const share =
    isFailure(result) || result.price <= 0
      ? ''
      : `, or ${formatNumber((100 * range.width) / result.price, 2)}% of the price`;
  return `Model risk: the prices span ${formatPrice(range.width, range.errorEstimate)} ± ${formatError(range.errorEstimate)}${share}.`;
}
