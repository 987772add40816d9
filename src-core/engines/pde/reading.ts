// Reads the price, delta, gamma and theta off a solution at any spots, by local polynomial interpolation. The nodes used
// never straddle a corner, and they keep out of the exercise region, where gamma jumps to zero.
import { isCrossed } from '../../domain/path-terms.ts';
import { payoffSlopes, valueIfExercised } from '../../domain/payoff.ts';
import { payoffAt, type Problem } from '../../domain/problem.ts';
import { findInterval, lagrangeWeights } from '../../numerics/lagrange.ts';
import { clamp, dot, mapCovariance, matrixOf, times, transpose } from '../../numerics/matrix.ts';
import { thetaFromEquation } from '../grid/equation.ts';
import type { PointValue } from '../grid/ladder.ts';
import { signedRoot } from './boundary.ts';
import type { CorrelationAxis } from './correlation-axis.ts';
import { locate, rowWidth, smoothSpan } from './mesh.ts';
import type { Solution } from './solve.ts';

/** The first and last node of a run along one axis. */
type Span = [number, number];
type Local = Omit<PointValue, 'theta'>;

/** The one node that a point sits on, or the two that it lies between. */
function cellAround(nodes: Float64Array, x: number): Span {
  if (nodes.length === 1) return [0, 0];
  const i = findInterval(nodes, x);
  const share = (x - nodes[i]) / (nodes[i + 1] - nodes[i]);
  return [share > 1 - 1e-9 ? i + 1 : i, share < 1e-9 ? i : i + 1];
}

/** The cell widened by `reach` nodes each way, and slid as needed to stay within the limits. */
function widen([first, last]: Span, reach: number, [low, high]: Span): Span {
  const length = Math.min(last - first + 2 * reach, high - low);
  const start = clamp(first - reach, low, high - length);
  return [start, start + length];
}

function nodesIn(width: number, [along, across]: Span[]): number[] {
  const indices: number[] = [];
  for (let row = across[0]; row <= across[1]; row++)
    for (let i = along[0]; i <= along[1]; i++) indices.push(row * width + i);
  return indices;
}

/** A run of at least five columns, at or beside the cell, in which nothing is exercised. */
function heldRun([first, last]: Span, [low, high]: Span, isHeld: (column: number) => boolean): Span | undefined {
  const seed = [first, last, first - 1, last + 1].find((column) => column >= low && column <= high && isHeld(column));
  if (seed === undefined) return undefined;
  const run: Span = [seed, seed];
  while (run[0] > Math.max(low, seed - 5) && isHeld(run[0] - 1)) run[0]--;
  while (run[1] < Math.min(high, seed + 5) && isHeld(run[1] + 1)) run[1]++;
  return run[1] - run[0] >= 4 ? run : undefined;
}

function interpolate(
  { mesh, planes }: Solution,
  state: number,
  spots: number[],
  point: number[],
  spans: Span[],
): Local {
  const [along, across] = spans.map(([first, last], axis) =>
    lagrangeWeights(mesh.axes[axis].subarray(first, last + 1), point[axis]),
  );
  const starts = across[0].map((_, k) => (spans[1][0] + k) * rowWidth(mesh) + spans[0][0]);
  const byRow = along.map((weights) => starts.map((start) => dot(weights, planes[state].subarray(start))));
  const derivative = (alongOrder: number, acrossOrder: number): number => dot(across[acrossOrder], byRow[alongOrder]);
  const slopes = spots.map((_, axis) => derivative(1 - axis, axis));
  const bends = matrixOf(spots.length, (i, j) => derivative(2 - i - j, i + j));
  if (mesh.coordinates === 'price') return { price: derivative(0, 0), delta: slopes, gamma: bends };
  const toAssets = transpose(mesh.inverseBasis);
  const [logSlopes, logBends] = [times(toAssets, slopes), mapCovariance(toAssets, bends)];
  return {
    price: derivative(0, 0),
    delta: logSlopes.map((slope, i) => slope / spots[i]),
    gamma: matrixOf(spots.length, (i, j) => (logBends[i][j] - (i === j ? logSlopes[i] : 0)) / (spots[i] * spots[j])),
  };
}

/** The signed root of the time value at a point of a plane, from the rows on either side of it. */
function rootAt(
  { mesh }: Solution,
  [x, y]: number[],
  [[column], [first, last]]: Span[],
  isExercised: (at: number) => boolean,
  timeValue: (at: number) => number,
): number | undefined {
  const [weights] = lagrangeWeights(mesh.axes[1].subarray(first, last + 1), y);
  const roots = weights.flatMap((_, k) => {
    const start = (first + k) * rowWidth(mesh);
    return (
      signedRoot(
        mesh.axes[0],
        column,
        x,
        (i) => isExercised(start + i),
        (i) => timeValue(start + i),
      ) ?? []
    );
  });
  return roots.length === weights.length ? dot(weights, roots) : undefined;
}

function readLocal(solution: Solution, problem: Problem, state: number, spots: number[]): Local {
  const { mesh, exercise } = solution;
  const width = rowWidth(mesh);
  const [x, y = 0] = locate(mesh, spots, solution.timeLeft);
  const point = [x, y].map((value, axis) =>
    clamp(value, mesh.axes[axis][0], mesh.axes[axis][mesh.axes[axis].length - 1]),
  );
  const cell = point.map((value, axis) => cellAround(mesh.axes[axis], value));
  const limits = mesh.axes.map((nodes): Span => [0, nodes.length - 1]);
  const around = (reach: number): Span[] => cell.map((span, axis) => widen(span, reach, limits[axis]));
  limits[0] = smoothSpan(mesh, cell[0][0]);
  // The papers read their Greeks off three nodes.
  if (!exercise) return interpolate(solution, state, spots, point, around(mesh.coordinates === 'fitted' ? 3 : 1));

  const payoff = payoffAt(problem, problem.maturity - solution.timeLeft);
  const paid = valueIfExercised(payoff, spots);
  // On this side of a digital's strike nothing is exercised, and the strike is a node.
  if (payoff.kind === 'digital' && paid === 0 && mesh.pins)
    return interpolate(solution, state, spots, point, around(2));
  const isPressed = (at: number): boolean => exercise.multipliers[state][at] > 0 && exercise.floor[at] > 0;
  const ends = problem.barrier && mesh.pins ? [0, mesh.axes[0].length - 1] : [];
  /** A barrier's node is set and not solved for, so it goes with its neighbour, unless the rebate is worth more. */
  const isExercised = (at: number): boolean =>
    ends.includes(at)
      ? isPressed(at === 0 ? 1 : at - 1) && solution.planes[state][at] <= exercise.floor[at] * (1 + 1e-9)
      : isPressed(at);
  // A corner is on the nodes, so its place is in no doubt. On a slit, only that of the tip is.
  const isOnCorner = (at: number): boolean => at % width === mesh.pins?.corner;
  const hasSlit = spots.length === 2 && mesh.pins !== undefined;
  const isOnSlit = hasSlit && cell[0].every(isOnCorner);
  const near = nodesIn(width, around(1)).filter((at) =>
    payoff.kind === 'digital' ? exercise.floor[at] > 0 && !isOnCorner(at) : !hasSlit || isOnCorner(at) === isOnSlit,
  );
  const timeValue = (at: number): number => solution.planes[state][at] - exercise.floor[at];
  // Time value grows as the square of the distance from the boundary, so within half a cell it is far below a neighbour's.
  const blur = near.some(isExercised) ? Math.max(0, ...near.map(timeValue)) / 8 : 0;
  const exercised = {
    price: paid,
    delta: payoffSlopes(payoff, spots),
    gamma: matrixOf(spots.length, () => 0),
    isExercised: true,
    blur,
    floor: paid,
  };
  const root =
    blur > 0 && spots.length === 2 && !mesh.pins ? rootAt(solution, point, cell, isExercised, timeValue) : undefined;
  if (root === undefined ? nodesIn(width, cell).every(isExercised) : root <= 0) return exercised;
  const [, across] = around(2);
  const isHeld = (column: number): boolean =>
    (hasSlit && !isOnSlit && isOnCorner(column)) || !nodesIn(width, [[column, column], across]).some(isExercised);
  const free = heldRun(cell[0], limits[0], isHeld);
  if (free) limits[0] = free;
  const local = interpolate(solution, state, spots, point, around(free ? 2 : 1));
  if (hasSlit && paid > 0 && local.price <= paid) return { ...exercised, blur: Math.max(blur, paid - local.price) };
  if (blur === 0 || local.price > paid) return { ...local, blur, floor: paid };
  return root === undefined ? exercised : { ...local, price: paid + root ** 2, blur, floor: paid };
}

function readState(
  solution: Solution,
  problem: Problem,
  state: number,
  spots: number[],
  valueIn: (state: number, spots: number[]) => number,
): PointValue {
  const local = readLocal(solution, problem, state, spots);
  return {
    ...local,
    theta: local.isExercised ? 0 : thetaFromEquation(solution.chain, state, spots, local, valueIn),
  };
}

export function combinePointValues(parts: PointValue[], weights: number[]): PointValue {
  const sum = (pick: (reading: PointValue) => number): number => dot(weights, parts.map(pick));
  const [{ delta, cega }] = parts;
  return {
    price: sum(({ price }) => price),
    delta: delta.map((_, i) => sum((reading) => reading.delta[i])),
    gamma: matrixOf(delta.length, (i, j) => sum(({ gamma }) => gamma[i][j])),
    theta: sum(({ theta }) => theta),
    ...(cega !== undefined && { cega: sum((reading) => reading.cega ?? 0) }),
  };
}

/** One reading for each regime; or, given a correlation axis, one at today's correlation. */
export function readSolution(
  solution: Solution,
  problem: Problem,
  spots: number[],
  axis?: CorrelationAxis,
): PointValue[] {
  const { states, jumps } = solution.chain;
  const prices: number[] = [];
  const { barrier, maturity, escrow } = problem;
  const valueIn = (state: number, at: number[]): number => {
    if (!jumps) return (prices[state] ??= readLocal(solution, problem, state, at).price);
    const landing = at[0] + (escrow?.(maturity - solution.timeLeft)[0] ?? 0);
    if (barrier?.knock === 'out' && isCrossed(barrier, landing)) return barrier.rebate;
    return readLocal(solution, problem, state, at).price;
  };
  if (!axis) return states.map((_, state) => readState(solution, problem, state, spots, valueIn));

  const used = [...states.keys()].filter((state) => axis.value[state] !== 0 || axis.slope[state] !== 0);
  const pointValues = used.map((state) => readState(solution, problem, state, spots, valueIn));
  const blur = pointValues.reduce((sum, reading, k) => sum + Math.abs(axis.value[used[k]]) * (reading.blur ?? 0), 0);
  const [value, slope, chord] = [axis.value, axis.slope, axis.chord].map((weights) =>
    used.map((state) => weights[state]),
  );
  // The boundary crosses this axis too, and a polynomial through it rings. So only the nearest nodes say who exercises.
  const nearest = pointValues.filter((_, k) => chord[k] > 0);
  if (nearest.every(({ isExercised }) => isExercised)) return [{ ...nearest[0], cega: 0, blur }];
  const cega = dot(
    slope,
    pointValues.map(({ price }) => price),
  );
  const [smooth, { floor }] = [combinePointValues(pointValues, value), nearest[0]];
  const held = floor && smooth.price <= floor ? combinePointValues(pointValues, chord) : smooth;
  return [{ ...held, cega, blur: blur + Math.abs(held.price - smooth.price), floor }];
}
