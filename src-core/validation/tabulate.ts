// The validation studies as rows of text, the first row being the heading.
import { formatNumber } from '../analysis/describe.ts';
import { measureLabel } from '../analysis/measures.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { counted } from '../domain/words.ts';
import type { Convergence, ConvergenceQuantity } from './convergence.ts';
import type { MeshStudy } from './mesh-study.ts';
import type { SplittingStudy } from './splitting-study.ts';
import { countOf, standingOf, type Standing } from './standing.ts';
import type { CheckedTable } from './validate.ts';

export const CRITERIA = { digits: 'Same digits', order: 'Same order of convergence', limit: 'Same limit' };
const small = (value: number | null, digits = 1): string =>
  value === null || !Number.isFinite(value) ? '' : value === 0 ? '0' : value.toExponential(digits);
const verdictText = (verdict: string): string => (verdict === 'pass' ? 'pass' : 'FAIL');
export const STANDINGS: Record<Standing, string> = {
  digits: 'same digits',
  agrees: 'agrees',
  gap: 'known gap',
  fail: 'FAIL',
};
export const tableName = ({ paper, number }: CheckedTable): string => (number ? `${paper}, table ${number}` : paper);
export const methodText = ({ method, gap }: CheckedTable): string => (gap ? `${method} Known gap: ${gap}` : method);

export function tallyText(tables: CheckedTable[]): string {
  const count = (standing: Standing): number => countOf(tables, standing);
  return (
    `Of ${counted(tables.length, 'table')}: ${count('digits')} to the printed digits, ` +
    `${count('agrees')} in order or limit, ${count('gap')} with a known gap, and ${count('fail')} failed.`
  );
}

export function summaryRows(tables: CheckedTable[]): Rows {
  return [
    ['Table', 'Subject', 'Criterion', 'Figures', 'Verdict'],
    ...tables.map((table) => [
      tableName(table),
      table.caption,
      CRITERIA[table.criterion],
      String(table.rows.length),
      STANDINGS[standingOf(table)],
    ]),
  ];
}

/** A note that the row above also has is not repeated. */
export function checkedRows({ rows }: CheckedTable): Rows {
  const hasNotes = rows.some(({ note }) => note);
  return [
    ['Figure', 'Published', 'Ours', 'Difference', 'Allowed', 'Verdict', ...(hasNotes ? ['Note'] : [])],
    ...rows.map(({ label, published, ours, difference, allowed, verdict, note }, i) => [
      label,
      ...[published, ours].map((value) => (Math.abs(value) < 1e-3 ? small(value, 4) : formatNumber(value, 7))),
      small(difference),
      small(allowed),
      verdictText(verdict),
      ...(hasNotes ? [note && note === rows[i - 1]?.note ? 'As above.' : (note ?? '')] : []),
    ]),
  ];
}

export function convergenceRows(
  { levels }: Convergence,
  { label, unit, values, changes, orders, richardson }: ConvergenceQuantity,
): Rows {
  const precise = (value: number | null): string => (value === null ? '' : formatNumber(value, 8));
  return [
    ['Grid', measureLabel({ label, unit }), 'Change', 'Order', 'Richardson'],
    ...levels.map((level, k) => [
      level.label,
      precise(values[k]),
      small(changes[k], 2),
      orders[k]?.toFixed(2) ?? '',
      precise(richardson[k]),
    ]),
  ];
}

export function meshStudyRows({ positions, discretisation, curves }: MeshStudy): Rows {
  return [
    ['Smoothing', 'Position', 'Measured', 'Predicted', 'Discretisation', 'Quantisation'],
    ...curves.flatMap(({ smoothing, measured, quantisation }) =>
      positions.map((position, k) => [
        smoothing,
        position.toFixed(2),
        ...[measured[k], discretisation + quantisation[k], discretisation, quantisation[k]].map((value) =>
          small(value, 3),
        ),
      ]),
    ),
  ];
}

export const stageName = ({ scheme, stage }: SplittingStudy['stages'][number]): string =>
  `${scheme === 'adi' ? 'Their ADI' : 'Splitting'}, ${stage} step`;

export function splittingRows({ stages }: SplittingStudy): Rows {
  return [
    ['Stage', 'Largest second difference in spot 2'],
    ...stages.map((stage) => [stageName(stage), formatNumber(stage.roughness, 3)]),
  ];
}
