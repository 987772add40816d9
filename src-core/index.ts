// The library: `import { price } from 'rhoscope'`. No function throws: bad input comes back as a `Failure`.
import { runAnalysis, type RunOptions } from './analysis/analysis.ts';
import type { CrossCheck } from './analysis/cross-check.ts';
import type { Lifetime } from './analysis/lifetime.ts';
import type { Sweep, SweepRequest as SweepOf } from './analysis/sweep.ts';
import { ANALYSES } from './analyses.ts';
import type { Comparison } from './analysis/compare.ts';
import type { CompareRequest as CompareOf } from './analysis/rival-models.ts';
import type { Study, StudyRequest as StudyOf } from './analysis/study.ts';
import type { Convergence, ConvergenceRequest as ConvergenceOf } from './validation/convergence.ts';
import type { MeshStudy, MeshStudyRequest } from './validation/mesh-study.ts';
import type { SplittingStudy } from './validation/splitting-study.ts';
import type { Validation, ValidationRequest } from './validation/validate.ts';
import type { HistoryFit, QuotesFit } from './calibration/fit.ts';
import type { HistoryFitRequest } from './calibration/history/index.ts';
import type { FitRange } from './calibration/market/fit-range.ts';
import type { FitRangeRequest, MarketFit, MarketFitRequest } from './calibration/market/request.ts';
import type { QuotesFitRequest } from './calibration/quotes/index.ts';
import type { SolveInput } from './analysis/solve.ts';
import type { Daily, Roll } from './day/answers.ts';
import type { DailyInput, RollInput } from './day/inputs.ts';
import type { Implied } from './domain/result.ts';
import type { BacktestInput, ReverseStressInput } from './risk/inputs.ts';
import type { Backtest, Explanation, ReadBook, ReverseStress, Risk, RiskGrid } from './risk/answers.ts';
import type { ValueAtRisk as AnyValueAtRisk } from './risk/answers.ts';
import type { ExplainInput, ReadBookInput, RiskGridInput, RiskInput, ValueAtRiskInput } from './risk/inputs.ts';
import type { DatedExplainInput, DatedRiskGridInput, DatedRiskInput, DatedValueAtRiskInput } from './risk/inputs.ts';
import type { HistoryRead, HistoryReadRequest } from './tables/history.ts';
import type { InspectRequest } from './tables/inspect.ts';
import type { Inspection } from './tables/inspection.ts';
import { importTable } from './tables/market/import.ts';
import type { MarketChange, MarketImport, MarketImportRequest } from './tables/market/request.ts';
import type { QuotesRead, QuotesReadRequest } from './tables/quotes.ts';
import { noteStatus as statusOf, type NoteStatus } from './analysis/note-status.ts';
import * as termSheets from './contracts/term-sheet.ts';
import type { TermSheet } from './contracts/term-sheet.ts';
import { contractSchema, type DatedContract } from './contracts/schema.ts';
import { validate as checked, within } from './domain/validate.ts';
import type { Market as ReadMarket } from './market/market.ts';
import { checkMarket } from './market/rules.ts';
import { marketSchema, type DatedMarket } from './market/schema.ts';
import type { NoteOutlook } from './risk/outlook-answer.ts';
import type { NoteOutlookInput } from './risk/outlook.ts';
import { priceRequest } from './pricing/price.ts';
import { readRequest } from './requests/request.ts';
import { attempt, type Failure } from './domain/failure.ts';
import type { Request } from './requests/released.ts';
import type { AnyRequest, DatedRequest } from './requests/request.ts';
import type { Result } from './domain/result.ts';

export { isFailure, type FailureCode } from './domain/failure.ts';
export type { EngineName, Method } from './domain/method.ts';
export type { Model } from './domain/model-schema.ts';
export type { Contract } from './requests/released.ts';
export type { FlatMarket as Market } from './requests/flat.ts';
export type { DatedContract, DatedMarket, NoteOutlook, NoteOutlookInput, NoteStatus, TermSheet };
export type { AnyRequest, DatedRequest };
export type {
  EarlyExercise,
  ExerciseBoundary,
  FactorGreek,
  Greeks,
  Implied,
  RegimeResult,
  StripPoint,
} from './domain/result.ts';
export { paperStudies } from './analysis/paper-studies.ts';
export { validationReport } from './validation/report.ts';
export type { Comparison, Convergence, MeshStudy, MeshStudyRequest };
export type { SplittingStudy, Study, Validation, ValidationRequest };
export { sourceOf, type ReadSettings, type Source } from './tables/source.ts';
export type { PriceHistory, Quote, QuoteTable } from './calibration/data.ts';
export type { HistoryFit, HistoryFitRequest, QuotesFit, QuotesFitRequest };
export type { TableKind } from './tables/inspection.ts';
export type { FitRange, FitRangeRequest, MarketFit, MarketFitRequest };
export type { HistoryRead, HistoryReadRequest, Inspection, InspectRequest, QuotesRead, QuotesReadRequest };
export type { MarketChange, MarketImport, MarketImportRequest };
export { builtInScenarios } from './risk/index.ts';
export type { AnyBook, Book, BookMarket, ContractRow, Scenario } from './risk/inputs.ts';
export type {
  Backtest,
  BacktestInput,
  Daily,
  DailyInput,
  ReverseStress,
  ReverseStressInput,
  Roll,
  RollInput,
  SolveInput,
};
export type { CashFlow } from './risk/answers.ts';
export type { DatedExplainInput, DatedRiskGridInput, DatedRiskInput, DatedValueAtRiskInput };
export type { ExplainInput, Explanation, ReadBook, ReadBookInput, Risk, RiskGrid, RiskGridInput, RiskInput };
export type { ValueAtRiskInput };
export type { Progress } from './engines/engine.ts';
export type { CrossCheck, Failure, Lifetime, Request, Result, RunOptions, Sweep };
export type SweepRequest<Given extends AnyRequest = Request> = SweepOf<Given>;
export type StudyRequest<Given extends AnyRequest = Request> = StudyOf<Given>;
export type CompareRequest<Given extends AnyRequest = Request> = CompareOf<Given>;
export type ConvergenceRequest<Given extends AnyRequest = Request> = ConvergenceOf<Given>;

export function price(request: AnyRequest, options?: RunOptions): Result | Failure {
  // In one process, the trade that was resolved to check the request also serves to price it.
  return attempt(() => {
    const read = readRequest(request);
    return priceRequest(read.request, options?.onProgress, read.trade);
  });
}

/** Prices the request on every engine that supports it. */
export function crossCheck(request: AnyRequest, options?: RunOptions): CrossCheck | Failure {
  return runAnalysis(ANALYSES.crossCheck, request, options);
}

/** Prices a request over the values of one or two of its inputs. */
export function sweep(request: SweepRequest<AnyRequest>, options?: RunOptions): Sweep | Failure {
  return runAnalysis(ANALYSES.sweep, request, options);
}

/** The price surface over spot and time, and the exercise boundaries, of an American or Bermudan option. */
export function lifetime(request: AnyRequest, options?: RunOptions): Lifetime | Failure {
  return runAnalysis(ANALYSES.lifetime, request, options);
}

/** Runs several sweeps that make one figure. `paperStudies` lists ready-made ones. */
export function study(request: StudyRequest<AnyRequest>, options?: RunOptions): Study | Failure {
  return runAnalysis(ANALYSES.study, request, options);
}

/** Prices one trade under several models. */
export function compare<Given extends AnyRequest = Request>(
  request: CompareRequest<Given>,
  options?: RunOptions,
): Comparison<Given> | Failure;
export function compare(request: CompareRequest<AnyRequest>, options?: RunOptions): Comparison<AnyRequest> | Failure {
  return runAnalysis(ANALYSES.compare, request, options);
}

/** How the raw price and Greeks settle as the grid is refined. */
export function convergence(request: ConvergenceRequest<AnyRequest>, options?: RunOptions): Convergence | Failure {
  return runAnalysis(ANALYSES.convergence, request, options);
}

/** The error against the strike's position between nodes, measured and predicted. */
export function meshStudy(request: MeshStudyRequest = {}, options?: RunOptions): MeshStudy | Failure {
  return runAnalysis(ANALYSES.meshStudy, request, options);
}

/** Recomputes the published tables. */
export function validate(request: ValidationRequest = {}, options?: RunOptions): Validation | Failure {
  return runAnalysis(ANALYSES.validate, request, options);
}

/** Operator splitting beside ADI, through one large time step. */
export function splittingStudy(): SplittingStudy | Failure {
  return runAnalysis(ANALYSES.splittingStudy, {});
}

/** What a table holds, and how it was read. `sourceOf` makes a source from a file's bytes. */
export function inspect(request: InspectRequest): Inspection | Failure {
  return runAnalysis(ANALYSES.inspect, request);
}

/** Price series from one or more tables, joined on date. */
export function readHistory(request: HistoryReadRequest): HistoryRead | Failure {
  return runAnalysis(ANALYSES.readHistory, request);
}

/** Option quotes from a Cboe chain or a plain table. */
export function readQuotes(request: QuotesReadRequest): QuotesRead | Failure {
  return runAnalysis(ANALYSES.readQuotes, request);
}

/** The market with a table of spots, rates, dividends or fixings taken in, and what that changed. */
export function importMarket<Given extends MarketImportRequest['market']>(
  request: MarketImportRequest & { market: Given },
): MarketImport<Given> | Failure;
export function importMarket(request: MarketImportRequest): MarketImport | Failure {
  return attempt(() => importTable(request));
}

/** Fits a model to a history of prices, by maximum likelihood. */
export function calibrateHistory(request: HistoryFitRequest, options?: RunOptions): HistoryFit | Failure {
  return runAnalysis(ANALYSES.calibrateHistory, request, options);
}

/** Fits a model to option quotes, by least squares. */
export function calibrateQuotes(request: QuotesFitRequest, options?: RunOptions): QuotesFit | Failure {
  return runAnalysis(ANALYSES.calibrateQuotes, request, options);
}

/** Fits one market to the option chains of several names, with correlations from their histories. */
export function calibrateMarket(request: MarketFitRequest, options?: RunOptions): MarketFit | Failure {
  return runAnalysis(ANALYSES.calibrateMarket, request, options);
}

/** One contract's price in each of several markets, such as a fit and its alternatives. */
export function fitRange(request: FitRangeRequest, options?: RunOptions): FitRange | Failure {
  return runAnalysis(ANALYSES.fitRange, request, options);
}

/** The rows of a book, from a table. */
export function readBook(request: ReadBookInput): ReadBook | Failure {
  return runAnalysis(ANALYSES.readBook, request);
}

/** Values a book in a market, and revalues it in scenarios. */
export function risk(request: DatedRiskInput, options?: RunOptions): Risk | Failure {
  return runAnalysis(ANALYSES.risk, request, options);
}

/** A book's P&L over a ladder of shocks, or a grid of two. */
export function riskGrid(request: DatedRiskGridInput, options?: RunOptions): RiskGrid | Failure {
  return runAnalysis(ANALYSES.riskGrid, request, options);
}

/** By the methods that were asked for. */
export type ValueAtRisk<Method = 'historical' | 'model'> = Omit<AnyValueAtRisk, 'method'> & { method: Method };
/** Value at risk and expected shortfall, from a history or from the market's model. */
export function valueAtRisk<Method extends AnyValueAtRisk['method']>(
  request: DatedValueAtRiskInput & { method: Method },
  options?: RunOptions,
): ValueAtRisk<Method> | Failure;
export function valueAtRisk(request: DatedValueAtRiskInput, options?: RunOptions): AnyValueAtRisk | Failure {
  return runAnalysis(ANALYSES.valueAtRisk, request, options);
}

/** How often a book's one-day value at risk would have been exceeded over a history. */
export function backtest(request: BacktestInput, options?: RunOptions): Backtest | Failure {
  return runAnalysis(ANALYSES.backtest, request, options);
}
/** The joint move of spots, vols, correlation and regime that loses most, within so many standard deviations. */
export function reverseStress(request: ReverseStressInput, options?: RunOptions): ReverseStress | Failure {
  return runAnalysis(ANALYSES.reverseStress, request, options);
}
/** The market on the next day, from a table of its spots, and what happened to a book on the way. */
export function roll(request: RollInput): Roll | Failure {
  return runAnalysis(ANALYSES.roll, request);
}
/** A book's value, Greeks, scenarios, value at risk, explained change, triggers, rival models and limits. */
export function daily(request: DailyInput, options?: RunOptions): Daily | Failure {
  return runAnalysis(ANALYSES.daily, request, options);
}
/** The strike, or the constant vol or correlation, at which a request has a given premium. */
export function solve(request: SolveInput): Implied | Failure {
  return runAnalysis(ANALYSES.solve, request);
}
/** Splits the change in value between two books, or two requests, by its causes. */
export function explain(request: DatedExplainInput, options?: RunOptions): Explanation | Failure {
  return runAnalysis(ANALYSES.explain, request, options);
}

/** A note's chances, expected cash flows, par coupon and value against correlation, from each regime. */
export function noteOutlook(request: NoteOutlookInput, options?: RunOptions): NoteOutlook | Failure {
  return runAnalysis(ANALYSES.noteOutlook, request, options);
}

/** A note's fixings against its triggers, what its past dates did, and how far the next triggers are. */
export function noteStatus(request: DatedRequest): NoteStatus | Failure {
  return attempt(() => statusOf(request));
}

const readMarket = (market: DatedMarket): ReadMarket =>
  checkMarket(within('market', () => checked(marketSchema, market)));

/** A note's contract from a few terms. A market gives its own calendars, and any initial levels that are left out. */
export function noteFromTermSheet(
  terms: TermSheet,
  market?: DatedMarket,
): { contract: DatedContract; warnings: string[] } | Failure {
  return attempt(() => {
    const read = market && readMarket(market);
    const written = termSheets.noteFromTermSheet(terms, read?.calendars);
    const { contract, remark } = read ? termSheets.withInitialLevels(written, read) : { contract: written };
    return { contract, warnings: remark ? [remark] : [] };
  });
}

/** The terms that make exactly this contract; undefined where none do. */
export function termSheetOf(contract: DatedContract, market?: DatedMarket): TermSheet | undefined | Failure {
  return attempt(() =>
    termSheets.termSheetOf(
      within('contract', () => checked(contractSchema, contract)),
      market && readMarket(market).calendars,
    ),
  );
}
