// Everything that the core can be asked, by name.
import { parseRequest } from '../domain/rules.ts';
import { priceRequest } from '../pricing/price.ts';
import { singlePart, type Analysis } from './analysis.ts';
import { crossCheck } from './cross-check.ts';
import { lifetimeOf } from './lifetime.ts';
import { sweep } from './sweep.ts';

export const ANALYSES = {
  price: singlePart(parseRequest, priceRequest),
  crossCheck,
  sweep,
  lifetime: singlePart(parseRequest, lifetimeOf),
};

export type AnalysisName = keyof typeof ANALYSES;
export type AnyAnalysis = Analysis<unknown, unknown, unknown>;
export type AnswerOf<Name extends AnalysisName> =
  (typeof ANALYSES)[Name] extends Analysis<infer _Part, infer _Output, infer Answer> ? Answer : never;
