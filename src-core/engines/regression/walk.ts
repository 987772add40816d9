// A crowd of paths in the kernels' memory, taken over a contract's legs.
import type { Problem } from '../../domain/problem.ts';
import { Memory, type Pointer } from '../memory.ts';
import { PATH, regressionKernels, SAMPLES, type Setting } from './kernels/instance.ts';
import { endOf, legsOf, type Leg } from './legs.ts';
import { rowsOf, weightCount, type Layers } from './network.ts';
import { blockSize, mapped, nodesAt, poolsOf, type Frame } from './pools.ts';
import { bandsAt } from './ridges.ts';
import { termsAt, type Shape } from './terms.ts';

/** Everything about a regression but its weights. */
export interface Plan extends Frame {
  /** For an American. */
  steps: number;
  legs: Leg[];
  shape: Shape & Layers;
}

export interface Crowd {
  /** Each has pools of its own. */
  replicates: number;
  /** For each path of a replicate, the regime that it starts in. */
  starts: number[];
  /** Blocks of moves: in each pool, and of those, how many a path is tried over. Both are powers of two. */
  blocks: number;
  tries: number;
  /** Crowds with the same seed and stream draw the same numbers. */
  seed: number;
  stream: number;
  /** For a path's number, today's prices over the plan's spots. By default they are the problem's own. */
  pricesOf?(path: number): number[];
  isCoarse?: boolean;
}

/** Rows that the kernels keep beside the prices and the pieces. */
const FACT_ROWS = 12;

/** It owns the kernels until another is made. */
export class Walk {
  readonly memory: Memory;
  readonly pathsAt: Pointer;
  /** Singles in a path. */
  readonly pitch: number;
  readonly count: number;
  private readonly problem: Problem;
  private readonly plan: Plan;
  private readonly crowd: Crowd;
  private readonly legs: Leg[];
  private readonly places: Record<'terms' | 'pieces' | 'ridges' | 'weights' | 'pool', Pointer>;

  constructor(problem: Problem, plan: Plan, crowd: Crowd) {
    const { shape, model } = plan;
    const { assets, pieceCount } = shape;
    const kernels = regressionKernels();
    const memory = new Memory(kernels.memory, kernels.firstFree());
    [this.problem, this.plan, this.crowd, this.memory] = [problem, plan, crowd, memory];
    this.legs = problem === model ? plan.legs : legsOf(problem, model, plan.steps);
    [this.pitch, this.count] = [PATH.prices + assets, crowd.replicates * crowd.starts.length];
    this.pathsAt = memory.allocateSingles(this.count * this.pitch);
    this.places = {
      terms: memory.allocateSingles(SAMPLES),
      pieces: memory.allocateSingles(pieceCount * (2 + 2 * assets)),
      ridges: memory.allocateSingles(Math.max(2, shape.regimes) * assets * assets),
      weights: memory.allocateSingles(weightCount(shape)),
      pool: memory.allocateSingles(crowd.blocks * blockSize(assets)),
    };
    const settings: Omit<Record<Setting, number>, 'ridges' | 'network'> = {
      ...shape,
      terms: this.places.terms,
      pieces: this.places.pieces,
      units: memory.allocateSingles((rowsOf(shape) + 1) * SAMPLES),
      sheet: memory.allocateSingles((assets + pieceCount + FACT_ROWS) * SAMPLES),
    };
    for (const [name, value] of Object.entries(settings)) kernels[name as Setting].value = value;
    memory.singles(settings.units, (shape.inputs + 1) * SAMPLES).fill(1);
    this.begin();
  }

  /** Valid until the next allocation. */
  get paths(): Float32Array {
    return this.memory.singles(this.pathsAt, this.count * this.pitch);
  }

  private begin(): void {
    const { problem, crowd, paths, pitch } = this;
    const { dynamics, note, spots } = problem;
    const today = spots.map((spot, i) => spot / this.plan.model.spots[i]);
    const isIn = note ? note.isKnockedIn : (problem.barrier ?? problem.discreteBarrier)?.knock !== 'in';
    for (let path = 0, at = 0; path < this.count; path++, at += pitch) {
      paths[at + PATH.key] = path;
      paths[at + PATH.state] =
        dynamics.kind === 'chain' ? crowd.starts[path % crowd.starts.length] : mapped(dynamics, dynamics.today);
      paths[at + PATH.isIn] = Number(isIn);
      paths[at + PATH.missed] = note?.missed ?? 0;
      paths[at + PATH.isAlive] = paths[at + PATH.discount] = 1;
      paths[at + PATH.dual] = note ? Infinity : -Infinity;
      paths.set(crowd.pricesOf?.(path) ?? today, at + PATH.prices);
    }
  }

  /** Sets the kernels to the date that ends this leg. */
  turnTo(index: number, weights?: Float32Array): void {
    const { problem, memory, places, legs } = this;
    const { model, legs: modelLegs } = this.plan;
    const { terms, pieces } = termsAt(problem, model, legs[index], {
      nodes: nodesAt(problem, legs[index]),
      years: model.maturity - endOf(modelLegs[index]),
      isLast: index === legs.length - 1,
    });
    memory.singles(places.terms, terms.length).set(terms);
    memory.singles(places.pieces, pieces.length).set(pieces);
    const bands = bandsAt(problem, model, legs, index);
    memory.singles(places.ridges, bands.length).set(bands);
    regressionKernels().ridges.value = bands.length > 0 ? places.ridges : 0;
    if (weights) memory.singles(places.weights, weights.length).set(weights);
    regressionKernels().network.value = weights ? places.weights : 0;
  }

  /** `weights` give the value of holding on past the leg's end. */
  cross(index: number, weights?: Float32Array): void {
    const { problem, plan, memory, places, pitch } = this;
    const { replicates, starts, blocks, tries, seed, stream, isCoarse } = this.crowd;
    const leg = this.legs[index];
    const { first, spacing, count } = nodesAt(problem, leg);
    const years = endOf(plan.legs[index]) - plan.legs[index].start;
    this.turnTo(index, weights);
    for (let node = 0; node < count; node++) {
      if (index === 0 && count > 1 && !starts.includes(node)) continue;
      const draw = poolsOf(problem, plan, { leg, state: first + node * spacing, blocks, years, isCoarse });
      for (let replicate = 0; replicate < replicates; replicate++) {
        const pool = draw(seed + 0x9e3779b9 * stream, index * replicates + replicate);
        memory.singles(places.pool, pool.length).set(pool);
        const paths = this.pathsAt + replicate * starts.length * pitch * Float32Array.BYTES_PER_ELEMENT;
        regressionKernels().advance(
          paths,
          starts.length,
          index,
          node,
          places.pool,
          blocks,
          tries,
          seed ^ (stream << 16),
        );
      }
    }
  }
}
