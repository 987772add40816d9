// A market and a table to the market with that table in it.
import { singlePart } from '../../analysis/analysis.ts';
import { fromIsoDate } from '../../dates/days.ts';
import { invalid } from '../../domain/failure.ts';
import { validate, within } from '../../domain/validate.ts';
import { checkMarket } from '../../market/rules.ts';
import { marketSchema } from '../../market/schema.ts';
import { unreadable } from '../faults.ts';
import { importCurves } from './curve.ts';
import { importDividends } from './dividends.ts';
import { importFixings } from './fixings.ts';
import { chooseKind } from './kind.ts';
import { type ImportQuestion, OpenQuestion } from './questions.ts';
import {
  CHOICES,
  importSchema,
  type Job,
  type Kind,
  type MarketImport,
  type MarketImportRequest,
  type MarketTerms,
} from './request.ts';
import { importSpots, readSpots, spotsInOrder } from './spots.ts';
import { readTable, type Table } from './table.ts';
import { finderOf } from './underlyings.ts';

const READERS: Record<Kind, (job: Job, table: Table) => void> = {
  spots: importSpots,
  curve: importCurves,
  dividends: importDividends,
  fixings: importFixings,
};

/** Any model will do for one that has none yet. */
function checkTerms(market: MarketTerms): void {
  const {
    model = {
      type: 'constant',
      vols: market.underlyings.map(() => 0),
      ...(market.underlyings.length > 1 && { correlation: 0 }),
    },
  } = market;
  checkMarket(within('market', () => validate(marketSchema, { ...market, model })));
}

function parse(input: unknown): MarketImportRequest {
  const request = validate(importSchema, input);
  checkTerms(request.market);
  return request;
}

function start({ source, market, ...choices }: MarketImportRequest): [Job, Table] {
  const table = within('source', () => readTable(source));
  const job: Job = {
    ...choices,
    market: JSON.parse(JSON.stringify(market)),
    file: source.name,
    today: fromIsoDate(market.valuationDate),
    placeOf: finderOf(market.underlyings.map(({ name }) => name)),
    changes: [],
    warnings: [...table.warnings],
  };
  return [job, table];
}

/** By the underlyings' places: every price that a table gives for the market's date. */
export function spotsInTable(request: MarketImportRequest): { spots: Map<number, number>; warnings: string[] } {
  const [job, table] = start({ ...request, as: 'spots' });
  const inOrder = spotsInOrder(job, table);
  if (!inOrder) chooseKind(job, table);
  const spots = inOrder ?? readSpots(job, table);
  if (spots.size === 0) throw unreadable(job.file, "has no price for any of the market's underlyings", 'source');
  return { spots, warnings: [...new Set(job.warnings)] };
}

function run(request: MarketImportRequest): MarketImport {
  const [job, table] = start(request);
  const holds = chooseKind(job, table);
  const unused = Object.values(CHOICES)
    .flat()
    .find((choice) => request[choice] !== undefined && !CHOICES[holds].includes(choice));
  if (unused)
    throw invalid(unused, `does not apply to ${job.file}, which is read for ${holds === 'curve' ? 'a curve' : holds}`);
  READERS[holds](job, table);
  checkTerms(job.market);
  return { market: job.market, holds, changes: job.changes, warnings: [...new Set(job.warnings)] };
}

/** An open question is a failure, whose field is the setting that answers it. */
export const importTable = (input: unknown): MarketImport => run(parse(input));

/** An open question comes back with its choices. */
export const previewMarketImport = singlePart(parse, (request): MarketImport | { question: ImportQuestion } => {
  try {
    return run(request);
  } catch (thrown) {
    if (thrown instanceof OpenQuestion) return { question: thrown.question };
    throw thrown;
  }
});
