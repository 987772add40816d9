// A book's Greeks in desk units as rows of text, the first row being the heading. Each has its error bar beside it.
import { decimalsFor, formatMoney, formatMoneyError, inCurrency } from '../analysis/money.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { isFailure } from '../domain/failure.ts';
import type { FactorGreek } from '../domain/result.ts';
import { clamp } from '../numerics/matrix.ts';
import type { BookGreeks, Risk } from './answers.ts';

type Answer = Pick<Risk, 'greeks' | 'greekErrors' | 'currency'>;
type Row = [labels: string[], amounts: (number | undefined)[]];

/** Those of money, less any that the column's widest bar leaves in doubt. */
function decimalsOf(values: Row[1], errors: Row[1]): number {
  const widest = errors.reduce<number>((most, error = 0) => Math.max(most, error), 0);
  return clamp(-Math.floor(Math.log10(widest)), 0, decimalsFor(values));
}

/** `bars` has the shape of `rows`. A run that was saved without bars has none. */
function barredRows(labels: string[], amounts: string[], rows: Row[], bars: Row[]): Rows {
  const column = (table: Row[], j: number): Row[1] => table.map(([, values]) => values[j]);
  const decimals = amounts.map((_, j) => decimalsOf(column(rows, j), column(bars, j)));
  const cellsOf = (value: number | undefined, error: number | undefined, j: number): string[] => [
    value === undefined ? '' : formatMoney(value, decimals[j]),
    ...(bars.length > 0 ? [error === undefined ? '' : formatMoneyError(error, decimals[j])] : []),
  ];
  return [
    [...labels, ...amounts.flatMap((heading) => (bars.length > 0 ? [heading, '±'] : heading))],
    ...rows.map(([names, values], i) => [
      ...names,
      ...values.flatMap((value, j) => cellsOf(value, bars[i]?.[1][j], j)),
    ]),
  ];
}

function ofBook(
  { greeks, greekErrors }: Answer,
  labels: string[],
  amounts: string[],
  rowsOf: (greeks: BookGreeks) => Row[],
): Rows {
  return barredRows(labels, amounts, greeks ? rowsOf(greeks) : [], greekErrors ? rowsOf(greekErrors) : []);
}

const vegaHeading = (currency?: string): string => inCurrency('Vega', currency, 'per vol pt');
const cegaHeading = (currency?: string): string => inCurrency('Cega', currency, 'per 0.01');
const sharedHeadings = (currency?: string): string[] => [
  inCurrency('Theta', currency, 'per day'),
  inCurrency('Rho', currency, 'per 1%'),
  cegaHeading(currency),
];

function sharedAmounts({ theta, rho, cega }: { theta: number; rho: number; cega?: number }): Row[1] {
  return [theta / 365, rho / 100, cega && cega / 100];
}

/** One row for each underlying of each trade. The Greeks of the whole trade stand on its first. */
export function tradeGreekRows({ positions, currency }: Pick<Risk, 'positions' | 'currency'>): Rows {
  const rowsOf = (key: 'greeks' | 'greekErrors'): Row[] =>
    positions.flatMap((position) => {
      const greeks = !isFailure(position) && position[key];
      if (isFailure(position) || !greeks) return [];
      return position.underlyings.map((name, i): Row => [
        [position.id, name],
        [
          greeks.delta[i],
          greeks.gamma[i]?.[i],
          greeks.vega[i] / 100,
          ...sharedAmounts(greeks).map((amount) => (i === 0 ? amount : undefined)),
        ],
      ]);
    });
  const amounts = ['Delta', 'Gamma', vegaHeading(currency), ...sharedHeadings(currency)];
  return barredRows(['Trade', 'Underlying'], amounts, rowsOf('greeks'), rowsOf('greekErrors'));
}

export const bookGreekRows = (answer: Answer): Rows =>
  ofBook(answer, [], sharedHeadings(answer.currency), (greeks) => [[[], sharedAmounts(greeks)]]);

export const underlyingRows = (answer: Answer): Rows =>
  ofBook(
    answer,
    ['Underlying'],
    ['Delta', inCurrency('Cash delta', answer.currency), 'Gamma', vegaHeading(answer.currency)],
    ({ byUnderlying }) =>
      byUnderlying.map(({ name, delta, cashDelta, gamma, vega }) => [[name], [delta, cashDelta, gamma, vega / 100]]),
  );

export const pairRows = (answer: Answer): Rows =>
  ofBook(answer, ['Pair'], ['Cross gamma', cegaHeading(answer.currency)], ({ byPair }) =>
    byPair.map(({ names, crossGamma, cega }) => [[names.join(' / ')], [crossGamma, cega / 100]]),
  );

export const fxDeltaRows = (answer: Answer): Rows =>
  ofBook(answer, ['Currency'], ['FX delta', inCurrency('Cash delta', answer.currency)], ({ fxDelta = [] }) =>
    fxDelta.map(({ currency, delta, cashDelta }) => [[currency], [delta, cashDelta]]),
  );

const FACTOR_NAMES: Record<FactorGreek['kind'], string> = {
  rate: 'Rate (per 1%)',
  yield: 'Yield (per 1%)',
  volScale: 'Vol scale (per 0.01)',
  dividends: 'Dividends (per 1% of them)',
  correlation: 'Correlation (per 0.01)',
};

export const factorRows = (answer: Answer): Rows =>
  ofBook(answer, ['Factor', 'Of', 'Node'], [inCurrency('Sensitivity', answer.currency)], ({ byFactor = [] }) =>
    byFactor.map(({ kind, name, time = '', value }) => [[FACTOR_NAMES[kind], name, String(time)], [value / 100]]),
  );
