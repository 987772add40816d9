// The exponential of a small complex matrix, by scaling, a Taylor series and squaring.

/** Row-major, or a vector. */
export interface Complex {
  real: Float64Array;
  imaginary: Float64Array;
}

export function complexZeros(length: number): Complex {
  return { real: new Float64Array(length), imaginary: new Float64Array(length) };
}

/** Good to rounding. A lower degree trades digits for speed. */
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

function squaringsFor(matrix: Complex, size: number): number {
  let norm = 0;
  for (let i = 0; i < size; i++) {
    let row = 0;
    for (let at = i * size; at < (i + 1) * size; at++)
      row += Math.abs(matrix.real[at]) + Math.abs(matrix.imaginary[at]);
    norm = Math.max(norm, row);
  }
  return Math.max(0, Math.ceil(Math.log2(2 * norm)));
}

function copy(target: Complex, source: Complex): void {
  for (let at = 0; at < source.real.length; at++) {
    target.real[at] = source.real[at];
    target.imaginary[at] = source.imaginary[at];
  }
}

function setIdentity(target: Complex, size: number): void {
  for (let at = 0; at < size * size; at++) {
    target.real[at] = at % (size + 1) === 0 ? 1 : 0;
    target.imaginary[at] = 0;
  }
}

/**
 * Makes a function that gives the row sums of exp(matrix), with the columns weighted by a vector if one is given. It
 * reuses its buffers: each result replaces the last.
 */
export function exponentialRowSums(
  size: number,
  lastDegree = TAYLOR_DEGREE,
): (matrix: Complex, weights?: Complex) => Complex {
  let [power, spare] = [complexZeros(size * size), complexZeros(size * size)];
  const sums = complexZeros(size);
  const swap = (): void => {
    const held = power;
    power = spare;
    spare = held;
  };
  return (matrix, weights) => {
    const squarings = squaringsFor(matrix, size);
    const scale = 2 ** -squarings;
    setIdentity(power, size);
    for (let degree = lastDegree; degree > 0; degree--) {
      multiply(spare, matrix, power, size, scale / degree, 1);
      swap();
    }
    for (let k = 0; k < squarings; k++) {
      multiply(spare, power, power, size, 1, 0);
      swap();
    }
    for (let i = 0; i < size; i++) {
      sums.real[i] = sums.imaginary[i] = 0;
      for (let j = 0, at = i * size; j < size; j++, at++) {
        const real = weights ? weights.real[j] : 1;
        const imaginary = weights ? weights.imaginary[j] : 0;
        sums.real[i] += power.real[at] * real - power.imaginary[at] * imaginary;
        sums.imaginary[i] += power.imaginary[at] * real + power.real[at] * imaginary;
      }
    }
    return sums;
  };
}

/**
 * Makes a function that gives the derivatives of one row's sum of exp(matrix): that in entry (i, j) is at (j, i). They
 * are all in a single directional derivative, along ones in that row's column. Each result replaces the last.
 */
export function rowSumGradient(size: number, row: number, lastDegree: number): (matrix: Complex) => Complex {
  const [power, slope, first, second] = [0, 1, 2, 3].map(() => complexZeros(size * size));
  return (matrix) => {
    const squarings = squaringsFor(matrix, size);
    setIdentity(power, size);
    slope.real.fill(0);
    slope.imaginary.fill(0);
    for (let degree = lastDegree; degree > 0; degree--) {
      const scale = 2 ** -squarings / degree;
      multiply(first, matrix, slope, size, scale, 0);
      multiply(second, matrix, power, size, scale, 1);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          slope.real[i * size + j] = first.real[i * size + j] + scale * power.real[row * size + j];
          slope.imaginary[i * size + j] = first.imaginary[i * size + j] + scale * power.imaginary[row * size + j];
        }
      }
      copy(power, second);
    }
    for (let k = 0; k < squarings; k++) {
      multiply(first, power, slope, size, 1, 0);
      multiply(second, slope, power, size, 1, 0);
      for (let at = 0; at < size * size; at++) {
        slope.real[at] = first.real[at] + second.real[at];
        slope.imaginary[at] = first.imaginary[at] + second.imaginary[at];
      }
      multiply(first, power, power, size, 1, 0);
      copy(power, first);
    }
    return slope;
  };
}
