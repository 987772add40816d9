// Figures and tables of a note: its life so far, and its outlook.
import type { NoteStatus } from '../../../src-core/analysis/note-status.ts';
import type { Rows } from '../../../src-core/analysis/tabulate.ts';
import type { NoteOutlook } from '../../../src-core/risk/outlook-answer.ts';
import type { BarsFigure, LinesFigure, Series } from '../../charts/figure.ts';

const percent = (share: number | null | undefined): number | null => (typeof share === 'number' ? 100 * share : null);
const TRIGGERS = { autocall: 'Autocall', coupon: 'Coupon barrier', 'knock-in': 'Knock-in' };
/** Past the first two, which are the regimes'. */
const [CALL, COUPON, KNOCK_IN, INK] = [2, 4, 3, 7];
const OTHERS = [5, 6, 1, 0];

export function fixingsFigure(
  { fixings, today, dates, knockIn }: NoteStatus,
  names: string[],
  on: string,
): LinesFigure {
  const seen = [...fixings, today];
  const line = (
    name: string,
    colour: number,
    style: Series['style'],
    points: [string, number | null | undefined][],
  ): Series[] =>
    points.some(([, share]) => typeof share === 'number')
      ? [{ name, colour, style, points: points.map(([date, share]) => [Date.parse(date), percent(share)]) }]
      : [];
  const isFew = seen.length < 30;
  const each = names.length > 1 && names.length <= OTHERS.length ? names : [];
  const ends = [seen[0].date, dates[dates.length - 1].date];
  return {
    kind: 'lines',
    xLabel: 'Date',
    yLabel: 'Percent of initial level',
    isDated: true,
    marker: Date.parse(today.date),
    series: [
      ...each.flatMap((name, i) =>
        line(
          name,
          OTHERS[i],
          isFew ? 'marked' : 'thin',
          seen.map(({ date, byUnderlying }) => [date, byUnderlying[i]]),
        ),
      ),
      ...line(
        names.length > 1 ? on[0].toUpperCase() + on.slice(1) : names[0],
        INK,
        isFew ? 'marked' : undefined,
        seen.map(({ date, performance }) => [date, performance]),
      ),
      ...line(
        TRIGGERS.autocall,
        CALL,
        'dots',
        dates.map(({ date, autocall }) => [date, autocall]),
      ),
      ...line(
        TRIGGERS.coupon,
        COUPON,
        'dots',
        dates.map(({ date, couponBarrier }) => [date, couponBarrier || null]),
      ),
      ...line(
        TRIGGERS['knock-in'],
        KNOCK_IN,
        'dashed',
        ends.map((date) => [date, knockIn?.level]),
      ),
    ],
  };
}

const percentCell = (share: number | null | undefined): string => percent(share)?.toFixed(1) ?? '';

export const triggerRows = ({ triggers }: NoteStatus): Rows => [
  ['Next trigger', 'Date', 'Level (%)', 'Move to it (%)'],
  ...triggers.map(({ kind, date, level, distance }) => [
    TRIGGERS[kind],
    date,
    percentCell(level),
    `${distance > 0 ? '+' : ''}${percentCell(distance)}`,
  ]),
];

export const pastRows = ({ dates }: NoteStatus): Rows => [
  ['Past date', 'Fixed at (%)', 'Coupon'],
  ...dates.flatMap(({ date, outcome }) =>
    outcome
      ? [
          [
            date,
            percentCell(outcome.performance),
            outcome.coupon === 'paid' ? String(Number(outcome.couponAmount.toPrecision(8))) : outcome.coupon,
          ],
        ]
      : [],
  ),
];

/** In words, what the fixings have decided. */
export function standing({ calledOn, knockIn, missedCoupons }: NoteStatus): string {
  return [
    calledOn && `Called on ${calledOn}.`,
    knockIn && (knockIn.isHit ? `Knocked in${knockIn.date ? ` on ${knockIn.date}` : ''}.` : 'Not knocked in.'),
    missedCoupons > 0 && `Memory owes ${Number(missedCoupons.toPrecision(8))}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

const regimeName = ({ byRegime }: NoteOutlook, k: number): string =>
  byRegime.length > 1 ? `From ${byRegime[k].name}` : byRegime[k].name;

export const endingFigure = (outlook: NoteOutlook): BarsFigure => ({
  kind: 'bars',
  xLabel: 'Called on',
  yLabel: 'Chance (%)',
  categories: [...outlook.calls.map(({ date }) => date), 'Never'],
  series: outlook.byRegime.map(({ calls, maturity }, k) => ({
    name: regimeName(outlook, k),
    colour: k,
    values: [...calls, maturity].map(({ value }) => percent(value)),
  })),
});

export const cashFigure = (outlook: NoteOutlook): BarsFigure => ({
  kind: 'bars',
  xLabel: 'Paid on',
  yLabel: 'Expected payment',
  categories: outlook.cashFlows.map(({ date }) => date),
  series: outlook.byRegime.map(({ cashFlows }, k) => ({
    name: regimeName(outlook, k),
    colour: k,
    values: cashFlows.map(({ value }) => value),
  })),
});

export const correlationFigure = (outlook: NoteOutlook): LinesFigure => ({
  kind: 'lines',
  xLabel: 'Shift in every correlation',
  yLabel: 'Price',
  marker: 0,
  series: outlook.byRegime.map(({ byCorrelation }, k) => ({
    name: regimeName(outlook, k),
    colour: k,
    style: 'marked',
    points: byCorrelation.map(({ value }, i) => [outlook.correlations[i].shift, value]),
  })),
});
