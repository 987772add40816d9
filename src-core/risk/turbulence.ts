// How turbulent a market is, from a run of its returns alone. Two hidden regimes, calm and turbulent, are fitted to the size
// of each period's moves by the method of Baum and Welch, and Hamilton's filter then gives their chances from day to day.
import { sumOf } from './totals.ts';

const ROUNDS = 25;
/** The fit starts from these, and counts them as so many periods' evidence: a quiet year says little of a turbulent regime. */
const PRIOR = { variances: [0.6, 2.5], leaving: [0.02, 0.06], ofVariance: 4, ofLeaving: 30 };

export interface Turbulence {
  /** Before each period, and then after the last: the chance that the next is turbulent, given only the returns so far. */
  chances: number[];
  /** The mean variance over so many periods, from that chance. That of all the returns is about 1. */
  varianceAhead(chance: number, periods: number): number;
}

/** Each period's mean square over the series, in units of each series' own. */
function sizesOf(returns: number[][]): number[] {
  const count = returns[0].length;
  const moving = returns
    .map((series) => ({ series, variance: sumOf(series, (move) => move * move) / count }))
    .filter(({ variance }) => variance > 0);
  return returns[0].map((_, t) => sumOf(moving, ({ series, variance }) => series[t] ** 2 / variance / moving.length));
}

/** `returns` are [series][period]. */
export function turbulenceOf(returns: number[][]): Turbulence {
  const sizes = sizesOf(returns);
  let [calm, rough] = PRIOR.variances;
  let [rising, falling] = PRIOR.leaving;
  const [before, after] = [[...sizes, 0], [...sizes]];
  for (let round = 0; ; round++) {
    const [ratio, gap] = [Math.sqrt(rough / calm), (1 / rough - 1 / calm) / 2];
    before[0] = rising / (rising + falling);
    for (let t = 0; t < sizes.length; t++) {
      after[t] = before[t] / (before[t] + (1 - before[t]) * ratio * Math.exp(Math.min(50, gap * sizes[t])));
      before[t + 1] = after[t] * (1 - falling) + (1 - after[t]) * rising;
    }
    if (round === ROUNDS) break;

    // Kim's smoother, from the last period back.
    let [turbulent, squares, rises, falls] = [0, 0, 0, 0];
    for (let t = sizes.length - 1, later = before[t + 1]; t >= 0; t--) {
      const fall = (after[t] * falling * (1 - later)) / (1 - before[t + 1]);
      const stay = (after[t] * (1 - falling) * later) / before[t + 1];
      rises += later - stay;
      falls += fall;
      later = stay + fall;
      turbulent += later;
      squares += later * sizes[t];
    }
    const { variances, leaving, ofVariance, ofLeaving } = PRIOR;
    const [quiet, rest] = [sizes.length - turbulent, sumOf(sizes, (size) => size) - squares];
    calm = (rest + ofVariance * variances[0]) / (quiet + ofVariance);
    rough = (squares + ofVariance * variances[1]) / (turbulent + ofVariance);
    rising = (rises + ofLeaving * leaving[0]) / (quiet + ofLeaving);
    falling = (falls + ofLeaving * leaving[1]) / (turbulent + ofLeaving);
  }
  const [settled, speed] = [rising / (rising + falling), rising + falling];
  return {
    chances: before,
    varianceAhead(chance, periods) {
      const mean = settled + ((chance - settled) * (1 - (1 - speed) ** periods)) / (periods * speed);
      return calm + mean * (rough - calm);
    },
  };
}

/**
 * For the run of so many periods from each period on: the deviation that is expected now, over the one that was expected
 * then. A P&L times that is the P&L as it would be in today's regime.
 */
export function scalesToToday(returns: number[][], periods = 1): { scales: number[]; chance: number } {
  const { chances, varianceAhead } = turbulenceOf(returns);
  const chance = chances[chances.length - 1];
  const now = varianceAhead(chance, periods);
  return { scales: chances.map((then) => Math.sqrt(now / varianceAhead(then, periods))), chance };
}
