// The kinds of trade in the study: how often each is drawn, the engines that are tried on it, and those that judge them.
import type { DatedRequest, Method } from '../../src-core/index.ts';
import type { Quote } from '../../src-core/domain/result.ts';
import { vectorOf } from '../../src-core/numerics/matrix.ts';
import { barrierOf, Draw, marketOf, noteOf, payoffOf, type Contract, type Dating, type ModelKind } from './draw.ts';
import { asianAsBasket, swapByFormula } from './exact.ts';

export type Engine = NonNullable<Method['engine']>;

export interface Kind {
  /** Cheap kinds with an exact judge are drawn most. */
  weight: number;
  assets: number[];
  payoffs: string[];
  models: ModelKind[];
  datings?: Dating[];
  isQuanto?: boolean;
  longest?: number;
  terms?(draw: Draw, spots: number[], maturity: number): Partial<Contract>;
  engines: Engine[];
  /** Settings of the engine that is tried. */
  method?: Method;
  /** The first that prices the trade, and is not the engine tried; or a formula. */
  judges: Engine[] | ((request: DatedRequest) => Quote | undefined);
}

const ONE = { assets: [1], payoffs: ['vanilla', 'vanilla', 'digital'] };
const VANILLA = { assets: [1], payoffs: ['vanilla'] };
const PAIRS = ['exchange', 'spread', 'basket', 'best-of', 'worst-of', 'dual-strike'];
const CHAINS: ModelKind[] = ['constant', 'two', 'many', 'jumps'];
const ALL: ModelKind[] = ['constant', 'two', 'correlations', 'jumps', 'jacobi'];
const ANY_DATING: Dating[] = ['flat', 'curves', 'cash'];
const EXACT: Engine[] = ['analytic', 'mixture', 'fourier', 'pde'];
const GRID_AND_PATHS = {
  engines: ['auto', 'auto', 'monte-carlo'],
  judges: ['pde', 'monte-carlo'],
} satisfies Partial<Kind>;

const american = (): Partial<Contract> => ({ exercise: { style: 'american' } });
const bermudan: Kind['terms'] = (draw, _, maturity) => ({
  exercise: { style: 'bermudan', dates: draw.dates(draw.pick([2, 5, 12]), maturity) },
});
const watchedOnDates: Kind['terms'] = (draw, spots, maturity) => ({
  barrier: { ...barrierOf(draw, spots, true), monitoring: draw.dates(draw.pick([3, 12]), maturity) },
});
const note: Kind['terms'] = (draw, spots, maturity) => noteOf(draw, spots, maturity, false);
const swap: Kind['terms'] = (draw, spots, maturity) => {
  const count = draw.pick([12, 30]);
  const dates = vectorOf(count + 1, (k) => (maturity * k) / count);
  return {
    payoff: { type: spots.length === 1 ? 'variance-swap' : 'correlation-swap', dates, strike: 0.3, notional: 100 },
  };
};

// prettier-ignore
export const KINDS: Record<string, Kind> = {
  'european-1': { weight: 220, ...ONE, models: CHAINS, datings: ['flat', 'flat', 'curves'], engines: ['auto', 'fourier', 'pde'], judges: EXACT },
  quanto: { weight: 30, ...ONE, isQuanto: true, models: ALL, engines: ['auto', 'pde'], judges: EXACT },
  'european-2': { weight: 200, assets: [2], payoffs: [...PAIRS, 'two-asset-digital'], models: ['constant', 'two', 'correlations'], engines: ['auto', 'auto', 'fourier'], judges: ['analytic', 'mixture', 'fourier'] },
  'european-2-grid': { weight: 30, assets: [2], payoffs: PAIRS, models: ALL, datings: ['flat', 'flat', 'curves'], engines: ['pde'], judges: EXACT },
  'european-2-hard': { weight: 10, assets: [2], payoffs: PAIRS, models: ['many', 'jumps', 'jacobi'], engines: ['auto'], judges: EXACT },
  'european-paths': { weight: 40, assets: [2], payoffs: [...PAIRS, 'two-asset-digital'], models: ALL, engines: ['monte-carlo'], judges: EXACT },
  barrier: { weight: 150, ...VANILLA, models: ['constant'], terms: (draw, spots) => ({ barrier: barrierOf(draw, spots, false) }), engines: ['auto', 'pde', 'pde'], judges: EXACT },
  american: { weight: 200, ...VANILLA, models: ['constant'], terms: american, engines: ['auto', 'lines', 'pde'], judges: ['integral', 'lines', 'pde'] },
  'american-regimes': { weight: 30, ...VANILLA, models: ['two', 'many'], terms: american, engines: ['auto', 'pde'], judges: ['lines', 'pde'] },
  'american-exchange': { weight: 8, assets: [2], payoffs: ['exchange'], models: ['constant'], terms: american, engines: ['pde'], method: { similarityReduction: false }, judges: ['integral'] },
  'cash-dividends': { weight: 10, ...ONE, models: CHAINS, datings: ['cash'], ...GRID_AND_PATHS },
  'barrier-regimes': { weight: 6, ...ONE, models: CHAINS, datings: ANY_DATING, longest: 2, terms: (draw, spots) => ({ barrier: barrierOf(draw, spots, true) }), ...GRID_AND_PATHS },
  'barrier-dates': { weight: 10, ...ONE, models: CHAINS, datings: ANY_DATING, terms: watchedOnDates, ...GRID_AND_PATHS },
  'barrier-2': { weight: 2, assets: [2], payoffs: PAIRS, models: ALL, longest: 2, terms: watchedOnDates, ...GRID_AND_PATHS },
  'note-1': { weight: 14, ...VANILLA, models: CHAINS, datings: ANY_DATING, longest: 3, terms: note, ...GRID_AND_PATHS },
  'note-2': { weight: 2, assets: [2], payoffs: ['exchange'], models: ALL, datings: ANY_DATING, longest: 3, terms: note, ...GRID_AND_PATHS },
  'early-1': { weight: 2, ...VANILLA, models: CHAINS, datings: ANY_DATING, longest: 2, terms: (draw, ...rest) => draw.pick([american, bermudan])(draw, ...rest), ...GRID_AND_PATHS },
  'early-2': { weight: 2, assets: [2], payoffs: PAIRS, models: ALL, longest: 2, terms: (draw, ...rest) => draw.pick([american, bermudan])(draw, ...rest), ...GRID_AND_PATHS },
  'issuer-call': { weight: 1, ...VANILLA, models: CHAINS, longest: 3, terms: (draw, spots, maturity) => noteOf(draw, spots, maturity, true), ...GRID_AND_PATHS },
  basket: { weight: 20, assets: [3, 4, 5, 8], payoffs: ['basket'], models: ['constant'], engines: ['auto', 'monte-carlo'], judges: ['mixture', 'monte-carlo'] },
  asian: { weight: 10, ...VANILLA, models: ['constant'], terms: (draw, _, maturity) => ({ averaging: draw.dates(draw.pick([3, 4, 6]), maturity) }), engines: ['auto'], judges: asianAsBasket },
  swap: { weight: 6, assets: [1, 2, 3], payoffs: ['vanilla'], models: ['constant'], longest: 1, terms: swap, engines: ['auto'], judges: swapByFormula },
};

export interface Drawn {
  name: string;
  request: DatedRequest;
  corners: string[];
}

/** `names` are the kinds to draw from. */
export function drawTrade(seed: number, names = Object.keys(KINDS)): Drawn {
  const draw = new Draw(seed);
  const name = draw.pick(names.flatMap((one) => vectorOf(KINDS[one].weight, () => one)));
  const { payoffs, models, datings = ['flat'], isQuanto, longest, terms, engines, method, ...kind } = KINDS[name];
  const [assets, maturity] = [draw.pick(kind.assets), draw.maturity(longest)];
  const market = marketOf(draw, { assets, maturity, isQuanto, model: draw.pick(models), dating: draw.pick(datings) });
  const underlyings = market.underlyings.slice(0, assets);
  const spots = underlyings.map(({ spot }) => spot);
  const contract = {
    underlyings: underlyings.map((one) => one.name),
    currency: 'USD',
    maturity,
    payoff: payoffOf(draw, draw.pick(payoffs), spots),
    ...terms?.(draw, spots, maturity),
  };
  const request = { contract, market, method: { ...method, engine: draw.pick(engines), seed } };
  return { name, request, corners: [...draw.corners] };
}
