// Invented closes for the example desk.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { scheduleOf, WEEKENDS } from '../dates/calendars.ts';
import { fromIsoDate, isoDate } from '../dates/days.ts';
import { normalQuantile } from '../numerics/normal.ts';

const DAILY_VOL = 0.012;
const CORRELATION = 0.45;

/** For each series, a close on every weekday before the last date: a Brownian bridge through its prices on the dates. */
export function simulatedFixings(dates: string[], series: number[][]): Record<string, number>[] {
  const random = xoroshiro128plus(7);
  random.jump();
  const normal = (): number => normalQuantile(((random.next() >>> 0) + 0.5) / 2 ** 32);
  const fixings = series.map((): Record<string, number> => ({}));
  dates.slice(1).forEach((end, k) => {
    const days = scheduleOf(fromIsoDate(dates[k]), fromIsoDate(end) - 1, { count: 1, unit: 'D' }, WEEKENDS);
    const common = days.map(normal);
    series.forEach((prices, i) => {
      const shocks = common.map((shock) => Math.sqrt(CORRELATION) * shock + Math.sqrt(1 - CORRELATION) * normal());
      const drift = (Math.log(prices[k + 1] / prices[k]) - DAILY_VOL * shocks.reduce((a, b) => a + b)) / days.length;
      let price = prices[k];
      days.forEach((day, j) => {
        fixings[i][isoDate(day)] = Number(price.toFixed(2));
        price *= Math.exp(drift + DAILY_VOL * shocks[j]);
      });
    });
  });
  return fixings;
}
