// Each state's equation as bands along the two axes, and as products of bands for the mixed derivative.
import { logDrifts, type Chain } from '../../domain/dynamics.ts';
import { mapCovariance, times } from '../../numerics/matrix.ts';
import { rowWidth, type Mesh } from './mesh.ts';
import { assembleBand, centralDifferences, makeMonotone, oneSidedDifferences, type Band } from './stencil.ts';

export interface BandOptions {
  crossStencil: 7 | 9;
  /** Leung's thesis, chapter 4: upwind wherever central differences would give a neighbour a negative weight. */
  isMonotone?: boolean;
  /**
   * For Kim, Jeong and Shin's splitting: each axis has half of the discounting and of the switching away. On a grid with
   * bounds, the first and mixed derivatives are their forward differences.
   */
  isSplit?: boolean;
  /** Nodes of the first axis, at or beyond a barrier, whose values never change. */
  deadNodes?: number[];
}

export interface StateBands {
  bands: Band[];
  cross: { bands: Band[]; scale: number }[];
  isDriftDominated: boolean;
}

/** Whether the drift, as the mesh sees it, carries a price many deviations within its life. */
export function outrunsDiffusion(drift: number, variance: number, maturity: number): boolean {
  return drift * drift * maturity > 10 * variance + 1e-10;
}

export function stateBands(
  mesh: Mesh,
  chain: Chain,
  { crossStencil, isMonotone, isSplit, deadNodes = [] }: BandOptions,
): StateBands[] {
  const pitches = [rowWidth(mesh), mesh.axes[1].length];
  const central = pitches.map((pitch, axis) => centralDifferences(mesh, axis, pitch));
  const oneSided = (axis: number, side: number): Band => oneSidedDifferences(mesh, axis, pitches[axis], side);
  const isForward = isSplit && mesh.coordinates !== 'fitted';
  const spacings = mesh.axes.map((nodes) => (nodes.length > 1 ? nodes[1] - nodes[0] : 1));

  const crossTerms = (covariance: number): StateBands['cross'] => {
    if (isForward) return [{ bands: [oneSided(0, 1), oneSided(1, 1)], scale: covariance }];
    if (crossStencil === 9) return [{ bands: central.map(({ first }) => first), scale: covariance }];
    return [1, -1].map((side) => ({
      bands: [oneSided(0, side), oneSided(1, side * Math.sign(covariance))],
      scale: covariance / 2,
    }));
  };

  return chain.states.map((state, k) => {
    const [[alongVariance, covariance = 0], [, acrossVariance] = [0, 0]] = mapCovariance(
      mesh.inverseBasis,
      state.covariance,
    );
    const [alongDrift, acrossDrift = 0] = times(
      mesh.inverseBasis,
      logDrifts(chain, k).map((drift, i) => drift - mesh.drift[i]),
    );
    const [variances, drifts] = [
      [alongVariance, acrossVariance],
      [alongDrift, acrossDrift],
    ];

    const bands = central.map((differences, axis) => {
      const [diffusion, drift, spacing] = [variances[axis] / 2, drifts[axis], spacings[axis]];
      const decay = isSplit ? (state.rate - chain.generator[k][k]) / 2 : axis === 0 ? state.rate : 0;
      if (isForward) {
        // In price coordinates the second difference already holds a central first one, which must come out again.
        const held = mesh.coordinates === 'price' ? diffusion : 0;
        const forward = oneSided(axis, 1);
        return assembleBand(differences, diffusion, -held, decay).map(
          (weight, i) => weight + (drift + held) * forward[i],
        );
      }
      // The 7-point stencil takes this much diffusion from the axis. Upwinding adds |drift| spacing / 2.
      const taken = (Math.abs(covariance) * spacing) / (2 * spacings[1 - axis]);
      const upwinding = (Math.abs(drift) * spacing) / 2;
      const added = isMonotone && diffusion - taken < upwinding ? upwinding : 0;
      const band = assembleBand(differences, diffusion + added, drift, decay);
      // A still mesh can meet drift with too little diffusion, and a corner would then send ripples upstream. With one
      // asset, what is added against that keeps the forward.
      if (axis === 0 && mesh.pins) makeMonotone(band, differences, Number(mesh.origin.length === 1));
      return band;
    });
    for (const node of deadNodes) for (let side = 0; side < 3; side++) bands[0][side * pitches[0] + node] = 0;
    return {
      bands,
      cross: Math.abs(covariance) > 1e-15 * (alongVariance + acrossVariance) ? crossTerms(covariance) : [],
      isDriftDominated: drifts.every((drift, axis) => outrunsDiffusion(drift, variances[axis], mesh.maturity)),
    };
  });
}
