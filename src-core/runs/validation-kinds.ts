// The runs of the Validate screen. Their figures come from fixed grids, and so have no error bars.
import { describeTrade } from '../analysis/describe.ts';
import type { AnyRequest } from '../requests/request.ts';
import type { Convergence, ConvergenceRequest } from '../validation/convergence.ts';
import type { MeshStudy, MeshStudyRequest } from '../validation/mesh-study.ts';
import type { SplittingStudy } from '../validation/splitting-study.ts';
import {
  checkedRows,
  convergenceRows,
  meshStudyRows,
  splittingRows,
  summaryRows,
  tableName,
} from '../validation/tabulate.ts';
import type { Validation, ValidationRequest } from '../validation/validate.ts';
import type { Kind, Value } from './kind.ts';
import { leavesOf } from './leaves.ts';

function everyNumber(_: unknown, result: object): Value[] {
  return [...leavesOf(result)].flatMap(([name, value]) =>
    typeof value === 'number' ? { name, value, errorEstimate: null } : [],
  );
}

export const convergence: Kind<ConvergenceRequest<AnyRequest>, Convergence> = {
  label: 'Convergence',
  summary: ({ request }) => `Convergence: ${describeTrade(request)}`,
  values: (_, { levels, quantities }) =>
    quantities.flatMap(({ label, values }) =>
      values.map((value, k) => ({ name: `${label}, ${levels[k].label}`, value, errorEstimate: null })),
    ),
  tables: (_, study) =>
    study.quantities.map((quantity) => ({ title: quantity.label, rows: convergenceRows(study, quantity), labels: 1 })),
};

export const meshStudy: Kind<MeshStudyRequest, MeshStudy> = {
  label: 'Mesh study',
  summary: () => 'Mesh study',
  values: everyNumber,
  tables: (_, study) => [{ title: 'Mesh study', rows: meshStudyRows(study), labels: 0 }],
};

export const splittingStudy: Kind<object, SplittingStudy> = {
  label: 'Splitting against ADI',
  summary: () => 'Splitting against ADI',
  values: everyNumber,
  tables: (_, study) => [{ title: 'Splitting against ADI', rows: splittingRows(study), labels: 1 }],
};

export const validate: Kind<ValidationRequest, Validation> = {
  label: 'Published tables',
  summary: () => 'Published tables',
  values: (_, { tables }) =>
    tables.flatMap((table) =>
      table.rows.map(({ label, ours }, k) => ({
        name: `${tableName(table)}, row ${k + 1}: ${label}`,
        value: ours,
        errorEstimate: null,
      })),
    ),
  tables: (_, { tables }) => [
    { title: 'Summary', rows: summaryRows(tables), labels: 3 },
    ...tables.map((table) => ({ title: table.id, rows: checkedRows(table), labels: 1 })),
  ],
};
