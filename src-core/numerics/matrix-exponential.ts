// The exponential of a small complex matrix, by scaling, a Taylor series and squaring.

/** Row-major, or a vector. */
export interface Complex {
  real: Float64Array;
  imaginary: Float64Array;
}

export function complexZeros(length: number): Complex {
  return { real: new Float64Array(length), imaginary: new Float64Array(length) };
}

const TAYLOR_DEGREE = 13;

/** target = scale a b + identity I */
function multiply(target: Complex, a: Complex, b: Complex, size: number, scale: number, identity: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let real = 0;
      let imaginary = 0;
      for (let k = 0; k < size; k++) {
        const left = i * size + k;
        const right = k * size + j;
        real += a.real[left] * b.real[right] - a.imaginary[left] * b.imaginary[right];
        imaginary += a.real[left] * b.imaginary[right] + a.imaginary[left] * b.real[right];
      }
      target.real[i * size + j] = scale * real + (i === j ? identity : 0);
      target.imaginary[i * size + j] = scale * imaginary;
    }
  }
}

/** Makes a function that gives the row sums of exp(matrix). It reuses its buffers: each result replaces the last. */
export function exponentialRowSums(size: number): (matrix: Complex) => Complex {
  let [power, spare] = [complexZeros(size * size), complexZeros(size * size)];
  const sums = complexZeros(size);
  const swap = (): void => {
    const held = power;
    power = spare;
    spare = held;
  };
  return (matrix) => {
    let norm = 0;
    for (let i = 0; i < size; i++) {
      let row = 0;
      for (let at = i * size; at < (i + 1) * size; at++)
        row += Math.abs(matrix.real[at]) + Math.abs(matrix.imaginary[at]);
      norm = Math.max(norm, row);
    }
    const squarings = Math.max(0, Math.ceil(Math.log2(2 * norm)));
    const scale = 2 ** -squarings;
    for (let at = 0; at < size * size; at++) {
      power.real[at] = at % (size + 1) === 0 ? 1 : 0;
      power.imaginary[at] = 0;
    }
    for (let degree = TAYLOR_DEGREE; degree > 0; degree--) {
      multiply(spare, matrix, power, size, scale / degree, 1);
      swap();
    }
    for (let k = 0; k < squarings; k++) {
      multiply(spare, power, power, size, 1, 0);
      swap();
    }
    for (let i = 0; i < size; i++) {
      sums.real[i] = sums.imaginary[i] = 0;
      for (let at = i * size; at < (i + 1) * size; at++) {
        sums.real[i] += power.real[at];
        sums.imaginary[i] += power.imaginary[at];
      }
    }
    return sums;
  };
}
