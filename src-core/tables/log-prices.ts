// Logarithms of prices, which would pass for prices with a fraction of the vol.
import { wordsOf } from './cells.ts';
import { unreadable } from './faults.ts';
import type { Located } from './notices.ts';
import type { Point } from './series-names.ts';
import { countOf, median, steps } from './statistics.ts';

/** Not Bloomberg's "VOD LN Equity", nor LOG alone, which is a ticker. */
const LOG_NAME =
  /^(?:natural )?(?:log|ln)(?:10)? (?!(?:[a-z]{2} )?equity)|^(?:log|ln)(?:10)?(?:p|px|price|close)$| log(?:10)?$| (?:log|ln)(?:10)? (?:price|close|level)|(?:price|close|level) ln$/;
/** The logarithm of any price is smaller. */
const LARGEST_LOG = 25;
/** Unnamed logarithms are suspected between these levels, with a typical daily change between these sizes. */
const SUSPECT = { level: [2, 12], change: [0.003, 0.04], share: 0.004, points: 20 };

/** Computed, not quoted: long decimals that move too little for a price, and as much as a price's logarithm does. */
function looksLikeLogs(points: Point[]): boolean {
  const values = points.map(({ value }) => value);
  const [level, change] = [median(values), median(steps(values).map(Math.abs))];
  const isWithin = (value: number, [least, most]: number[]): boolean => value > least && value < most;
  if (values.length < SUSPECT.points || !isWithin(level, SUSPECT.level) || !isWithin(change, SUSPECT.change))
    return false;
  return (
    change < SUSPECT.share * level && countOf(values, (value) => /\.\d{5}/.test(String(value))) > values.length / 2
  );
}

/** The user's word holds, and then the column's name. Without either, a suspicion is only said. */
export function fromLogs(
  { place, points }: Located,
  name: string,
  areLogs?: boolean,
): { points: Point[]; warnings: string[] } {
  const tooLarge = points.find(({ value }) => Math.abs(value) > LARGEST_LOG);
  if (areLogs && tooLarge)
    throw unreadable(`${place}, row ${tooLarge.row}:`, `${tooLarge.value} cannot be a log price`, 'areLogPrices');
  const words = wordsOf(name);
  if (areLogs ?? (LOG_NAME.test(words) && !tooLarge)) {
    const base = /log ?10\b/.test(words) ? 10 : Math.E;
    return {
      points: points.map((point) => ({ ...point, value: base ** point.value })),
      warnings: [`${place} was read as log prices, to base ${base === 10 ? 10 : 'e'}, and turned into prices.`],
    };
  }
  const isSuspect = areLogs === undefined && looksLikeLogs(points);
  const warning = `${place} was read as prices, but moves as log prices do. If it holds those, say so.`;
  return { points, warnings: isSuspect ? [warning] : [] };
}
