// Sobol points with Owen scrambling. The direction numbers are the first of S. Joe and F. Y. Kuo (2008), and the
// scrambling is the hash of B. Burley (2020).

/** For each dimension after the first: the inner coefficients of its primitive polynomial, then its initial numbers. */
// prettier-ignore
const POLYNOMIALS = [
  [0, 1], [1, 1, 3], [1, 1, 3, 1], [2, 1, 1, 1], [1, 1, 1, 3, 3], [4, 1, 3, 5, 13], [2, 1, 1, 5, 5, 17],
  [4, 1, 1, 5, 5, 5], [7, 1, 1, 7, 11, 19], [11, 1, 1, 5, 1, 1], [13, 1, 1, 1, 3, 11], [14, 1, 3, 5, 5, 31],
  [1, 1, 3, 3, 9, 7, 49], [13, 1, 1, 1, 15, 21, 21], [16, 1, 3, 1, 13, 27, 49], [19, 1, 1, 1, 15, 7, 5],
  [22, 1, 3, 1, 15, 13, 25], [25, 1, 1, 5, 5, 19, 61], [1, 1, 3, 7, 11, 23, 15, 103], [4, 1, 3, 7, 13, 13, 15, 69],
  [7, 1, 1, 3, 13, 7, 35, 63], [8, 1, 3, 5, 9, 1, 25, 53], [14, 1, 3, 1, 13, 9, 35, 107],
  [19, 1, 3, 1, 5, 27, 61, 31], [21, 1, 1, 5, 11, 19, 41, 61], [28, 1, 3, 5, 3, 3, 13, 69],
  [31, 1, 1, 7, 13, 1, 19, 1], [32, 1, 3, 7, 5, 13, 19, 59], [37, 1, 1, 3, 9, 25, 29, 41],
  [41, 1, 3, 5, 13, 23, 1, 55], [42, 1, 3, 7, 3, 13, 59, 17],
];

export const SOBOL_DIMENSIONS = POLYNOMIALS.length + 1;

/** With the bits reversed, which is the order that the scrambling works in. */
function directionNumbers(dimension: number): Int32Array {
  if (dimension === 0) return new Int32Array(32).map((_, bit) => 1 << bit);
  const [coefficients, ...initial] = POLYNOMIALS[dimension - 1];
  const degree = initial.length;
  const numbers = new Int32Array(32);
  for (let bit = 0; bit < 32; bit++) {
    if (bit < degree) numbers[bit] = initial[bit] << (31 - bit);
    else {
      numbers[bit] = numbers[bit - degree] ^ (numbers[bit - degree] >>> degree);
      for (let k = 1; k < degree; k++) if ((coefficients >> (degree - 1 - k)) & 1) numbers[bit] ^= numbers[bit - k];
    }
  }
  return numbers.map(reverseBits);
}

function reverseBits(value: number): number {
  let x = ((value >>> 1) & 0x55555555) | ((value & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

const directions: Int32Array[] = [];

export class ScrambledSobol {
  private readonly seeds: Int32Array;
  private readonly point = new Int32Array(SOBOL_DIMENSIONS);
  private index = 0;

  /** `randomInteger` gives 32 random bits. */
  constructor(randomInteger: () => number) {
    this.seeds = new Int32Array(2 * SOBOL_DIMENSIONS).map(() => randomInteger());
    while (directions.length < SOBOL_DIMENSIONS) directions.push(directionNumbers(directions.length));
  }

  /** A coordinate of the current point, strictly between 0 and 1. */
  coordinate(dimension: number): number {
    let x = this.point[dimension];
    x ^= Math.imul(x, 0x3d20adea);
    x = Math.imul((x + this.seeds[2 * dimension]) | 0, this.seeds[2 * dimension + 1] | 1);
    x ^= Math.imul(x, 0x05526c56);
    x ^= Math.imul(x, 0x53a22864);
    return ((reverseBits(x) >>> 0) + 0.5) / 2 ** 32;
  }

  advance(): void {
    this.index++;
    const bit = 31 - Math.clz32(this.index & -this.index);
    for (let dimension = 0; dimension < SOBOL_DIMENSIONS; dimension++)
      this.point[dimension] ^= directions[dimension][bit];
  }
}
