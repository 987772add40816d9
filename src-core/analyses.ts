// Everything that the core can be asked, by name.
import { singlePart, type Analysis } from './analysis/analysis.ts';
import { compare } from './analysis/compare.ts';
import { crossCheck } from './analysis/cross-check.ts';
import { lifetimeOf } from './analysis/lifetime.ts';
import { solve } from './analysis/solve.ts';
import { study } from './analysis/study.ts';
import { sweep } from './analysis/sweep.ts';
import { calibrateHistory } from './calibration/history/index.ts';
import { fitRange } from './calibration/market/fit-range.ts';
import { calibrateMarket } from './calibration/market/index.ts';
import { calibrateQuotes } from './calibration/quotes/index.ts';
import { daily } from './day/daily.ts';
import { roll } from './day/roll.ts';
import { priceRequest } from './pricing/price.ts';
import { parseRequest } from './requests/request.ts';
import {
  backtest,
  explain,
  noteOutlook,
  readBook,
  reverseStress,
  risk,
  riskGrid,
  valueAtRisk,
  whatIf,
} from './risk/index.ts';
import { readHistory } from './tables/history.ts';
import { inspect } from './tables/inspect.ts';
import { previewMarketImport } from './tables/market/import.ts';
import { readQuotes } from './tables/quotes.ts';
import { convergence } from './validation/convergence.ts';
import { meshStudy } from './validation/mesh-study.ts';
import { splittingStudy } from './validation/splitting-study.ts';
import { validation } from './validation/validate.ts';

type Answer<Given> = Given extends Analysis<infer _Part, infer _Output, infer Its> ? Its : never;

/** An analysis's parts and their outputs are its own affair: only the type of its answer is public. */
function withHiddenParts<Table>(table: Table): {
  [Name in keyof Table]: Analysis<unknown, unknown, Answer<Table[Name]>>;
} {
  return table as never;
}

export const ANALYSES = withHiddenParts({
  price: singlePart(parseRequest, priceRequest),
  crossCheck,
  sweep,
  study,
  compare,
  convergence,
  meshStudy,
  splittingStudy,
  validate: validation,
  lifetime: singlePart(parseRequest, lifetimeOf),
  inspect,
  readHistory,
  readQuotes,
  previewMarketImport,
  calibrateHistory,
  calibrateQuotes,
  calibrateMarket,
  fitRange,
  readBook,
  risk,
  riskGrid,
  valueAtRisk,
  whatIf,
  backtest,
  reverseStress,
  roll,
  daily,
  solve,
  explain,
  noteOutlook,
});

export type AnalysisName = keyof typeof ANALYSES;
export type AnswerOf<Name extends AnalysisName> = Answer<(typeof ANALYSES)[Name]>;
