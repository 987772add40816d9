// Fits one market to many names' option chains: a shared chain of regimes, and each name's vols, jumps and term structure.
import type { Analysis } from '../../analysis/analysis.ts';
import { withBalancedRows } from '../../domain/dynamics.ts';
import { invalid, isFailure, RhoscopeError, type Failure } from '../../domain/failure.ts';
import { validate, within } from '../../domain/validate.ts';
import { someOf } from '../../domain/words.ts';
import type { ReportProgress } from '../../engines/engine.ts';
import { checkMarket } from '../../market/rules.ts';
import type { DatedMarket } from '../../market/schema.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import type { FittedQuote } from '../fit.ts';
import { unusualRates } from '../quotes/forwards.ts';
import type { Starts } from '../quotes/search.ts';
import { fittedQuotes } from '../quotes/vol-target.ts';
import { withCorrelationShift } from './correlation-shift.ts';
import { checkSources, completedRegimes } from './correlations.ts';
import { offDiagonal, type Coordinates } from './layout.ts';
import { exactVols } from './misfit.ts';
import { checkPrevious } from './prior.ts';
import { marketFitSchema, type FittedUnderlying, type MarketFit, type Settings } from './request.ts';
import { searchChain } from './search.ts';
import { checkChain, namedSurface, type NamedSurface } from './surfaces.ts';

const [PARTS, DEFAULT_STARTS] = [2, 24];
/** A fit is about as good when its error is within this factor of the best, or within this much vol of it. */
const ABOUT_AS_GOOD = { factor: 1.25, vol: 2e-4 };
/** In vol: a worse fit is worth a warning. */
const POOR = 0.01;

type Scored = Omit<MarketFit, 'alternatives'> & { score: number };

const legible = (value: number): number => Number(value.toPrecision(6));

function errorOf(quotes: FittedQuote[]): number {
  const squares = quotes.reduce((sum, { modelVol, marketVol }) => sum + (Number(modelVol) - Number(marketVol)) ** 2, 0);
  return Math.sqrt(squares / quotes.length);
}

/** The market as it was given, with any model at all where it has none. */
function termsOf({ market }: Settings): DatedMarket {
  const vols = market.underlyings.map(() => 0);
  return { ...market, model: market.model ?? { type: 'constant', vols, ...(vols.length > 1 && { correlation: 0 }) } };
}

function fitAt(settings: Settings, surfaces: NamedSurface[], at: Coordinates): Omit<Scored, 'score'> {
  const { regimes: size, market: given } = settings;
  const fitted = given.underlyings.map((_, place) => {
    const i = surfaces.findIndex((surface) => surface.place === place);
    return i < 0 ? undefined : { ...surfaces[i], ...at.names[i] };
  });
  const generator = withBalancedRows(
    offDiagonal(
      size,
      at.rates.map((rate) => legible(Math.exp(rate))),
    ),
  );
  const jumps = fitted.map((own) =>
    offDiagonal(
      size,
      at.rates.map((_, k) => (own ? legible(own.level * own.jumps[k]) : 0)),
    ),
  );
  const switchJumps = settings.jumps
    ? vectorOf(size, (from) => vectorOf(size, (to) => jumps.map((own) => own[from][to])))
    : undefined;
  const vols = vectorOf(size, (k) => fitted.map((own) => own && legible(own.level * Math.exp(own.vols[k]))));
  const { regimes, method, warnings } = completedRegimes(settings, { generator, switchJumps }, vols);
  const market: DatedMarket = {
    ...given,
    underlyings: given.underlyings.map((one, place) => {
      const own = fitted[place];
      if (!own) return one;
      const curve = own.dividendYield && { ...own.dividendYield, zeroRates: own.dividendYield.zeroRates.map(legible) };
      const volScale = { times: own.times, values: own.scales.map((scale) => legible(Math.exp(scale))) };
      return { ...one, ...(curve && { dividendYield: curve }), volScale };
    }),
    model: {
      type: 'regime-switching',
      regimes,
      generator,
      startRegime: at.today + 1,
      ...(switchJumps && { switchJumps }),
    },
  };

  const modelVols = exactVols(at, surfaces);
  const underlyings = surfaces.map(({ name, smiles, exercise, flagged }, i): FittedUnderlying => {
    const quotes = smiles.flatMap((smile, k) => fittedQuotes(smile, modelVols[i][k]));
    const expiries = smiles.map(({ expiry }) => expiry);
    return { name, rmseVol: errorOf(quotes), quotesUsed: quotes.length, exercise, expiries, quotes, flagged };
  });
  const quotes = underlyings.flatMap((one) => one.quotes);
  const rmseVol = errorOf(quotes);
  const advice = settings.jumps ? 'Try more regimes.' : 'Without jumps the smiles are symmetric: fit with jumps.';
  const namesWith = (text: string): string[] =>
    surfaces.flatMap(({ name, warnings: own }) => (own.includes(text) ? name : []));
  return {
    market: withCorrelationShift(market, settings.correlationShift),
    rmseVol,
    quotesUsed: quotes.length,
    underlyings,
    correlationMethod: method,
    warnings: [
      ...(rmseVol > POOR ? [`The fit misses by ${(100 * rmseVol).toFixed(1)} vol points. ${advice}`] : []),
      ...unusualRates(typeof given.rate === 'number' ? [given.rate] : given.rate.zeroRates),
      ...[...new Set(surfaces.flatMap((surface) => surface.warnings))].map(
        (text) => `${someOf(namesWith(text))}: ${text}`,
      ),
      ...warnings,
    ],
  };
}

function fitPart({ settings, starts }: { settings: Settings; starts: Starts }, report: ReportProgress): Scored[] {
  const terms = termsOf(settings);
  const surfaces = settings.chains.map((chain, i) => {
    report({ fraction: 0, message: `Reading the smiles of ${chain.name}` });
    return within(`chains[${i}]`, () => namedSurface(terms, chain, settings));
  });
  return searchChain(settings, surfaces, starts, report).map(({ at, score }) => {
    const fit = fitAt(settings, surfaces, at);
    if (!Number.isFinite(fit.rmseVol))
      throw new RhoscopeError('not-converged', 'chains', 'No starting point led to a market that prices these quotes.');
    checkMarket(fit.market);
    return { ...fit, score };
  });
}

function assemble(outputs: (Scored[] | Failure)[]): MarketFit | Failure {
  const lost = outputs.find((output) => isFailure(output) && output.error.code !== 'not-converged');
  const found = outputs.flatMap((output) => (isFailure(output) ? [] : [output]));
  if (lost || found.length === 0) return (lost ?? outputs[0]) as Failure;
  const [leader] = found.reduce((best, fits) => (fits[0].score < best[0].score ? fits : best));
  const { score: _score, ...best } = leader;
  const limit = Math.max(ABOUT_AS_GOOD.factor * best.rmseVol, best.rmseVol + ABOUT_AS_GOOD.vol);
  const others = found.flat().filter((fit) => fit !== leader && fit.rmseVol <= limit);
  return { ...best, alternatives: others.map(({ market, rmseVol }) => ({ market, rmseVol })) };
}

export const calibrateMarket: Analysis<Parameters<typeof fitPart>[0], Scored[], MarketFit> = {
  plan(input) {
    const settings = validate(marketFitSchema, input);
    const market = checkMarket(termsOf(settings));
    const places = settings.chains.map(({ name, table }, i) => checkChain(`chains[${i}]`, name, table, market));
    const repeated = places.findIndex((place, i) => places.indexOf(place) < i);
    if (repeated >= 0) throw invalid(`chains[${repeated}].name`, `repeats ${settings.chains[repeated].name}`);
    checkSources(settings, places);
    if (settings.previous) checkMarket(settings.previous, 'previous');
    checkPrevious(settings);
    const total = settings.starts ?? (settings.previous ? settings.regimes : DEFAULT_STARTS);
    const each = Math.ceil(total / PARTS);
    const parts = vectorOf(Math.ceil(total / each), (i) => ({
      settings,
      starts: { seed: settings.seed, first: i * each, count: Math.min(each, total - i * each) },
    }));
    return { parts, assemble };
  },
  run: fitPart,
};
