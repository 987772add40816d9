// The rules of a request that span several fields. `parseRequest` is the one way in.
import { invalid, RhoscopeError } from './failure.ts';
import { boundPrices } from './grid.ts';
import { LIMITS } from './limits.ts';
import { correlationBounds, hasValidCorrelation, regimesOf } from './model.ts';
import {
  requestSchema,
  type Contract,
  type Grid,
  type JacobiModel,
  type Method,
  type PayoffTerms,
  type Regime,
  type RegimeModel,
  type Request,
} from './request.ts';
import { validate } from './validate.ts';

/** How many spots a payoff takes; those left out take any number. */
export const SPOT_COUNTS: Partial<Record<PayoffTerms['type'], number>> = {
  vanilla: 1,
  digital: 1,
  quanto: 1,
  exchange: 2,
  spread: 2,
  'dual-strike': 2,
};

function requireLength(field: string, list: unknown[] | undefined, length: number, why: string): void {
  if (list && list.length !== length) {
    throw invalid(field, `must have ${length} ${length === 1 ? 'entry' : 'entries'} (${why}), not ${list.length}`);
  }
}

function requireSquare(field: string, rows: unknown[][], size: number, why: string): void {
  requireLength(field, rows, size, why);
  rows.forEach((row, i) => requireLength(`${field}[${i}]`, row, size, why));
}

function checkContract({ payoff, maturity, exercise, barrier }: Contract, assets: number): void {
  if (payoff.type === 'basket') {
    requireLength('contract.payoff.weights', payoff.weights, assets, 'one for each spot');
    if (payoff.weights?.every((weight) => weight === 0)) throw invalid('contract.payoff.weights', 'are all zero');
  }
  const late = exercise?.style === 'bermudan' ? exercise.dates.findIndex((date) => date > maturity * (1 + 1e-12)) : -1;
  if (late >= 0) throw invalid(`contract.exercise.dates[${late}]`, `is after the maturity, ${maturity}`);
  if (barrier && assets > 1) {
    throw new RhoscopeError('unsupported', 'contract.barrier', 'A barrier can be priced on one asset only.');
  }
}

function checkRegime(field: string, regime: Regime, factors: number, why: string): void {
  requireLength(`${field}.vols`, regime.vols, factors, why);
  const { correlation } = regime;
  const at = `${field}.correlation`;
  if (factors === 1) {
    if (correlation !== undefined) throw invalid(at, 'must be left out for one asset');
    return;
  }
  if (correlation === undefined) throw invalid(at, 'is required');
  if (typeof correlation !== 'number') {
    requireSquare(at, correlation, factors, why);
    correlation.forEach((row, i) => {
      if (Math.abs(row[i] - 1) > 1e-9) throw invalid(`${at}[${i}][${i}]`, 'must be 1');
      const j = row.findIndex((entry, j) => Math.abs(entry - correlation[j][i]) > 1e-9);
      if (j >= 0) throw invalid(`${at}[${i}][${j}]`, `must equal [${j}][${i}]: the matrix is symmetric`);
    });
  }
  if (!hasValidCorrelation(regime)) {
    throw invalid(at, `is not positive semi-definite: no ${factors} assets can have these correlations`);
  }
}

function checkGenerator(generator: number[][], regimes: number): void {
  requireSquare('model.generator', generator, regimes, 'one for each regime');
  generator.forEach((row, i) => {
    const negative = row.findIndex((rate, j) => j !== i && rate < 0);
    if (negative >= 0)
      throw invalid(`model.generator[${i}][${negative}]`, 'is a transition rate and cannot be negative');
    const sum = row.reduce((total, rate) => total + rate, 0);
    if (Math.abs(sum) > 1e-8 * Math.max(1, Math.abs(row[i]))) {
      throw invalid(`model.generator[${i}]`, `must sum to 0, not ${Number(sum.toPrecision(6))}`);
    }
  });
}

function checkChain(model: RegimeModel, assets: number): void {
  const count = model.regimes.length;
  checkGenerator(model.generator, count);
  if ((model.startRegime ?? 1) > count) throw invalid('model.startRegime', `must be between 1 and ${count}`);
  if (model.startProbabilities) {
    const field = 'model.startProbabilities';
    if (model.startRegime !== undefined) throw invalid(field, 'cannot be given together with startRegime');
    requireLength(field, model.startProbabilities, count, 'one for each regime');
    const sum = model.startProbabilities.reduce((total, probability) => total + probability, 0);
    if (Math.abs(sum - 1) > 1e-6) throw invalid(field, `must sum to 1, not ${Number(sum.toPrecision(8))}`);
  }
  if (model.switchJumps) requireSquare('model.switchJumps', model.switchJumps, count, 'one for each regime');
  model.switchJumps?.forEach((row, i) =>
    row.forEach((jump, j) => {
      const field = `model.switchJumps[${i}][${j}]`;
      requireLength(field, jump, assets, 'one for each spot');
      if (i === j && jump.some((size) => size !== 0)) throw invalid(field, 'must be zero: staying is not a switch');
    }),
  );
}

function checkJacobi(model: JacobiModel): void {
  const [lower, upper] = correlationBounds(model);
  if (lower >= upper) throw invalid('model.bounds', 'must be a lower bound and then a higher upper bound');
  for (const name of ['correlation', 'longRunCorrelation'] as const) {
    if (model[name] < lower || model[name] > upper)
      throw invalid(`model.${name}`, `must be between ${lower} and ${upper}`);
  }
  const count = model.vols.length;
  if (!hasValidCorrelation({ vols: model.vols, correlation: lower })) {
    throw invalid(
      'model.bounds',
      `must start at -1/${count - 1} or above: ${count} assets cannot all be less correlated`,
    );
  }
}

function checkGrid(
  { bounds, coordinates, spacing, intervals, timeSteps }: Grid,
  { market: { spots }, model }: Request,
): void {
  const hasCorrelationAxis = model.type === 'stochastic-correlation' && intervals.length === spots.length + 1;
  const assetIntervals = hasCorrelationAxis ? intervals.slice(0, -1) : intervals;
  requireLength('method.grid.intervals', assetIntervals, spots.length, 'one for each spot');
  const nodes = intervals.reduce((product, count) => product * (count + 1), regimesOf(model).length);
  const limits: [number, number, string][] = [
    [nodes, LIMITS.gridNodes, 'nodes over all regimes'],
    [nodes * timeSteps, LIMITS.gridWork, 'nodes times time steps'],
    [Math.max(...assetIntervals), LIMITS.axisIntervals, 'intervals on one axis'],
    [hasCorrelationAxis ? intervals[spots.length] : 0, LIMITS.correlationIntervals, 'correlation intervals'],
  ];
  for (const [size, limit, what] of limits) {
    if (size <= limit) continue;
    const message = `method.grid.intervals asks for ${size.toLocaleString('en')} ${what}; the limit is ${limit.toLocaleString('en')}.`;
    throw new RhoscopeError('limit-exceeded', 'method.grid.intervals', message);
  }
  if (!bounds && coordinates === 'price') throw invalid('method.grid.bounds', 'is required for price coordinates');
  if (!bounds && spacing === 'uniform') throw invalid('method.grid.bounds', 'is required for a uniform grid');
  requireLength('method.grid.bounds', bounds, spots.length, 'one for each spot');
  bounds?.forEach((range, i) => {
    const [lower, upper] = boundPrices(range, coordinates, spots[i]);
    const field = `method.grid.bounds[${i}]`;
    if (lower < 0 || (coordinates === 'log' && lower === 0)) {
      throw invalid(
        field,
        `holds prices, which must be ${coordinates === 'log' ? 'above 0 on a log grid' : '0 or more'}`,
      );
    }
    if (!(lower < spots[i] && spots[i] < upper)) throw invalid(field, `must have the spot, ${spots[i]}, inside it`);
  });
}

function checkMonotone({ grid, crossStencil, scheme }: Method): void {
  if (
    grid?.bounds &&
    grid.coordinates === 'log' &&
    grid.spacing !== 'concentrated' &&
    crossStencil !== 9 &&
    scheme !== 'splitting'
  )
    return;
  throw invalid(
    'method.monotone',
    'needs a uniform log grid with bounds, the 7-point cross stencil, and a scheme other than splitting',
  );
}

export function withStrike(request: Request, strike: number): Request {
  const { payoff } = request.contract;
  if (!('strike' in payoff))
    throw invalid('strikes', `cannot be given: the ${payoff.type} payoff has no single strike`);
  return { ...request, contract: { ...request.contract, payoff: { ...payoff, strike } }, strikes: undefined };
}

function checkStrikes(request: Request, strikes: number[]): void {
  const lowest = Math.min(...strikes);
  if (!requestSchema.safeParse(withStrike(request, lowest)).success) {
    throw invalid(`strikes[${strikes.indexOf(lowest)}]`, `is too low for a ${request.contract.payoff.type} payoff`);
  }
}

export function parseRequest(input: unknown): Request {
  const request = validate(requestSchema, input);
  const { contract, market, model, method } = request;
  const { type } = contract.payoff;
  const assets = market.spots.length;
  requireLength('market.spots', market.spots, SPOT_COUNTS[type] ?? assets, `the payoff is ${type}`);
  requireLength('market.dividendYields', market.dividendYields, assets, 'one for each spot');
  if (type === 'quanto' && market.foreignRate === undefined)
    throw invalid('market.foreignRate', 'is required for a quanto');
  checkContract(contract, assets);

  const [factors, why] = type === 'quanto' ? [2, 'the asset, then FX'] : [assets, 'one for each spot'];
  if (model.type === 'stochastic-correlation' && factors === 1) {
    throw invalid('model.type', 'cannot be stochastic-correlation for one asset, unless the payoff is a quanto');
  }
  if (model.type === 'regime-switching') {
    model.regimes.forEach((regime, i) => checkRegime(`model.regimes[${i}]`, regime, factors, why));
    checkChain(model, assets);
  } else checkRegime('model', model, factors, why);
  if (model.type === 'stochastic-correlation') checkJacobi(model);
  if (method?.grid) checkGrid(method.grid, request);
  if (method?.monotone) checkMonotone(method);
  if (request.strikes) checkStrikes(request, request.strikes);
  return request;
}
