/** exp(-x) I(order, x) / (x / 2)^order, for the modified Bessel function of order 0 or 1 and x of 0 or more. */
export function scaledBessel(order: 0 | 1, x: number): number {
  let sum = 1;
  if (x < 20) {
    for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
      term *= (x * x) / (4 * k * (k + order));
      sum += term;
    }
    return Math.exp(-x) * sum;
  }
  for (let k = 1, term = 1; Math.abs(term) > 1e-17 && k < 40; k++) {
    term *= ((2 * k - 1) ** 2 - 4 * order) / (8 * k * x);
    sum += term;
  }
  return sum / Math.sqrt(2 * Math.PI * x) / (order ? x / 2 : 1);
}
