// The standard normal distribution. The distribution function uses the rational approximations of W. J. Cody (1969),
// which keep full relative accuracy in the tails; the quantile uses P. J. Acklam's, good to about 1e-9.

const ONE_OVER_ROOT_TWO_PI = 0.3989422804014327;

export function normalDensity(x: number): number {
  return ONE_OVER_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

/** P(Z > x) exp(x^2 / 2), for x above 0.67. */
function scaledTail(x: number): number {
  if (x <= 5.656854249492381) {
    // prettier-ignore
    const top = (((((((1.0765576773720192e-8 * x + 0.39894151208813466) * x + 8.883149794388377) * x + 93.50665613217785) * x
      + 597.2702763948002) * x + 2494.5375852903726) * x + 6848.190450536283) * x + 11602.65143764735) * x + 9842.714838383978;
    // prettier-ignore
    const bottom = (((((((x + 22.266688044328117) * x + 235.387901782625) * x + 1519.3775994075547) * x + 6485.558298266761) * x
      + 18615.571640885097) * x + 34900.95272114598) * x + 38912.00328609327) * x + 19685.429676859992;
    return top / bottom;
  }
  const r = 1 / (x * x);
  // prettier-ignore
  const top = ((((0.023073441764940174 * r + 0.215898534057957) * r + 0.12740116116024736) * r + 0.022235277870649807) * r
    + 0.0014216191932278934) * r + 2.9112874951168793e-5;
  // prettier-ignore
  const bottom = ((((r + 1.284260096144911) * r + 0.4682382124808651) * r + 0.06598813786892856) * r
    + 0.0037823963320275824) * r + 7.297515550839662e-5;
  return (ONE_OVER_ROOT_TWO_PI - (r * top) / bottom) / x;
}

export function normalCdf(x: number): number {
  const size = Math.abs(x);
  if (size <= 0.67448975) {
    const s = x * x;
    // prettier-ignore
    const top = (((0.06568233791820745 * s + 2.2352520354606837) * s + 161.02823106855587) * s + 1067.6894854603709) * s
      + 18154.98125334356;
    const bottom =
      (((s + 47.202581904688245) * s + 976.0985517377767) * s + 10260.932208618979) * s + 45507.78933502673;
    return 0.5 + (x * top) / bottom;
  }
  if (x > 8.5) return 1;
  const tail = size > 39 ? 0 : Math.exp(-0.5 * x * x) * scaledTail(size);
  return x > 0 ? 1 - tail : tail;
}

/** The log of the distribution function, finite far beyond where the function itself underflows. */
export function logNormalCdf(x: number): number {
  return x < -1 ? Math.log(scaledTail(-x)) - 0.5 * x * x : Math.log(normalCdf(x));
}

export function normalQuantile(p: number): number {
  const q = p - 0.5;
  if (Math.abs(q) <= 0.47575) {
    const r = q * q;
    // prettier-ignore
    return (q * (((((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269) * r
      - 30.66479806614716) * r + 2.506628277459239))
      / (((((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972) * r
      - 13.28068155288572) * r + 1);
  }
  const r = Math.sqrt(-2 * Math.log(q < 0 ? p : 1 - p));
  // prettier-ignore
  const lowerTail = (((((-0.007784894002430293 * r - 0.3223964580411365) * r - 2.400758277161838) * r - 2.549732539343734) * r
    + 4.374664141464968) * r + 2.938163982698783)
    / ((((0.007784695709041462 * r + 0.3224671290700398) * r + 2.445134137142996) * r + 3.754408661907416) * r + 1);
  return q < 0 ? lowerTail : -lowerTail;
}
