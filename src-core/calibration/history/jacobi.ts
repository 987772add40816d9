// A Jacobi correlation from a pair of series. The correlation is never observed, so it is filtered: the likelihood is
// that of the returns themselves, and no rolling window enters it.
import type { JacobiProcess } from '../../domain/dynamics.ts';
import { stationaryShapes } from '../../domain/jacobi.ts';
import type { ReportProgress } from '../../engines/engine.ts';
import { transitionOver } from '../../numerics/markov.ts';
import { clamp, dot, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { maximise } from '../../numerics/simplex.ts';
import { sampleVols, type Estimated } from './constant.ts';
import { Filter } from './filter.ts';
import { logistic, withoutClustering } from './garch.ts';
import { slopesOf, standardErrors } from './information.ts';
import { jacobiChain } from './jacobi-chain.ts';
import { likelihoodOf, type Returns } from './returns.ts';

const CELLS = 28;
const SLOWEST = 0.02;
/** Mean reversion, per step, at which the correlation forgets itself between two observations. */
const FASTEST = 1;
const NAMES = [
  ['longRunCorrelation', 'Long-run correlation'],
  ['meanReversion', 'Mean reversion'],
  ['correlationVol', 'Vol of correlation'],
];

/** From unconstrained variables; the third sets the stationary variance, as a share of the most that it can be. */
function processAt([level, speed, spread]: number[], step: number): JacobiProcess {
  const longRun = 0.9999 * Math.tanh(level);
  const meanReversion = SLOWEST * (FASTEST / step / SLOWEST) ** logistic(speed);
  const vol = Math.sqrt(2 * meanReversion * Math.exp(clamp(spread, -12, 3)));
  return { today: longRun, longRun, meanReversion, vol, lower: -1, upper: 1 };
}

function writeDensities(target: Float64Array, x: Float64Array, y: Float64Array, correlations: number[]): void {
  correlations.forEach((rho, k) => {
    const rest = 1 - rho * rho;
    const [constant, curvature] = [-Math.log(2 * Math.PI * Math.sqrt(rest)), 0.5 / rest];
    for (let t = 0; t < x.length; t++)
      target[t * correlations.length + k] = constant - curvature * (x[t] * x[t] + y[t] * y[t] - 2 * rho * x[t] * y[t]);
  });
}

export function fitJacobi(returns: Returns, report: ReportProgress): Estimated {
  const { count, step, vols } = returns;
  const residuals = returns.series.map(withoutClustering);
  const [x, y] = residuals.map(({ values }) => values);
  const filter = new Filter(CELLS, count, returns.restarts);
  let passes = 0;
  const pass = (point: number[]): { logLikelihood: number; correlations: number[]; transition: Matrix } => {
    if (++passes % 10 === 0) report({ fraction: passes / (passes + 80), message: 'Filtering the correlation' });
    const { correlations, generator, stationary } = jacobiChain(processAt(point, step), CELLS);
    const transition = transitionOver(generator, step);
    writeDensities(filter.densities, x, y, correlations);
    return { logLikelihood: filter.forward(transition, stationary), correlations, transition };
  };
  const logLikelihoodAt = (point: number[]): number => pass(point).logLikelihood;

  const level = Math.atanh(0.999 * returns.correlation[0][1]);
  const guesses = [-1, 0, 1, 2].flatMap((speed) => [-4, -2.5, -1].map((spread) => [level, speed, spread]));
  const values = guesses.map(logLikelihoodAt);
  const best = maximise(logLikelihoodAt, guesses[values.indexOf(Math.max(...values))], 1e-3);
  const steady = maximise(([at]) => logLikelihoodAt([at, 0, -Infinity]), [level], 1e-3);

  const outputs = (point: number[]): number[] => {
    const { longRun, meanReversion, vol } = processAt(point, step);
    return [longRun, meanReversion, vol];
  };
  const steps = [0.02, 0.05, 0.05];
  const score = (point: number[]): number[] => slopesOf((at) => [logLikelihoodAt(at)], point, steps).flat();
  const errors = standardErrors(score, outputs, best.point, steps);
  const estimates = outputs(best.point);
  const [longRunCorrelation, meanReversion, correlationVol] = estimates;

  const { correlations, transition } = pass(best.point);
  filter.smooth(transition);
  const path = vectorOf(count, (t) => dot(filter.at(t), correlations));
  const today = path[count - 1];
  const doubt = Math.sqrt(
    dot(
      filter.at(count - 1),
      correlations.map((rho) => (rho - today) ** 2),
    ),
  );

  const extra = residuals[0].parameters + residuals[1].parameters;
  const warnings = [
    !best.isConverged && 'The likelihood was still rising when the search stopped.',
    // Half the 5% point of chi-squared with two degrees of freedom.
    best.value - steady.value < 3 &&
      'The data show no clear movement in correlation: a constant one fits about as well.',
    (errors[1] ?? Infinity) > 0.75 * meanReversion &&
      'The data do not pin down the mean reversion, nor with it the vol of correlation.',
    meanReversion * step > FASTEST / 4 &&
      'The correlation reverts within a few observations, so it describes fat tails more than a lasting state.',
    Math.min(...stationaryShapes(processAt(best.point, step))) < 1 &&
      'The Feller condition fails: this correlation can reach 1 or -1.',
    extra > 0 &&
      'Volatility clusters in these series, so the correlation was fitted to returns divided by their GARCH(1, 1) vols, and the log-likelihood includes those. The model has the vols of the whole sample.',
  ].filter((warning) => warning !== false);
  return {
    model: {
      type: 'stochastic-correlation',
      vols,
      correlation: today,
      meanReversion,
      longRunCorrelation,
      correlationVol,
    },
    parameters: [
      ...sampleVols(returns),
      { field: 'correlation', label: 'Correlation today', value: today, standardError: doubt },
      ...NAMES.map(([field, label], k) => ({ field, label, value: estimates[k], standardError: errors[k] })),
    ],
    ...likelihoodOf(returns, best.value - residuals[0].logScale - residuals[1].logScale, 7 + extra),
    correlations: path,
    warnings,
  };
}
