// Lays a problem out in the simulator's memory. `assembly/layout.ts` says what each part is.
import { extremeStates, type Chain, type Dynamics } from '../../domain/dynamics.ts';
import { RhoscopeError } from '../../domain/failure.ts';
import type { Problem } from '../../domain/problem.ts';
import { directionNumbers } from '../../numerics/sobol.ts';
import { DOUBLE, Memory, type Pointer } from '../memory.ts';
import { correlationTerms } from './correlation.ts';
import type { Design } from './design.ts';
import { BATCH, pathKernels, type Setting } from './kernels/instance.ts';
import { intervalsOf, isBridged, nodesOf, type Node } from './nodes.ts';
import { addModel, Parameters, recordSize, type ModelPlaces } from './parameters.ts';
import { addPayoff, type PayoffOptions, type PayoffProgram } from './payoffs.ts';
import { watchedAlways } from './watching.ts';

/** In doubles. */
const MOST_MEMORY = 2 ** 26;

export interface Program {
  problem: Problem;
  design: Design;
  nodes: Node[];
  parameters: number[];
  places: ModelPlaces;
  payoff: PayoffProgram;
  /** Sums that the kernels keep, each of two lanes. */
  totals: number;
}

export function programOf(given: Problem, design: Design, options: PayoffOptions = {}): Program {
  const problem = design.overshoot ? watchedAlways(given) : given;
  const [nodes, parameters] = [nodesOf(problem, design.bridges), new Parameters()];
  const places = addModel(parameters, problem, nodes, design);
  const payoff = addPayoff(parameters, problem, nodes, { ...options, overshoot: design.overshoot });
  const totals = problem.note ? 6 + 2 * problem.note.reviews.length : 3;
  return { problem, design, nodes, parameters: parameters.values, places, payoff, totals };
}

/**
 * Adjoints need a noise wherever the payoff is sharp. Where the prices themselves are needed too, as for a cash dividend,
 * they take one all the same, and the mean prices stand in for those: the dividend is then off by a small share of itself.
 */
function borrowedAt({ nodes, problem }: Program, step: number, isRecording: boolean): number {
  const { isSharp, needsPrices } = nodes[step];
  const isLast = step === nodes.length - 1;
  if (!isSharp || (needsPrices && !isRecording)) return 0;
  if (needsPrices) return isLast ? (isBridged(problem) ? 1 / 12 : 1 / 32) : 0.5;
  if (!isLast) return nodes[step + 1].isSharp ? 0.5 : 0.9;
  // With one asset and one step, half of the variance is drawn, so that it stays a check on the closed forms.
  return problem.spots.length === 1 && step === 0 ? 1 : 1e4;
}

function switchingOf({ generator }: Chain): number[] {
  return generator.flatMap((row, from) => {
    const last = row.findLastIndex((rate) => rate > 0);
    let sum = 0;
    return [-row[from], ...row.map((rate, to) => (to >= last ? 1 : (sum += Math.max(0, rate) / -row[from])))];
  });
}

function writeStates(memory: Memory, dynamics: Dynamics): Partial<Record<Setting, number>> {
  if (dynamics.kind === 'chain')
    return {
      switching: memory.store(switchingOf(dynamics)),
      jumps: dynamics.jumps ? memory.store(dynamics.jumps.flat(2)) : 0,
    };
  const { today, longRun, lower, upper } = dynamics;
  return {
    switching: 0,
    correlations: memory.store([today, longRun].map((rho) => (2 * rho - lower - upper) / (upper - lower))),
  };
}

function writeDraws(
  memory: Memory,
  { rows, rotations }: Design,
  firstStateRow: number,
): Partial<Record<Setting, number>> {
  const shockRows = memory.allocate(rows.length * BATCH);
  const rowAt = (row: number): Pointer => shockRows + row * BATCH * DOUBLE;
  const pitch = 32 + BATCH + 4;
  const table = new Int32Array(rows.length * pitch);
  rows.forEach((row, dimension) => {
    const [directions, points] = [directionNumbers(dimension), dimension * pitch + 32];
    table.set(directions, dimension * pitch);
    for (let i = 1; i < BATCH; i++)
      table[points + i] = table[points + (i & (i - 1))] ^ directions[31 - Math.clz32(i & -i)];
    table[points + BATCH] = rowAt(row);
  });
  const dimensions = memory.allocate(table.length / 2);
  memory.writeIntegers(dimensions, table);
  const turns = memory.store(rotations.flatMap(([, , cosine, sine]) => [0, cosine, sine]));
  rotations.forEach(([first, second], k) =>
    memory.writeIntegers(turns + 3 * k * DOUBLE, [rowAt(first), rowAt(second)]),
  );
  return {
    shockRows,
    stateRows: rowAt(firstStateRow),
    dimensions,
    dimensionCount: rows.length,
    rotations: turns,
    rotationCount: rotations.length,
  };
}

function writeSteps(
  memory: Memory,
  program: Program,
  addressOf: (place?: number) => Pointer,
  isRecording: boolean,
): Pointer {
  const { problem, design, nodes, places, payoff } = program;
  const { dynamics } = problem;
  const bounds: Pointer[] = [];
  let slice = memory.allocate(8 * design.cuts.reduce((sum, cuts) => sum + cuts));
  intervalsOf(problem, nodes).forEach(({ start, end, step, period }, i) => {
    const length = (end - start) / design.cuts[i];
    const terms = dynamics.kind === 'jacobi' ? correlationTerms(dynamics, length) : [];
    bounds[step] ??= slice;
    for (let k = design.cuts[i] - 1; k >= 0; k--, slice += 8 * DOUBLE) {
      memory.write(slice, [end - k * length, length, ...terms]);
      memory.writeIntegers(slice + 7 * DOUBLE, [
        addressOf((step < Math.max(1, design.quietSteps) ? places.firstCoefficients : places.coefficients)[period]),
      ]);
    }
  });
  bounds.push(slice);
  const steps = memory.allocate(4 * nodes.length);
  nodes.forEach(({ time }, j) => {
    const [at, drops, controls] = [steps + 4 * j * DOUBLE, places.drops[j], payoff.controls[j]];
    memory.write(at, [time, borrowedAt(program, j, isRecording)]);
    const pointers = [addressOf(drops), controls ? memory.store(controls) : 0];
    memory.writeIntegers(at + 2 * DOUBLE, [bounds[j], bounds[j + 1], ...pointers]);
  });
  return steps;
}

export interface Loaded {
  /** Views that hold until the next program is loaded. */
  totals: Float64Array;
  adjoints: Float64Array;
  /** For more room. The views do not outlive an allocation. */
  memory: Memory;
}

export function load(program: Program, isRecording: boolean): Loaded {
  const { problem, design, nodes, parameters, payoff } = program;
  const { geometric } = payoff;
  const kernels = pathKernels();
  const [assets, states, stepCount] = [problem.spots.length, extremeStates(problem.dynamics).length, nodes.length];
  const [record, slices] = [recordSize(assets), design.cuts.reduce((sum, cuts) => sum + cuts)];
  const mirrored = {
    tableRecords: stepCount * states * record,
    mixedRecords: 2 * stepCount * record,
    levels: 2 * stepCount * assets,
    noises: 2 * stepCount,
    logDiscounts: 2 * stepCount,
    spreads: design.bridges ? 2 * stepCount * assets : 0,
    variables: 2 * payoff.operations,
  };
  const plain = {
    tableShares: 2 * slices * states,
    mixedShares: 4 * slices * states,
    chosenRecords: stepCount,
    chosenStates: 2 * stepCount,
    lists: assets * (problem.swap ? stepCount + 2 : 2),
    scratch: states + 8 * assets,
    memos: 2 * stepCount * (assets + 2),
    tape: isRecording ? 8 * payoff.operations : 0,
    totals: 2 * program.totals,
  };
  const size = [mirrored, mirrored, plain]
    .flatMap(Object.values)
    .reduce((sum, count) => sum + count, 42 * design.rows.length);
  if (size > MOST_MEMORY)
    throw new RhoscopeError(
      'limit-exceeded',
      'contract',
      'This trade has too many dates, assets and regimes together to simulate.',
    );

  const memory = new Memory(kernels.memory, kernels.firstFree());
  const allocated = (sizes: Record<string, number>): Record<string, Pointer> =>
    Object.fromEntries(Object.entries(sizes).map(([name, count]) => [name, count && memory.allocate(count)]));
  const first = memory.store(parameters);
  const addressOf = (place?: number): Pointer => (place === undefined ? 0 : first + place * DOUBLE);
  const withAdjoints = allocated(mirrored);
  const mirror = memory.allocate((memory.allocate(0) - first) / DOUBLE) - first;
  const settings: Partial<Record<Setting, number>> = {
    ...withAdjoints,
    ...allocated(plain),
    ...writeStates(memory, problem.dynamics),
    ...writeDraws(memory, design, stepCount * assets),
    assets,
    states,
    stepCount,
    mirror,
    isRecording: Number(isRecording),
    uniformCount: design.uniformCount,
    logSpots: addressOf(program.places.logSpots),
    contrasts: memory.store(design.coordinates.flat()),
    steps: writeSteps(memory, program, addressOf, isRecording),
    geometric: geometric ? memory.store([geometric.slope, geometric.constant, ...geometric.powers]) : 0,
    terms: payoff.write(memory, addressOf, isRecording),
  };
  for (const [name, value] of Object.entries(settings)) kernels[name as Setting].value = value;
  kernels.buildTable();
  return {
    totals: memory.view(settings.totals ?? 0, 2 * program.totals),
    adjoints: memory.view(first + mirror, parameters.length),
    memory,
  };
}
