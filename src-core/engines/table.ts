// Which engine can price what, and the order in which `auto` tries them.
import { RhoscopeError } from '../domain/failure.ts';
import { ENGINE_NAMES, type EngineName, type Method } from '../domain/method.ts';
import { hasChoice, sizeOf, triggerTimes, type Problem } from '../domain/problem.ts';
import { analytic } from './analytic/index.ts';
import { asymptotic } from './asymptotic/index.ts';
import type { Engine } from './engine.ts';
import { featuresOf, wordsForFeature, type Feature } from './features.ts';
import { fourier } from './fourier/index.ts';
import { integral } from './integral/index.ts';
import { lines } from './lines/index.ts';
import { isTwoWayMixture, mixture } from './mixture/index.ts';
import { monteCarlo } from './monte-carlo/index.ts';
import { pde } from './pde/index.ts';

export const ENGINES: Record<EngineName, Engine> = {
  analytic,
  mixture,
  fourier,
  pde,
  lines,
  asymptotic,
  'monte-carlo': monteCarlo,
  integral,
};

/** Fastest first. The asymptotic formula cannot vouch for a tolerance, so it is used only when named. */
const AUTO_ORDER: EngineName[] = ['analytic', 'mixture', 'fourier', 'integral', 'lines', 'pde', 'monte-carlo'];

const NOT_ON_BOUNDED_GRIDS: Feature[] = ['note', 'double-barrier', 'discrete-barrier', 'early-knock-in'];

/** Settings that only the PDE engine reads. Giving one chooses that engine. */
const PDE_SETTINGS = [
  'grid',
  'scheme',
  'dampingSteps',
  'crossStencil',
  'smoothing',
  'monotone',
  'correlationAxis',
  'similarityReduction',
] as const;

/** Why the engine cannot price the problem, to follow "it cannot price"; undefined when it can. */
export function refusalOf(name: EngineName, problem: Problem, features = featuresOf(problem)): string | undefined {
  const engine = ENGINES[name];
  const unclaimed = features.find((feature) => !engine.features.includes(feature));
  return unclaimed ? wordsForFeature(unclaimed) : engine.refusal?.(problem);
}

export function capableEngines(problem: Problem): EngineName[] {
  const features = featuresOf(problem);
  return ENGINE_NAMES.filter((name) => refusalOf(name, problem, features) === undefined);
}

function nobodyCan(problem: Problem): RhoscopeError {
  const field = problem.note ? 'payoff' : (problem.barrier ?? problem.discreteBarrier) ? 'barrier' : 'exercise';
  const [grid, paths] = (['pde', 'monte-carlo'] as const).map((name) => refusalOf(name, problem));
  const message = `No engine can price this trade: the grid cannot price ${grid}, and simulation cannot price ${paths}.`;
  return new RhoscopeError('unsupported', `contract.${field}`, message);
}

/** On two assets, each date costs a grid so much that simulation is faster, unless the tolerance is tight. */
function autoOrder(problem: Problem, { tolerance = Infinity }: Method): EngineName[] {
  const prefersPaths =
    problem.spots.length === 2 &&
    !hasChoice(problem) &&
    triggerTimes(problem).length > 0 &&
    tolerance > 3e-5 * sizeOf(problem);
  return prefersPaths ? ['monte-carlo', 'pde'] : AUTO_ORDER;
}

/** The engine that a method names, outright or by a setting of its own. Throws where they do not fit together. */
function namedEngine(problem: Problem, method: Method): EngineName | 'auto' {
  const setting = PDE_SETTINGS.find((name) => method[name] !== undefined);
  const { engine = 'auto' } = method;
  if (setting && engine !== 'auto' && engine !== 'pde') {
    throw new RhoscopeError(
      'invalid-input',
      `method.${setting}`,
      `method.${setting} is a setting of the pde engine, not of ${engine}.`,
    );
  }
  if (problem.exercise === 'american' && (method.scheme ?? 'adi') !== 'adi') {
    throw new RhoscopeError(
      'unsupported',
      'method.scheme',
      `The ${method.scheme} scheme cannot price American exercise. Use adi.`,
    );
  }
  if (problem.dynamics.kind === 'jacobi' && method.scheme === 'splitting') {
    const message =
      'The splitting scheme switches state explicitly, which a correlation axis is too stiff for. Use adi or crank-nicolson.';
    throw new RhoscopeError('unsupported', 'method.scheme', message);
  }
  if (
    method.grid?.bounds &&
    (problem.variation !== 'none' ||
      problem.drops.length > 0 ||
      problem.spotDrift ||
      featuresOf(problem).some((feature) => NOT_ON_BOUNDED_GRIDS.includes(feature)))
  ) {
    const message =
      "A grid with bounds is the papers' own, and takes no curves, term vols, dated dividends, notes, double or discrete barriers, or knock-ins with early exercise.";
    throw new RhoscopeError('unsupported', 'method.grid.bounds', message);
  }
  if (method.paths !== undefined && (setting || (engine !== 'auto' && engine !== 'monte-carlo'))) {
    throw new RhoscopeError(
      'invalid-input',
      'method.paths',
      'method.paths is a setting of the monte-carlo engine alone.',
    );
  }
  return setting ? 'pde' : method.paths ? 'monte-carlo' : engine;
}

/** The engines to try in turn, each found as it is wanted. A named engine is the only one, or the request is refused. */
export function* enginesFor(problem: Problem, method: Method): Generator<EngineName> {
  const [named, features] = [namedEngine(problem, method), featuresOf(problem)];
  const isCapable = (name: EngineName): boolean => refusalOf(name, problem, features) === undefined;
  let hasAny = false;
  for (const name of named === 'auto' ? autoOrder(problem, method) : [named]) {
    if (!isCapable(name)) continue;
    hasAny = true;
    const isOutrun = named === 'auto' && name === 'mixture' && isTwoWayMixture(problem) && isCapable('fourier');
    if (!isOutrun) yield name;
  }
  if (hasAny) return;
  const capable = capableEngines(problem);
  if (named === 'auto' || capable.length === 0) throw nobodyCan(problem);
  const message = `The ${named} engine cannot price ${refusalOf(named, problem)}. Engines that can price this trade: ${capable.join(', ')}.`;
  throw new RhoscopeError('unsupported', 'method.engine', message);
}

export const chooseEngines = (problem: Problem, method: Method): EngineName[] => [...enginesFor(problem, method)];
