// The holder of an American knock-out exercises an instant before diffusing into the barrier, so the barrier's node holds
// the payoff. A jump gives no such warning, and pays only the rebate. The operator gives the node's value to every jump
// that ends beyond it, and the difference is a source term.
import type { Chain } from '../../domain/dynamics.ts';
import { planeSize, type Mesh } from './mesh.ts';

export interface Edge {
  node: number;
  /** The node's value less the rebate. */
  loss: number;
}

/** The share of a node's hat function that is below a point. */
function shareBelow(point: number, [before, node, after]: Float64Array): number {
  if (point <= node) return Math.max(0, point - before) ** 2 / ((node - before) * (after - before));
  return 1 - Math.max(0, after - point) ** 2 / ((after - node) * (after - before));
}

/** A field: the rate at which each node's value changes for it. The mesh has one row, which ends at each edge. */
export function forfeitRates(mesh: Mesh, { generator, jumps = [] }: Chain, edges: Edge[]): Float64Array {
  const [nodes, plane] = [mesh.axes[0], planeSize(mesh)];
  const rates = new Float64Array(plane * generator.length);
  jumps.forEach((row, from) =>
    row.forEach(([size], to) => {
      const edge = edges.find(({ node }) => (node === 0 ? size < 0 : size > 0));
      if (!edge || generator[from][to] <= 0) return;
      const takeOff = mesh.coordinates === 'price' ? nodes[edge.node] * Math.exp(-size) : nodes[edge.node] - size;
      for (let i = 1; i < nodes.length - 1; i++) {
        const below = shareBelow(takeOff, nodes.subarray(i - 1, i + 2));
        rates[from * plane + i] -= generator[from][to] * edge.loss * (size < 0 ? below : 1 - below);
      }
    }),
  );
  return rates;
}
