/**
 * The convolution of x^degree / degree! (for x > 0, and zero below) with centred boxes of the given widths. One box is
 * the thesis's first-order smoothing operator, and two of equal width its second-order one.
 */
export function boxSmoothed(x: number, degree: number, [width, ...others]: number[]): number {
  if (width !== undefined)
    return (boxSmoothed(x + width / 2, degree + 1, others) - boxSmoothed(x - width / 2, degree + 1, others)) / width;
  let value = x > 0 ? 1 : 0;
  for (let k = 1; k <= degree; k++) value *= x / k;
  return value;
}
