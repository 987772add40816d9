// Recomputes the published tables, each from nothing, and judges each figure.
import { z } from 'zod';
import type { Analysis } from '../analysis/analysis.ts';
import { invalid, isFailure } from '../domain/failure.ts';
import { validate as parse } from '../domain/validate.ts';
import { countOf } from './standing.ts';
import { BENCHMARK_TABLES } from './tables/benchmarks.ts';
import { CHIARELLA_TABLES } from './tables/chiarella.ts';
import { CHRISTARA_TABLES } from './tables/christara.ts';
import { KNOWN_GAPS } from './tables/gaps.ts';
import { KIM_TABLES } from './tables/kim.ts';
import { MESH_ERROR_TABLES } from './tables/mesh-errors.ts';
import { QUANTO_TABLES } from './tables/quanto.ts';
import type { Comparison, PublishedTable } from './tables/table.ts';
import { TWO_ASSET_JACOBI_TABLES } from './tables/two-asset-jacobi.ts';

const TABLES = [
  ...CHRISTARA_TABLES,
  ...TWO_ASSET_JACOBI_TABLES,
  ...QUANTO_TABLES,
  ...MESH_ERROR_TABLES,
  ...CHIARELLA_TABLES,
  ...KIM_TABLES,
]
  .sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }))
  .concat(BENCHMARK_TABLES);

const validationSchema = z.strictObject({
  /** Adds the largest grids. */
  full: z.boolean().optional(),
  /** Ids such as `leung-5.3`, or a paper's part of one such as `leung`. */
  only: z.array(z.string().max(40)).min(1).max(100).optional(),
});

export type ValidationRequest = z.infer<typeof validationSchema>;
export type Verdict = 'pass' | 'fail';

export interface CheckedTable extends Omit<PublishedTable, 'compute'> {
  verdict: Verdict;
  rows: (Comparison & { difference: number; verdict: Verdict })[];
  /** Why the printed figures are off, where they are known to be. */
  gap?: string;
  /** Why the table could not be computed. */
  fault?: string;
}

export interface Validation {
  /** Counts of tables. */
  passed: number;
  failed: number;
  /** Of those that passed, how many match the printed digits, and how many have a known gap. */
  sameDigits?: number;
  withGap?: number;
  tables: CheckedTable[];
}

function checked(
  { id, paper, number, caption, criterion, method }: PublishedTable,
  comparisons: Comparison[],
  fault?: string,
): CheckedTable {
  const rows = comparisons.map((row): CheckedTable['rows'][number] => {
    const difference = row.ours - row.published;
    return { ...row, difference, verdict: Math.abs(difference) <= row.allowed ? 'pass' : 'fail' };
  });
  const gap = KNOWN_GAPS[id];
  const verdict = fault === undefined && rows.every((row) => row.verdict === 'pass') ? 'pass' : 'fail';
  return {
    id,
    paper,
    number,
    caption,
    criterion,
    method,
    verdict,
    rows,
    ...(gap && { gap }),
    ...(fault !== undefined && { fault }),
  };
}

export const validation: Analysis<{ table: number; isFull: boolean }, CheckedTable, Validation> = {
  plan(input) {
    const { full = false, only } = parse(validationSchema, input);
    const isNamed = ({ id }: PublishedTable, name: string): boolean => id === name || id.startsWith(`${name}-`);
    const unknown = only?.findIndex((name) => !TABLES.some((table) => isNamed(table, name))) ?? -1;
    if (unknown >= 0) throw invalid(`only[${unknown}]`, `must be one of ${TABLES.map(({ id }) => id).join(', ')}`);
    const chosen = [...TABLES.keys()].filter((i) => only?.some((name) => isNamed(TABLES[i], name)) ?? true);
    return {
      parts: chosen.map((table) => ({ table, isFull: full })),
      assemble(outputs) {
        const tables = outputs.map((output, k) =>
          isFailure(output) ? checked(TABLES[chosen[k]], [], output.error.message) : output,
        );
        const [sameDigits, withGap, failed] = (['digits', 'gap', 'fail'] as const).map((one) => countOf(tables, one));
        return { passed: tables.length - failed, failed, sameDigits, withGap, tables };
      },
    };
  },
  run: ({ table, isFull }) => checked(TABLES[table], TABLES[table].compute(isFull)),
};
