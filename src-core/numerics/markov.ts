// Between the generator of a Markov chain and its transition matrix over one step.
import { dot, matrixOf, transpose, type Matrix } from './matrix.ts';

function product(a: Matrix, b: Matrix): Matrix {
  const columns = transpose(b);
  return matrixOf(a.length, (i, j) => dot(a[i], columns[j]));
}

/** By uniformisation and squaring, which add only positive terms, so that the smallest entries stay accurate. */
export function transitionOver(generator: Matrix, step: number): Matrix {
  const size = generator.length;
  const fastest = Math.max(1e-300, ...generator.map((row, i) => -row[i]));
  const squarings = Math.max(0, Math.ceil(Math.log2(8 * fastest * step)));
  const events = (fastest * step) / 2 ** squarings;
  const hop = matrixOf(size, (i, j) => (i === j ? 1 : 0) + generator[i][j] / fastest);
  let power = matrixOf(size, (i, j) => (i === j ? 1 : 0));
  for (let degree = 8; degree > 0; degree--) {
    const next = product(hop, power);
    power = matrixOf(size, (i, j) => (i === j ? 1 : 0) + (events / degree) * next[i][j]);
  }
  power = power.map((row) => {
    const total = row.reduce((sum, entry) => sum + entry);
    return row.map((entry) => entry / total);
  });
  for (let k = 0; k < squarings; k++) power = product(power, power);
  return power;
}

/** The power series of the logarithm; its first term alone where the series does not converge. */
function logarithm(transition: Matrix): Matrix {
  const size = transition.length;
  const change = matrixOf(size, (i, j) => transition[i][j] - (i === j ? 1 : 0));
  let [sum, power] = [change, change];
  for (let k = 2; k < 2000; k++) {
    power = product(power, change);
    sum = matrixOf(size, (i, j) => sum[i][j] + ((k % 2 ? 1 : -1) * power[i][j]) / k);
    if (Math.max(...power.flat().map(Math.abs)) < 1e-15) return sum;
  }
  return change;
}

/**
 * A valid generator for a transition matrix. Many have none that is exact: negative rates in the logarithm are then
 * set to zero, and the row's other entries make up for it in proportion to their sizes (Israel, Rosenthal and Wei, 2001).
 */
export function generatorFor(transition: Matrix, step: number): Matrix {
  return logarithm(transition).map((row, i) => {
    const others = row.filter((_, j) => j !== i);
    const deficit = others.reduce((sum, rate) => sum + Math.max(0, -rate), 0);
    const total = others.reduce((sum, rate) => sum + Math.max(0, rate), Math.abs(row[i]));
    const rates = row.map((rate, j) => (j === i || rate <= 0 ? 0 : (rate * (1 - deficit / total)) / step));
    rates[i] = 0 - rates.reduce((sum, rate) => sum + rate);
    return rates;
  });
}
