// A problem's payoff, as the kernels in `assembly/` read it.
import { payoffSlopes, type Payoff, type Piece } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { DOUBLE, type Memory, type Pointer } from '../memory.ts';
import type { Node } from './nodes.ts';
import type { Parameters } from './parameters.ts';

export interface PayoffProgram {
  /** Writes the terms, given the address of each place among the parameters. */
  write(memory: Memory, addressOf: (place: number) => Pointer): Pointer;
  /** At most so many variables, and notes on the tape, for one pair of paths. */
  operations: number;
  /** For each node that has any: each asset's two weights in the controls. */
  controls: (number[] | undefined)[];
}

/** A digital pays where all of these are positive. */
function piecesOf(payoff: Payoff): Piece[] {
  if (payoff.kind === 'pieces') return payoff.pieces;
  const { sign, strikes } = payoff;
  return strikes.map((strike, i) => ({
    weights: strikes.map((_, j) => (i === j ? sign : 0)),
    constant: -sign * strike,
  }));
}

function addPieces(parameters: Parameters, payoff: Payoff): PayoffProgram['write'] {
  const pieces = piecesOf(payoff);
  const constants = parameters.variables(pieces.map(({ constant }) => constant));
  return (memory, addressOf) => {
    const isDigital = payoff.kind === 'digital';
    const areConcurrent = !isDigital && pieces.every(({ constant }) => constant === pieces[0].constant);
    const weights = memory.store(pieces.flatMap((piece) => piece.weights));
    const struct = memory.store([isDigital || payoff.combine === 'min' ? -1 : 1, isDigital ? payoff.cash : 0, 0, 0]);
    memory.writeIntegers(struct + 2 * DOUBLE, [pieces.length, weights, addressOf(constants), Number(areConcurrent)]);
    return struct;
  };
}

/** The first control is what the payoff looks like far out, so that the rest is bounded. The second follows its pieces. */
function controlsOf({ payoff, spots, dynamics, maturity }: Problem): number[] {
  const { growth } = dynamics.kind === 'chain' ? dynamics.states[0] : dynamics.stateAt(dynamics.today);
  return spots.flatMap((spot, i) => {
    const far = payoffSlopes(payoff, spots.with(i, 1e100))[i];
    const near = piecesOf(payoff).reduce((sum, { weights }) => sum + weights[i], 0);
    return [far, near].map((slope) => slope * spot * Math.exp(growth[i] * maturity));
  });
}

export function addPayoff(parameters: Parameters, problem: Problem, nodes: Node[]): PayoffProgram {
  const count = problem.spots.length;
  return {
    write: addPieces(parameters, problem.payoff),
    operations: 40 + count * (count + 20),
    controls: nodes.map((_, j) => (j === nodes.length - 1 ? controlsOf(problem) : undefined)),
  };
}
