// The charts of a market's curves and forwards.
import { DAYS_A_YEAR } from '../../../src-core/dates/days.ts';
import type { Market } from '../../../src-core/market/market.ts';
import type { LinesFigure, Series } from '../../charts/figure.ts';

const WEEK = 7;

/** Weekly for so many years, and on each of these days besides. */
function pointsOf(market: Market, years: number, days: number[], valueAt: (time: number) => number): Series['points'] {
  const weekly = Array.from({ length: Math.ceil((years * DAYS_A_YEAR) / WEEK) + 1 }, (_, k) => Math.max(1, k * WEEK));
  return [...new Set([...weekly, ...days])]
    .sort((a, b) => a - b)
    .map((day) => [Date.parse(market.dateAt(day / DAYS_A_YEAR)), valueAt(day / DAYS_A_YEAR)]);
}

export function curvesFigure(market: Market): LinesFigure {
  const nodes = market.currencies.flatMap(({ rate }) => rate.ends.filter(Number.isFinite));
  const series = market.currencies.map(({ name }, currency) => ({
    name: name || 'Rate',
    colour: currency,
    points: pointsOf(market, Math.max(5, ...nodes), [], (time) =>
      Number(((-100 * Math.log(market.discount(currency, time))) / time).toFixed(9)),
    ),
  }));
  return { kind: 'lines', xLabel: 'Date', yLabel: 'Zero rate (%)', isDated: true, series };
}

export function forwardFigure(market: Market, place: number): LinesFigure {
  const { name, currency, dividends } = market.underlyings[place];
  const exDays = dividends.map(({ time }) => Math.ceil(time * DAYS_A_YEAR - 1e-6));
  const years = Math.max(2, (dividends.at(-1)?.time ?? 0) + 0.25);
  const points = pointsOf(market, years, [0, ...exDays.flatMap((day) => [day - 1, day])], (time) =>
    market.forward(place, time),
  );
  const unit = market.currencies[currency].name;
  return {
    kind: 'lines',
    xLabel: 'Date',
    yLabel: unit ? `Forward (${unit})` : 'Forward',
    isDated: true,
    series: [{ name, colour: currency, points }],
  };
}
