// A Jacobi correlation as a chain of states. In both versions the equation itself holds at the ends of the axis.
import type { Chain, Jacobi, JacobiProcess } from '../../domain/dynamics.ts';
import { findInterval, lagrangeWeights } from '../../numerics/lagrange.ts';
import { clamp, evenlySpaced, vectorOf, type Matrix } from '../../numerics/matrix.ts';

export interface CorrelationAxis {
  nodes: number[];
  generator: Matrix;
  /** Weights on the nodes for the value, and for the slope, at today's correlation. */
  value: number[];
  slope: number[];
  /** Weights for the value by a straight line between the two nearest nodes. They are never negative. */
  chord: number[];
}

function coefficients({ meanReversion, longRun, vol, lower, upper }: JacobiProcess, rho: number): [number, number] {
  return [meanReversion * (longRun - rho), Math.max(0, (vol * vol * (rho - lower) * (upper - rho)) / 2)];
}

function chordWeights(nodes: number[], rho: number): number[] {
  const below = findInterval(nodes, rho);
  const share = (rho - nodes[below]) / (nodes[below + 1] - nodes[below]);
  const above = share < 1e-9 ? 0 : share > 1 - 1e-9 ? 1 : share;
  return nodes.map((_, k) => (k === below ? 1 - above : k === below + 1 ? above : 0));
}

/**
 * Collocation at Chebyshev points over the range that the correlation can be expected to visit. The generator maps
 * polynomials to polynomials of the same degree, so it is exact on them, and a handful of nodes is enough.
 */
export function spectralAxis(process: JacobiProcess, maturity: number, count: number): CorrelationAxis {
  const { today, longRun, meanReversion, vol, lower, upper } = process;
  const memory = Math.min(maturity, 1 / (2 * meanReversion + vol * vol + 1e-12));
  const margin = Math.max(0.02, 1.5 * vol * (upper - lower) * Math.sqrt(memory));
  const [low, high] = [
    Math.max(lower, Math.min(today, longRun) - margin),
    Math.min(upper, Math.max(today, longRun) + margin),
  ];
  const nodes = vectorOf(count, (k) => (low + high) / 2 - ((high - low) / 2) * Math.cos((Math.PI * (k + 0.5)) / count));
  const generator = nodes.map((rho) => {
    const [drift, diffusion] = coefficients(process, rho);
    const [, slope, curvature] = lagrangeWeights(nodes, rho);
    return slope.map((weight, k) => drift * weight + diffusion * curvature[k]);
  });
  const [value, slope] = lagrangeWeights(nodes, today);
  return { nodes, generator, value, slope, chord: chordWeights(nodes, today) };
}

/** Leung, Christara and Dang, appendix B: central differences, upwind wherever those would not be monotone. */
export function upwindAxis(process: JacobiProcess, intervals: number): CorrelationAxis {
  const nodes = evenlySpaced(process.lower, process.upper, intervals + 1);
  const spacing = nodes[1] - nodes[0];
  const generator = nodes.map((rho, k) => {
    const [drift, diffusion] = coefficients(process, rho);
    const [spread, flow] = [diffusion / spacing ** 2, drift / spacing];
    const isCentral = spread >= Math.abs(flow) / 2;
    const down = spread + (isCentral ? -flow / 2 : Math.max(0, -flow));
    const up = spread + (isCentral ? flow / 2 : Math.max(0, flow));
    return nodes.map((_, l) => (l === k - 1 ? down : l === k + 1 ? up : l === k ? -down - up : 0));
  });
  const nearest = Math.round((process.today - process.lower) / spacing);
  const isOnNode = Math.abs(nodes[nearest] - process.today) < 1e-9;
  const count = Math.min(nodes.length, isOnNode ? 3 : 4);
  const start = clamp((isOnNode ? nearest : findInterval(nodes, process.today)) - 1, 0, nodes.length - count);
  const [value, slope] = lagrangeWeights(nodes.slice(start, start + count), process.today).map((weights) =>
    nodes.map((_, k) => weights[k - start] ?? 0),
  );
  return { nodes, generator, value, slope, chord: chordWeights(nodes, process.today) };
}

export function chainOnAxis({ stateAt }: Jacobi, { nodes, generator }: CorrelationAxis): Chain {
  return { kind: 'chain', states: nodes.map(stateAt), generator };
}
