// How an option with early exercise evolves: its price over spot and time, and where the holder exercises, all read off
// one PDE solve. With two assets the first spot varies and the second stays at today's. It is for drawing, and has no
// error bar.
import { SAME_MOMENT } from '../dates/days.ts';
import { spotRange } from '../domain/chart-range.ts';
import { extremeStates } from '../domain/dynamics.ts';
import { RhoscopeError } from '../domain/failure.ts';
import { regimesOf } from '../domain/model.ts';
import { isCrossed } from '../domain/path-terms.ts';
import { payoffSize, payoffValue } from '../domain/payoff.ts';
import { awaitsKnockIn, pricesToday, type Problem } from '../domain/problem.ts';
import { MeshSeries, type Reader } from '../engines/pde/mesh-series.ts';
import { refusalOf } from '../engines/table.ts';
import { evenlySpaced } from '../numerics/matrix.ts';
import { isKnockedOut } from '../pricing/settled.ts';
import { modelOf, problemFor, type AnyRequest } from '../requests/request.ts';

const SPOTS = 41;
const TIMES = 40;
const BISECTIONS = 7;

export interface Moment {
  /** Years from today. */
  time: number;
  /** [regime][spot] */
  prices: number[][];
  /** For each regime, the spots at which holding and exercising change places. Absent when there is no choice to make. */
  boundaries?: number[][];
}

export interface Lifetime {
  /** As the market quotes them. */
  spots: number[];
  /** Today first. */
  moments: Moment[];
}

function momentOf(problem: Problem, read: Reader, spots: number[], time: number, mayExercise: boolean): Moment {
  const { barrier, payoff, units } = problem;
  const [today, escrow] = [pricesToday(problem), problem.escrow?.(time)];
  const margin = 1e-7 * payoffSize(payoff, today);
  const observed = (spot: number): number[] => today.with(0, spot * units[0]);
  const isDead = (spot: number): boolean => barrier !== undefined && isCrossed(barrier, spot * units[0]);
  const paid = (spot: number): number => (mayExercise && !isDead(spot) ? payoffValue(payoff, observed(spot)) : 0);
  const pricesAt = (spot: number): number[] =>
    read(observed(spot).map((price, i) => price - (escrow?.[i] ?? 0))).map(({ price }) =>
      barrier && isDead(spot) ? barrier.rebate : Math.max(price, paid(spot)),
    );
  const isExercised = (spot: number, price: number): boolean => paid(spot) > 0 && price <= paid(spot) + margin;

  const bySpot = spots.map(pricesAt);
  const prices = bySpot[0].map((_, regime) => bySpot.map((byRegime) => byRegime[regime]));
  if (!mayExercise) return { time, prices };
  const boundaries = prices.map((row, regime) =>
    spots.slice(1).flatMap((spot, i) => {
      const below = isExercised(spots[i], row[i]);
      if (below === isExercised(spot, row[i + 1])) return [];
      let [low, high] = [spots[i], spot];
      for (let k = 0; k < BISECTIONS; k++) {
        const middle = (low + high) / 2;
        if (isExercised(middle, pricesAt(middle)[regime]) === below) low = middle;
        else high = middle;
      }
      const onMesh = (low + high) / 2;
      if (problem.exercise !== 'american') return [onMesh];
      // The mesh puts the boundary on a node. The root of the time value is linear beside it, and places it more finely.
      const step =
        (below ? 1 : -1) *
        (spot - spots[i]) *
        Math.sqrt(1 - time / problem.maturity) *
        (problem.spots.length > 1 ? 1 : 0.25);
      const [near, far] = [onMesh + step, onMesh + 2 * step].map((at) => Math.sqrt(pricesAt(at)[regime] - paid(at)));
      const shift = step * (1 - near / (far - near));
      return [Math.abs(shift) < 3 * Math.abs(step) ? onMesh + shift : onMesh];
    }),
  );
  return { time, prices, boundaries };
}

export function lifetimeOf(request: AnyRequest): Lifetime {
  const problem = problemFor(request);
  const { maturity, exercise, dynamics } = problem;
  if (exercise === 'european' || maturity === 0 || isKnockedOut(problem)) {
    throw new RhoscopeError('unsupported', 'contract.exercise', 'This option has no early exercise left.');
  }
  if (awaitsKnockIn(problem))
    throw new RhoscopeError('unsupported', 'contract.barrier', 'This option cannot be exercised until it knocks in.');
  const refusal = refusalOf('pde', problem);
  if (refusal)
    throw new RhoscopeError('unsupported', 'contract', `This is drawn from a grid, which cannot price ${refusal}.`);
  const { units, drops, escrow } = problem;
  const [today, [low, high]] = [pricesToday(problem), spotRange(problem, 0)];
  const spot = today[0] / units[0];
  // An escrow is largest today or just before a dividend, and the price cannot be below it.
  const escrows = escrow ? [escrow(0), ...drops.map(({ time }) => escrow(time, true)), escrow(maturity)] : [];
  const most = today.map((_, i) => Math.max(0, ...escrows.map((amounts) => amounts[i])));
  const floor = (most[0] + 0.1 * problem.spots[0]) / units[0];
  const spots = evenlySpaced(Math.max(floor, 1.45 * low - 0.45 * spot), 1.3 * high - 0.3 * spot, SPOTS);
  // The mesh drifts with the assets, and falls with their dividends, so it must be wider by as much as it can move.
  const states = extremeStates(dynamics);
  const window = problem.spots.map((modelled, i) => {
    const drift = Math.max(...states.map(({ growth, covariance }) => Math.abs(growth[i] - covariance[i][i] / 2)));
    const [lowest, highest] = i === 0 ? [spots[0] * units[0], spots[SPOTS - 1] * units[0]] : [today[i], today[i]];
    const paidOut = drops.reduce(
      (sum, { asset, amount, proportion }) => sum + (asset === i ? amount / modelled - Math.log1p(-proportion) : 0),
      0,
    );
    const reach = Math.max(
      Math.log(modelled / Math.max(lowest - most[i], 0.1 * modelled)),
      Math.log(highest / modelled),
    );
    return reach + paidOut + drift * maturity;
  });
  const meshes = new MeshSeries(problem, {}, 1e-4, window);
  const level =
    meshes.problem.spots.length === 1
      ? 128
      : regimesOf(modelOf(request)).length > 4 || dynamics.kind === 'jacobi'
        ? 16
        : 32;

  const moments: Moment[] = [];
  let lastDrawn = 0;
  meshes.read(problem, { level, correlationNodes: 7 }, [], (read, _solution, { timeLeft, endsOnExerciseDate }) => {
    const share = Math.sqrt(timeLeft / maturity);
    const isToday = share > 1 - 1e-12;
    if (!isToday && share - lastDrawn < (endsOnExerciseDate ? 0 : 1 / TIMES)) return;
    lastDrawn = share;
    const time = isToday ? 0 : maturity - timeLeft;
    const mayExercise =
      exercise === 'american'
        ? time >= problem.exerciseFrom - SAME_MOMENT
        : endsOnExerciseDate || (isToday && problem.exerciseDates[0] === 0);
    moments.unshift(momentOf(problem, read, spots, time, mayExercise));
  });
  if (!moments.every(({ prices }) => prices.flat().every(Number.isFinite))) {
    throw new RhoscopeError('not-converged', '', 'The solve for this chart did not reach finite values.');
  }
  return { spots, moments };
}
