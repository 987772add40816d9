// Randomised quasi-Monte Carlo: independent scramblings of one Sobol sequence, whose means are independent estimates.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { dot, vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { ScrambledSobol, SOBOL_DIMENSIONS } from '../../numerics/sobol.ts';
import { SAMPLE_PARTS, type Sampler } from './sample.ts';

export const REPLICATES = 32;
/** Student's t at 99% with 29 degrees of freedom is 2.756; a tenth more allows for stopping when the interval is small. */
const CRITICAL_VALUE = 3.03;

export class Simulation {
  private readonly sampler: Sampler;
  private readonly replicates;
  private points = 0;

  constructor(sampler: Sampler, seed: number) {
    const seeding = xoroshiro128plus(seed | 0);
    this.sampler = sampler;
    this.replicates = vectorOf(REPLICATES, () => {
      seeding.jump();
      const random = seeding.clone();
      return { sobol: new ScrambledSobol(() => random.next()), random, sums: new Float64Array(SAMPLE_PARTS) };
    });
  }

  /** Carries every replicate on to this many points. Draws beyond the Sobol dimensions are pseudo-random. */
  extendTo(points: number): this {
    for (const { sobol, random, sums } of this.replicates) {
      let dimension = 0;
      const uniform = (): number =>
        dimension < SOBOL_DIMENSIONS ? sobol.coordinate(dimension++) : ((random.next() >>> 0) + 0.5) / 2 ** 32;
      for (let point = this.points; point < points; point++) {
        dimension = 0;
        this.sampler(uniform, sums);
        sobol.advance();
      }
    }
    this.points = points;
    return this;
  }

  /** The mean and its 99% half-width, after regressing the replicates on their controls. */
  estimate(): Estimate {
    const [target, ...controls] = vectorOf(SAMPLE_PARTS, (part) => {
      const means = this.replicates.map(({ sums }) => sums[part] / this.points);
      const mean = means.reduce((sum, value) => sum + value, 0) / REPLICATES;
      return { mean, residuals: means.map((value) => value - mean) };
    });
    const negligible = 1e-22 * target.mean ** 2 + 1e-16 * dot(target.residuals, target.residuals);
    let leverage = 1 / REPLICATES;
    controls.forEach((control, k) => {
      const spread = dot(control.residuals, control.residuals);
      if (spread <= negligible) return;
      leverage += control.mean ** 2 / spread;
      for (const other of [target, ...controls.slice(k + 1)]) {
        const slope = dot(other.residuals, control.residuals) / spread;
        other.mean -= slope * control.mean;
        other.residuals = other.residuals.map((value, i) => value - slope * control.residuals[i]);
      }
    });
    const variance = dot(target.residuals, target.residuals) / (REPLICATES - SAMPLE_PARTS);
    return { value: target.mean, error: CRITICAL_VALUE * Math.sqrt(variance * leverage) };
  }
}
