// What a note's outlook gives, and its tables. Amounts are for one note, in the currency that it pays in.
import { formatError, formatNumber, formatPrice } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';

export interface Figure {
  value: number;
  errorEstimate: number;
}

export interface Prospects {
  price: Figure;
  /** The chance of a call on each date still to come, but the last. */
  calls: ({ date: string } & Figure)[];
  /** The chance of reaching the last date. With those of the calls it makes 1, while a date is still to come. */
  maturity: Figure;
  /** The chance of knocking in before any call; 1 once it has. */
  knockIn: Figure;
  /** The chance of being repaid less than the notional, and the mean shortfall over all paths. */
  loss: Figure;
  expectedLoss: Figure;
  /** In years from today, to the date that ends it. */
  expectedLife: Figure;
  /** By payment date, and not discounted. `value` is the sum of what is already `fixed` and the other two, which are means. */
  cashFlows: ({ date: string; fixed: number; coupon: number; redemption: number } & Figure)[];
  /** The coupon a year, on every date still to come, that makes it worth `targetPrice`. Absent where none can. */
  parCoupon?: Figure;
  /** The price at each of `correlations`. */
  byCorrelation: Figure[];
}

/** At the top, over the starting probabilities. */
export interface NoteOutlook extends Prospects {
  /** The chances are those that prices imply, and not forecasts. */
  measure: 'risk-neutral';
  notional: number;
  targetPrice: number;
  /** From each starting regime. */
  paths: number;
  /** `correlation` is the mean over the pairs and the starting probabilities, after the shift and any repair. */
  correlations: { shift: number; correlation: number; isRepaired: boolean }[];
  /** A model without regimes has one. */
  byRegime: ({ name: string } & Prospects)[];
  warnings: string[];
}

export const RISK_NEUTRAL = 'The chances are risk-neutral: those that prices imply, and not forecasts.';

type Line = [label: string, pick: (prospects: Prospects) => Figure | undefined, scale?: number];

/** A value and its error bar for the whole, and then for each regime where there are several. */
function rowsOf(outlook: NoteOutlook, heading: string, lines: Line[]): Rows {
  const columns = [{ ...outlook, name: 'Overall' }, ...(outlook.byRegime.length > 1 ? outlook.byRegime : [])];
  const cells = (figure: Figure | undefined, scale: number): string[] =>
    figure
      ? [formatPrice(scale * figure.value, scale * figure.errorEstimate), formatError(scale * figure.errorEstimate)]
      : ['', ''];
  return [
    [heading, ...columns.flatMap(({ name }, k) => [k ? `From ${name}` : name, 'Error bar'])],
    ...lines.map(([label, pick, scale = 1]) => [label, ...columns.flatMap((one) => cells(pick(one), scale))]),
  ];
}

export const outlookLines = ({ targetPrice }: NoteOutlook): Line[] => [
  ['Price', ({ price }) => price],
  [`Coupon for a price of ${formatNumber(targetPrice, 8)} (% a year)`, ({ parCoupon }) => parCoupon, 100],
  ['Expected life (years)', ({ expectedLife }) => expectedLife],
  ['Chance of reaching the last date (%)', ({ maturity }) => maturity, 100],
  ['Chance of a knock-in (%)', ({ knockIn }) => knockIn, 100],
  ['Chance of a loss (%)', ({ loss }) => loss, 100],
  ['Expected loss', ({ expectedLoss }) => expectedLoss],
];

export const outlookRows = (outlook: NoteOutlook): Rows => rowsOf(outlook, 'Figure', outlookLines(outlook));

export function callRows(outlook: NoteOutlook): Rows {
  const lines = outlook.calls.map(({ date }, k): Line => [date, ({ calls }) => calls[k], 100]);
  return rowsOf(outlook, 'Date', lines);
}

export function expectedCashRows(outlook: NoteOutlook): Rows {
  const lines = outlook.cashFlows.map(({ date }, k): Line => [date, ({ cashFlows }) => cashFlows[k]]);
  return rowsOf(outlook, 'Paid', lines);
}

export function correlationRows(outlook: NoteOutlook): Rows {
  const { correlations } = outlook;
  const lines = correlations.map(({ shift }, k): Line => [formatNumber(shift), (one) => one.byCorrelation[k]]);
  return rowsOf(outlook, 'Shift', lines).map((row, k) =>
    row.toSpliced(1, 0, k ? correlations[k - 1].correlation.toFixed(3) : 'Mean correlation'),
  );
}
