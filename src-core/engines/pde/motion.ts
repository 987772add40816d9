// How a mesh moves when there are dividends. A free mesh drops with each one, so that its centre stays with the price. A
// mesh with a node on a level stays there; under the escrowed model that is the level less the escrow, which moves.
import { SAME_MOMENT } from '../../dates/days.ts';
import type { Drop, Problem } from '../../domain/problem.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { pinnedNodes, type Mesh, type Pins } from './mesh.ts';

/** However large a dividend, a mesh keeps this share of its level. */
const LEAST_KEPT = 0.2;

/** The prices of one asset that must stay on nodes: a barrier's levels, a note's knock-in, and an American digital's strike. */
export function heldLevels({ barrier, note, exercise, payoff }: Problem): Pins {
  if (note) return { lower: note.isWatchedAlways ? note.knockIn : undefined };
  const corner = exercise === 'american' && payoff.kind === 'digital' ? payoff.strikes[0] : undefined;
  return { lower: barrier?.lower, upper: barrier?.upper, corner };
}

/** One of them, if there are any. With an escrow there is no other. */
export function heldLevel(problem: Problem): number | undefined {
  const { lower, upper, corner } = heldLevels(problem);
  return lower ?? upper ?? corner;
}

/** A drop, with the level of a free mesh's centre just before it, and the share of that which is left after it. */
type Followed = Drop & { before: number; kept: number };

function followedDrops({ drops, spots }: Problem, drift: number[]): Followed[] {
  const origin = [...spots];
  return drops.map((drop) => {
    const { time, asset, proportion, amount } = drop;
    const before = origin[asset] * Math.exp(drift[asset] * time);
    const kept = (1 - proportion) * Math.max(LEAST_KEPT, 1 - amount / before);
    origin[asset] *= kept;
    return { ...drop, before, kept };
  });
}

/** A free mesh's origin, once the dividends up to that time have been paid. */
export function originAfter(problem: Problem, drift: number[], time: number): number[] {
  const origin = [...problem.spots];
  for (const drop of followedDrops(problem, drift))
    if (drop.time <= time + SAME_MOMENT) origin[drop.asset] *= drop.kept;
  return origin;
}

/** The mesh from just after `start` until just before `end`, with no dividend between them. */
export function meshDuring(mesh: Mesh, problem: Problem, start: number, end: number): Mesh {
  const { drops, escrow } = problem;
  if (!mesh.pins) return drops.length > 0 ? { ...mesh, origin: originAfter(problem, mesh.drift, start) } : mesh;
  const level = heldLevel(problem);
  if (!escrow || level === undefined) return mesh;
  const [first, last] = [escrow(start), escrow(end, end > start)].map(([amount]) => level - amount);
  const drift = end > start ? Math.log(last / first) / (end - start) : 0;
  return { ...mesh, drift: [drift], origin: [first * Math.exp(-drift * start - mesh.axes[0][pinnedNodes(mesh)[0]])] };
}

/** The least and the most that the escrow of the first asset is. */
export function escrowRange({ escrow, drops, periods }: Problem): [least: number, most: number] {
  const times = [0, ...drops.map(({ time }) => time), ...periods().map(({ end }) => end)];
  const amounts = times.flatMap((time) => (escrow ? [escrow(time)[0], escrow(time, true)[0]] : [0]));
  return [Math.min(...amounts), Math.max(...amounts)];
}

export interface Room {
  /** In log price, beyond the reach that there would be without dividends. */
  below: number;
  above: number;
  /** Of the mesh's level. A price that a dividend takes lower is held here, which costs no more than a tail does. */
  floor: number;
}

/** For one asset whose log price reaches `down` and `up` from the mesh's centre, as far as `tailProbability`. */
export function roomForDividends(
  problem: Problem,
  asset: number,
  drift: number[],
  isPinned: boolean,
  [down, up]: number[],
  tailProbability: number,
): Room {
  const drops = followedDrops(problem, drift).filter((drop) => drop.asset === asset);
  const paid = drops.reduce((sum, { amount, before }) => sum + amount / before, 0);
  // The reach is about this many deviations, which gives a generous chance that the dividends take all of the price.
  const deviations = Math.sqrt(-2 * Math.log(tailProbability));
  const wipedOut = Math.min(1, 10 * normalCdf(1 + (deviations * Math.log(paid)) / down));
  const floor = Math.min(0.03, tailProbability / wipedOut, Math.exp(-down));
  let [low, high, centre] = [Math.exp(-down), Math.exp(up), 1];
  for (const { proportion, amount, before, kept } of drops) {
    const after = (share: number): number => (share * (1 - proportion) - amount / before) / kept;
    [low, high, centre] = [Math.max(floor, after(low)), Math.max(high, after(high)), centre * kept];
  }
  const room = { below: Math.max(0, -Math.log(low) - down), above: Math.log(high) - up, floor };
  if (!isPinned) return room;
  const [level, [least, most]] = [heldLevel(problem), escrowRange(problem)];
  const moved = level === undefined ? 0 : Math.log((level - least) / (level - most));
  return { below: room.below - Math.log(centre) + moved, above: room.above + moved, floor: floor * centre };
}
