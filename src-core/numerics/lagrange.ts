/** Weights on the nodes that give the interpolating polynomial's value, slope and curvature at a point. */
export type LagrangeWeights = [value: number[], slope: number[], curvature: number[]];

export function lagrangeWeights(nodes: ArrayLike<number>, x: number): LagrangeWeights {
  const weights: LagrangeWeights = [[], [], []];
  for (let i = 0; i < nodes.length; i++) {
    let [value, slope, curvature] = [1, 0, 0];
    for (let j = 0; j < nodes.length; j++) {
      if (j === i) continue;
      const scale = 1 / (nodes[i] - nodes[j]);
      const factor = (x - nodes[j]) * scale;
      curvature = curvature * factor + 2 * slope * scale;
      slope = slope * factor + value * scale;
      value *= factor;
    }
    weights[0].push(value);
    weights[1].push(slope);
    weights[2].push(curvature);
  }
  return weights;
}

/** The index of the interval of rising `nodes` that holds x; the first or last one for a point outside. */
export function findInterval(nodes: ArrayLike<number>, x: number): number {
  let [low, high] = [0, nodes.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
