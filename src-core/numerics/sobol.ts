// The direction numbers of Sobol points. The first are those of S. Joe and F. Y. Kuo (2008). Later dimensions take the
// primitive polynomials of degree 8 and up in turn, with arbitrary initial numbers, as Jaeckel (2002) does.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { vectorOf } from './matrix.ts';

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

/** Whether x has the longest order that it can have, modulo a polynomial over the two-element field. */
function isPrimitive(polynomial: number, degree: number): boolean {
  const product = (a: number, b: number): number => {
    let sum = 0;
    for (let bit = degree - 1; bit >= 0; bit--) {
      sum = (sum << 1) ^ (sum >> (degree - 1) ? polynomial : 0) ^ ((b >> bit) & 1 ? a : 0);
    }
    return sum;
  };
  const power = (exponent: number): number => {
    if (exponent === 0) return 1;
    const half = power(exponent >> 1);
    return product(product(half, half), exponent & 1 ? 2 : 1);
  };
  const order = 2 ** degree - 1;
  if (power(order) !== 1) return false;
  for (let factor = 3; factor * factor <= order; factor += 2)
    if (order % factor === 0 && (power(order / factor) === 1 || power(factor) === 1)) return false;
  return true;
}

let lastPolynomial = 255;

function nextPolynomial(): number[] {
  const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);
  do lastPolynomial += 2;
  while (!isPrimitive(lastPolynomial, degreeOf(lastPolynomial)));
  const degree = degreeOf(lastPolynomial);
  const random = xoroshiro128plus(Math.imul(lastPolynomial, 0x9e3779b9));
  random.jump();
  return [(lastPolynomial >> 1) % 2 ** (degree - 1), ...vectorOf(degree, (bit) => (random.next() >>> (31 - bit)) | 1)];
}

function nextDirections(dimension: number): Int32Array {
  if (dimension === 0) return new Int32Array(32).map((_, bit) => 1 << bit);
  const [coefficients, ...initial] = POLYNOMIALS[dimension - 1] ?? nextPolynomial();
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

/** With their bits reversed. A point is the exclusive or of those that the bits of its index pick. */
export function directionNumbers(dimension: number): Int32Array {
  while (directions.length <= dimension) directions.push(nextDirections(directions.length));
  return directions[dimension];
}
