// What can be asked about saved runs.
import { z } from 'zod';
import { invalid, isFailure, type Failure } from '../../src-core/domain/failure.ts';
import type { Explanation } from '../../src-core/risk/answers.ts';
import { agreementOf, sideBySide, type Agreement, type SideBySide } from '../../src-core/runs/differences.ts';
import type { Outcome } from '../../src-core/runs/kinds.ts';
import { reportHtml, reportOf } from '../../src-core/runs/report.ts';
import { csvOf, sheetsOf } from '../../src-core/runs/sheets.ts';
import type { Run } from '../store/runs.ts';
import type { Store } from '../store/store.ts';
import { runOnPool } from './analyses.ts';
import { handler, type Context } from './handler.ts';
import { pdfOf } from './pdf.ts';
import { importRuns, runFileOf, runFileSchema } from './run-file.ts';
import { kindSchema, newRunSchema, remarksSchema, runToSave } from './saving.ts';
import { workbookOf } from './workbook.ts';

export const EXPORT_FORMATS = ['xlsx', 'csv', 'json', 'html', 'pdf'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface RunComparison extends SideBySide {
  /** For two runs of one trade each, or of one book each. */
  explanation?: Explanation | Failure;
}

const MOST_COMPARED = 12;
const formatSchema = z.enum(EXPORT_FORMATS);
const id = z.int().min(1);
const ids = z.array(id).min(1);

const filterSchema = z.strictObject({
  search: z.string().max(500).optional(),
  kind: kindSchema.optional(),
  tags: z.array(z.string()).max(30).optional(),
  isPinned: z.boolean().optional(),
  isDeleted: z.boolean().optional(),
  since: z.string().optional(),
  limit: id.optional(),
});

/** What a run values, in the form that `explain` takes. */
function subjectOf({ request }: Outcome): object | undefined {
  if ('book' in request) return { book: request.book, market: request.market };
  return 'contract' in request ? request : undefined;
}

async function compareRuns(input: { ids: number[] }, context: Context): Promise<RunComparison> {
  const runs = input.ids.map((one) => context.store.runs.get(one));
  const [from, to] = runs.map(subjectOf);
  const canExplain = runs.length === 2 && from && to && 'book' in from === 'book' in to;
  return {
    ...sideBySide(runs),
    explanation: canExplain ? await runOnPool(context.pool, 'explain', { from, to }, context) : undefined,
  };
}

async function rerun(input: { id: number }, context: Context): Promise<(Agreement & Outcome) | Failure> {
  const stored = context.store.runs.get(input.id);
  const result = await runOnPool(context.pool, stored.kind, stored.request, context);
  if (isFailure(result)) return result;
  const fresh = { kind: stored.kind, request: stored.request, result } as Outcome;
  return { ...agreementOf(stored, fresh), ...fresh };
}

async function exported(run: Run, format: Exclude<ExportFormat, 'json'>): Promise<Buffer | string> {
  if (format === 'html') return reportHtml(reportOf(run));
  if (format === 'pdf') return pdfOf(reportOf(run));
  return format === 'csv' ? csvOf(sheetsOf(run)) : workbookOf(sheetsOf(run));
}

async function exportRuns(store: Store, runs: Run[], format: ExportFormat): Promise<{ base64: string }> {
  if (runs.length > 1 && format !== 'json') throw invalid('format', 'must be json to hold several runs');
  const content = format === 'json' ? JSON.stringify(runFileOf(store, runs)) : await exported(runs[0], format);
  return { base64: Buffer.from(content).toString('base64') };
}

export const RUN_HANDLERS = {
  // `calibrations` are the ids of those that the run's models came from.
  'runs.save': handler(newRunSchema.extend({ calibrations: z.array(id).optional() }), (run, { store, version }) => ({
    id: store.runs.save(runToSave(run, version), run.calibrations),
  })),
  'runs.list': handler(filterSchema, (filter, { store }) => store.runs.list(filter)),
  'runs.tags': handler(z.strictObject({}), (_, { store }) => store.runs.tags()),
  'runs.get': handler(z.strictObject({ id }), (input, { store }) => store.runs.get(input.id)),
  'runs.update': handler(remarksSchema.extend({ ids, isDeleted: z.boolean().optional() }), (change, { store }) => {
    store.runs.update(change.ids, { ...change, name: change.name?.trim() || undefined });
    return change;
  }),
  'runs.purge': handler(z.strictObject({}), (_, { store }) => ({ purged: store.runs.purge() })),
  'runs.compare': handler(z.strictObject({ ids: z.array(id).min(2).max(MOST_COMPARED) }), compareRuns),
  'runs.rerun': handler(z.strictObject({ id }), rerun),
  'runs.export': handler(z.strictObject({ ids, format: formatSchema }), (input, { store }) =>
    exportRuns(
      store,
      input.ids.map((one) => store.runs.get(one)),
      input.format,
    ),
  ),
  // For when the database will not take the run.
  'runs.exportUnsaved': handler(newRunSchema.extend({ format: formatSchema }), (run, { store, version }) =>
    exportRuns(store, [{ ...runToSave(run, version), id: 0, isDeleted: false, calibrations: [] } as Run], run.format),
  ),
  'runs.import': handler(runFileSchema, (file, { store }) => importRuns(store, file)),
};
