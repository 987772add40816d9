import { expect, test } from 'vitest';
import { stationaryDensity, stationaryVariance } from '../../src-core/domain/jacobi.ts';
import { longRunShares } from '../../src-core/domain/occupation.ts';
import { averageMoments } from '../../src-core/engines/mixture/jacobi.ts';
import { bivariateNormalCdf } from '../../src-core/numerics/bivariate-normal.ts';
import { gaussRule, recurrenceFromMoments } from '../../src-core/numerics/gauss-rule.ts';
import { normalCdf, normalDensity, normalQuantile } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { findRoot } from '../../src-core/numerics/roots.ts';
import { directionNumbers } from '../../src-core/numerics/sobol.ts';
import { expectWithin } from '../support/pricing.js';

test("the normal distribution matches the C library's erfc, far into the tail", () => {
  const values = [
    [-30, 4.906713927148764e-198],
    [-7, 1.279812543885835e-12],
    [-3, 0.0013498980316300957],
    [-0.3, 0.3820885778110474],
    [2, 0.9772498680518208],
  ];
  for (const [x, value] of values) expectWithin(normalCdf(x) / value, 1, 1e-12);
  for (const p of [1e-8, 0.01, 0.3, 0.99]) expectWithin(normalCdf(normalQuantile(p)) / p, 1, 5e-8);
});

test.each([-0.999, -0.95, -0.5, 0.3, 0.93, 0.9999])(
  'the bivariate normal at correlation %f equals its conditional integral',
  (rho) => {
    const given = (z) => normalDensity(z) * normalCdf((-0.2 - rho * z) / Math.sqrt(1 - rho * rho));
    expectWithin(bivariateNormalCdf(0.3, -0.2, rho), integrate(given, -9, 0.3, 1e-15, [-0.2 / rho]).value, 1e-14);
  },
);

test("the normal's moments give the Gauss-Hermite rule, and a two-point law stops at two nodes", () => {
  const { nodes, weights } = gaussRule(recurrenceFromMoments([1, 0, 1, 0, 3, 0], 1e-15), 3);
  const sorted = nodes.map((node, i) => [node, weights[i]]).sort(([a], [b]) => a - b);
  sorted
    .flat()
    .forEach((value, i) => expectWithin(value, [-Math.sqrt(3), 1 / 6, 0, 2 / 3, Math.sqrt(3), 1 / 6][i], 1e-14));
  expect(recurrenceFromMoments([1, 0, 1, 0, 1, 0, 1, 0], 1e-15).alpha).toHaveLength(2);
});

test('the root finder needs a bracket, and few evaluations', () => {
  let calls = 0;
  expectWithin(
    findRoot((x) => (calls++, Math.exp(x) - 10), 0, 5, 1e-12),
    Math.log(10),
    1e-11,
  );
  expect(calls).toBeLessThan(14);
  expect(findRoot(Math.exp, 0, 5, 1e-12)).toBeUndefined();
});

test('Sobol points put one point in each equal slice of every dimension, and no two dimensions are alike', () => {
  const dimensions = Array.from({ length: 1500 }, (_, dimension) => directionNumbers(dimension));
  for (const directions of dimensions) {
    let points = [0];
    for (let bit = 0; bit < 8; bit++) points = [...points, ...points.map((point) => point ^ directions[bit])];
    expect(new Set(points.map((point) => point & 255)).size).toBe(256);
  }
  expect(new Set(dimensions.map((directions) => directions.join())).size).toBe(1500);
});

test.each([0.5, 3, 5000])(
  "the variance of a Jacobi correlation's average matches its integral, at mean reversion %f",
  (meanReversion) => {
    const process = { today: 0, longRun: 0, meanReversion, vol: 0.8, lower: -1, upper: 1 };
    const varianceAt = (time) => stationaryVariance(process) * -Math.expm1(-(2 * meanReversion + 0.64) * time);
    const expected = integrate(
      (time) => (2 * varianceAt(time) * -Math.expm1(-meanReversion * (1 - time))) / meanReversion,
      0,
      1,
      1e-18,
      [0.01, 0.99],
    ).value;
    expectWithin(averageMoments(process, 1, 0, 1, 4)[2] / expected, 1, 1e-9);
  },
);

test('the stationary density has the stationary mean and variance', () => {
  const process = { today: 0, longRun: 0.4, meanReversion: 2, vol: 0.7, lower: -0.5, upper: 0.9 };
  const moment = (power) =>
    stationaryDensity(process, 2000).reduce(
      (sum, { correlation, density }) => sum + (density * correlation ** power * 1.4) / 2000,
      0,
    );
  expectWithin(moment(1), 0.4, 1e-6);
  expectWithin(moment(2) - 0.16, stationaryVariance(process), 1e-6);
});

test('long-run shares allow for absorbing regimes', () => {
  expectWithin(
    longRunShares(
      [
        [-0.3, 0.3],
        [1.5, -1.5],
      ],
      [1, 0],
    )[0],
    5 / 6,
    1e-6,
  );
  longRunShares(
    [
      [-4, 1, 3],
      [0, 0, 0],
      [0, 0, 0],
    ],
    [1, 0, 0],
  ).forEach((share, i) => expectWithin(share, [0, 0.25, 0.75][i], 1e-6));
});
