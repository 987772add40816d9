// Prices one drawn trade at the default tolerance, and sets it against another method at a tighter one.
import { isFailure, price, type DatedRequest, type Greeks, type Method, type Result } from '../../src-core/index.ts';
import type { Quote } from '../../src-core/domain/result.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { drawTrade, KINDS, type Drawn, type Engine } from './kinds.ts';

export interface Verdict {
  /**
   * Over 1 where the two bars do not meet. With a sharp judge it is the distance beyond the judge's bar, in bars of the one
   * that is tried. Otherwise either may be at fault, and it is the distance over the sum of the two bars.
   */
  miss: number;
  /** Whether the judge's bar is at most half of the other, so that a small miss would show. */
  isSharp: boolean;
  figure: string;
}

export interface Trial {
  seed: number;
  kind: string;
  assets: number;
  corners: string[];
  isAuto: boolean;
  /** Absent where the engine refused the trade, or failed on it. */
  engine?: string;
  failure?: { code: string; message: string };
  milliseconds: number;
  /** With the Greeks and the judge. */
  allMilliseconds?: number;
  hasMetTolerance: boolean;
  /** Empty where no judge could price the trade. */
  price: Verdict[];
  greeks: Verdict[];
}

/** One trade in so many has its Greeks judged too. */
const GREEKS_EVERY = 4;
/** A sampled judge's 99% bar is widened to five standard errors, so that its own bad luck is no miss of the other's. */
const SAMPLED_JUDGE = 1.65;
/** Of the trade's scale: the tightest tolerance that a grid is asked for, on one asset and on two. */
const TIGHTEST_ON_GRID = [5e-7, 3e-5];
/** A simulation that judges gets so many paths, without and with a choice to make on them. */
const PATHS = { plain: 2 ** 17, withChoice: 2 ** 14 };

function methodOfJudge(engine: Engine, request: DatedRequest, bar: number): Method {
  const { underlyings, exercise, payoff } = request.contract;
  if (engine === 'monte-carlo') {
    const paths = exercise || 'issuerCall' in payoff ? PATHS.withChoice : PATHS.plain;
    return { engine, paths, seed: 2 ** 31 + (request.method?.seed ?? 0) };
  }
  const least = engine === 'pde' || engine === 'lines' ? TIGHTEST_ON_GRID[underlyings.length - 1] : 1e-9;
  return { engine, tolerance: Math.max(bar / 6, least * tradeScale(request)) };
}

function judgeOf({ name, request }: Drawn, tried: Result, greeks: boolean): (Quote & { engine?: string }) | undefined {
  const { judges } = KINDS[name];
  if (!Array.isArray(judges)) return judges(request);
  for (const engine of judges.filter((one) => one !== tried.engine)) {
    const found = price({ ...request, greeks, method: methodOfJudge(engine, request, tried.errorEstimate) });
    if (!isFailure(found)) return found;
  }
  return undefined;
}

function namedGreeks({ delta, gamma, vega, theta, rho, cega, byFactor = [] }: Greeks): [string, number][] {
  return Object.entries({
    delta,
    gamma: gamma.flatMap((row, i) => row.slice(i)),
    vega,
    theta: [theta],
    rho: [rho],
    cega: cega === undefined ? [] : [cega],
    'by factor': byFactor.map(({ value }) => value),
  }).flatMap(([name, values]) => values.map((value): [string, number] => [name, value]));
}

function verdictOf(figure: string, distance: number, bar: number, judgesBar: number): Verdict {
  const [apart, isSharp] = [Math.abs(distance), judgesBar <= bar / 2];
  return { figure, isSharp, miss: (isSharp ? Math.max(0, apart - judgesBar) / bar : apart / (bar + judgesBar)) || 0 };
}

function greekVerdicts(tried: Quote, judge: Quote, widening: number): Verdict[] {
  const sets = [tried.greeks, tried.greekErrors, judge.greeks, judge.greekErrors].flatMap((one) => one ?? []);
  if (sets.length < 4) return [];
  const [values, bars, others, theirBars] = sets.map(namedGreeks);
  return values.map(([name, value], k) =>
    verdictOf(name, value - others[k][1], bars[k][1], widening * theirBars[k][1]),
  );
}

function unjudgedTrial(seed: number, { name, request, corners }: Drawn, milliseconds: number): Trial {
  const [assets, isAuto] = [request.contract.underlyings.length, request.method?.engine === 'auto'];
  return { seed, kind: name, corners, assets, isAuto, milliseconds, hasMetTolerance: true, price: [], greeks: [] };
}

export function failedTrial(seed: number, names: string[] | undefined, message: string): Trial {
  return { ...unjudgedTrial(seed, drawTrade(seed, names), 0), failure: { code: 'stopped', message } };
}

export function tryTrade(seed: number, names?: string[]): Trial {
  const drawn = drawTrade(seed, names);
  const { name: kind, request } = drawn;
  const start = performance.now();
  const result = price(request);
  const unjudged = unjudgedTrial(seed, drawn, performance.now() - start);
  if (isFailure(result)) return { ...unjudged, failure: result.error };
  const hasGreeks = seed % GREEKS_EVERY === 0 && Array.isArray(KINDS[kind].judges);
  const hedged = hasGreeks ? price({ ...request, greeks: true }) : undefined;
  if (isFailure(hedged)) return { ...unjudged, failure: hedged.error };
  const judge = judgeOf(drawn, result, hasGreeks);
  const widening = judge?.engine === 'monte-carlo' ? SAMPLED_JUDGE : 1;
  return {
    ...unjudged,
    engine: result.engine,
    allMilliseconds: performance.now() - start,
    hasMetTolerance: !result.warnings.some((warning) => warning.startsWith('The tolerance')),
    price: judge
      ? [verdictOf('price', result.price - judge.price, result.errorEstimate, widening * judge.errorEstimate)]
      : [],
    greeks: judge && hedged?.engine === result.engine ? greekVerdicts(hedged, judge, widening) : [],
  };
}
