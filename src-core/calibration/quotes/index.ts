// Fits a model to option quotes: vols, rates and jumps to one asset's, or correlation to two-asset and quanto ones.
import type { Analysis } from '../../analysis/analysis.ts';
import { invalid, isFailure, RhoscopeError, type Failure } from '../../domain/failure.ts';
import { validate } from '../../domain/validate.ts';
import type { ReportProgress } from '../../engines/engine.ts';
import { dot, vectorOf } from '../../numerics/matrix.ts';
import type { QuoteTable } from '../data.ts';
import type { QuotesFit } from '../fit.ts';
import { correlationQuotesOf, type CorrelationQuotes } from './correlation-quotes.ts';
import { correlationTarget } from './correlation-target.ts';
import { correlationFamily, volFamily, type ModelForm } from './families.ts';
import { quotesFitSchema, type Settings } from './request.ts';
import { isVanilla } from './screening.ts';
import { search, type Starts } from './search.ts';
import { surfaceOf, type Surface } from './smiles.ts';
import { FreeUnknowns } from './space.ts';
import { parametersOf } from './uncertainty.ts';
import { checkFixed } from './unknowns.ts';
import { volTarget } from './vol-target.ts';

export type { QuotesFitRequest } from './request.ts';

type Data = Surface | CorrelationQuotes;

export interface QuotesFitPart {
  settings: Settings;
  table: QuoteTable;
  starts: Starts;
}

const STARTS_PER_PART = 12;

const rootMeanSquare = (errors: number[]): number => Math.sqrt(dot(errors, errors) / errors.length);

function dataOf(table: QuoteTable, settings: Settings): Data {
  if (!table.quotes.every(isVanilla)) {
    if ((settings.style ?? table.exercise?.style) === 'american')
      throw new RhoscopeError(
        'unsupported',
        'style',
        'American quotes can be fitted only for puts and calls on one asset.',
      );
    return correlationQuotesOf(table, settings);
  }
  const { model, jumps, market, vols } = settings;
  if (model === 'stochastic-correlation')
    throw invalid(
      'model',
      'cannot be stochastic-correlation for quotes on one asset: that needs two-asset or quanto quotes',
    );
  if (jumps && model === 'constant') throw invalid('jumps', 'needs the regime-switching model');
  if (vols) throw invalid('vols', 'is for two-asset and quanto quotes: use fixed to hold the vol of one asset');
  for (const name of ['spots', 'dividendYields'] as const)
    if ((market?.[name]?.length ?? 1) !== 1)
      throw invalid(`market.${name}`, 'must have 1 entry for quotes on one asset');
  return surfaceOf(table, settings);
}

function familyOf(data: Data, settings: Settings): ModelForm {
  if (data.kind === 'correlation') return correlationFamily(settings, data.vols);
  return volFamily(
    settings,
    data.smiles.flatMap(({ points }) => points.map(({ vol }) => vol)),
  );
}

function defaultStarts({ unknowns, regimes }: ModelForm): number {
  return unknowns.length === 1 ? 3 : regimes > 2 ? 48 : 24;
}

function fitPart({ settings, table, starts }: QuotesFitPart, report: ReportProgress): QuotesFit {
  const data = dataOf(table, settings);
  const space = new FreeUnknowns(familyOf(data, settings), settings.fixed);
  const isSurface = data.kind === 'surface';
  const target = isSurface ? volTarget(data.smiles, settings.model === 'constant') : correlationTarget(data);
  const { best, hasConverged } = search(space, target, starts, report);
  const model = space.family.modelOf(best);
  const { quotes, warnings: misfits } = target.reprice(model);
  const { parameters, warnings: doubts } = parametersOf(space, target, best);
  const rmsePrice = rootMeanSquare(quotes.map(({ modelPrice, marketPrice }) => modelPrice - marketPrice));
  if (!Number.isFinite(rmsePrice))
    throw new RhoscopeError(
      'not-converged',
      'table.quotes',
      'No starting point led to a model that prices these quotes.',
    );
  const unfinished =
    'The search had not converged when it stopped: a closer fit may exist. Fit fewer parameters, or hold some fixed.';
  return {
    model,
    measure: 'risk-neutral',
    parameters,
    warnings: [
      ...(table.warnings ?? []),
      ...(hasConverged ? [] : [unfinished]),
      ...data.warnings,
      ...misfits,
      ...doubts,
    ],
    quotesUsed: quotes.length,
    rmseVol: isSurface
      ? rootMeanSquare(quotes.map(({ modelVol, marketVol }) => Number(modelVol) - Number(marketVol)))
      : null,
    rmsePrice,
    market: data.market,
    ...(isSurface && { exercise: data.exercise }),
    expiries: (isSurface ? data.smiles : data.strips).map(({ expiry }) => expiry),
    quotes,
    flagged: data.flagged.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)),
  };
}

function closest(outputs: (QuotesFit | Failure)[]): QuotesFit | Failure {
  // A part that was cancelled or crashed might have held the best fit, so the others cannot stand in for it.
  const lost = outputs.find((output) => isFailure(output) && output.error.code !== 'not-converged');
  const errorOf = (output: QuotesFit | Failure): number =>
    isFailure(output) ? Infinity : (output.rmseVol ?? output.rmsePrice);
  return lost ?? outputs.reduce((best, output) => (errorOf(output) < errorOf(best) ? output : best));
}

export const calibrateQuotes: Analysis<QuotesFitPart, QuotesFit, QuotesFit> = {
  plan(input) {
    const { table, ...settings } = validate(quotesFitSchema, input);
    // Converting American quotes is left to the parts. As Europeans, they show the same faults and the same family.
    const isOnOneAsset = table.quotes.every(isVanilla);
    const family = familyOf(dataOf(table, isOnOneAsset ? { ...settings, style: 'european' } : settings), settings);
    checkFixed(settings.fixed, family.unknowns, family.regimes);
    const total = settings.starts ?? defaultStarts(family);
    const parts = vectorOf(Math.ceil(total / STARTS_PER_PART), (i) => {
      const first = i * STARTS_PER_PART;
      return {
        settings,
        table,
        starts: { seed: settings.seed, first, count: Math.min(STARTS_PER_PART, total - first) },
      };
    });
    return { parts, assemble: closest };
  },
  run: fitPart,
};
