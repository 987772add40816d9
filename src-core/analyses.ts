// Everything that the core can be asked, by name.
import { parseRequest } from './domain/rules.ts';
import { priceRequest } from './pricing/price.ts';
import { singlePart, type Analysis } from './analysis/analysis.ts';
import { crossCheck } from './analysis/cross-check.ts';
import { lifetimeOf } from './analysis/lifetime.ts';
import { sweep } from './analysis/sweep.ts';
import { compare } from './analysis/compare.ts';
import { study } from './analysis/study.ts';
import { convergence } from './validation/convergence.ts';
import { meshStudy } from './validation/mesh-study.ts';
import { splittingStudy } from './validation/splitting-study.ts';
import { validation } from './validation/validate.ts';

export const ANALYSES = {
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
};

export type AnalysisName = keyof typeof ANALYSES;
export type AnyAnalysis = Analysis<unknown, unknown, unknown>;
export type AnswerOf<Name extends AnalysisName> =
  (typeof ANALYSES)[Name] extends Analysis<infer _Part, infer _Output, infer Answer> ? Answer : never;
