// The runs that price one trade.
import type { CompareRequest, Comparison } from '../analysis/compare.ts';
import type { CrossCheck } from '../analysis/cross-check.ts';
import { describeTrade, formatNumber } from '../analysis/describe.ts';
import { greekMeasures, measureLabel, measureOf } from '../analysis/measures.ts';
import type { Study, StudyRequest } from '../analysis/study.ts';
import type { Sweep, SweepRequest } from '../analysis/sweep.ts';
import { comparisonRows, crossCheckRows, resultRows, stripRows, sweepRows } from '../analysis/tabulate.ts';
import { isFailure, type Failure } from '../domain/failure.ts';
import type { Quote, Result } from '../domain/result.ts';
import { placesOf } from '../numerics/matrix.ts';
import type { Request } from '../requests/flat.ts';
import type { Kind, Value } from './kind.ts';

function priced(name: string, quote: Pick<Quote, 'price' | 'errorEstimate'> | Failure): Value[] {
  return isFailure(quote) ? [] : [{ name, value: quote.price, errorEstimate: quote.errorEstimate }];
}

function sweepValues({ axes, points }: Sweep, prefix = 'Price'): Value[] {
  return points.flatMap((point, index) => {
    const place = axes.map(({ field, values }, i) => `${field} ${formatNumber(values[placesOf(axes, index)[i]], 10)}`);
    return priced(`${prefix} at ${place.join(', ')}`, point);
  });
}

export const price: Kind<Request, Result> = {
  label: 'Price',
  summary: describeTrade,
  hasHeadline: true,
  values: (request, result) => [
    ...priced('Price', result),
    ...(result.byRegime.length > 1
      ? result.byRegime.flatMap((quote, k) => priced(`Price from regime ${k + 1}`, quote))
      : []),
    ...(result.strip ?? []).flatMap((point) => priced(`Price at strike ${point.strike}`, point)),
    ...greekMeasures(request).flatMap((measure) => {
      const value = measure.of(result);
      return value === undefined ? [] : { name: measureLabel(measure), value, errorEstimate: null };
    }),
  ],
  tables: (request, result) => [
    {
      title: 'Price',
      rows: resultRows(request, result, true),
      labels: request.model.type === 'regime-switching' ? 1 : 0,
    },
    ...(result.strip ? [{ title: 'Strikes', rows: stripRows(result.strip), labels: 0 }] : []),
  ],
};

export const crossCheck: Kind<Request, CrossCheck> = {
  label: 'Cross-check',
  summary: (request) => `Cross-check: ${describeTrade(request)}`,
  values: (_, { engines }) => engines.flatMap((check) => priced(`Price by ${check.engine}`, check)),
  tables: (_, check) => [{ title: 'Engines', rows: crossCheckRows(check), labels: 1 }],
};

export const sweep: Kind<SweepRequest, Sweep> = {
  label: 'Sweep',
  summary: ({ request }) => `Sweep: ${describeTrade(request)}`,
  values: (_, result) => sweepValues(result),
  tables: (_, result) => [{ title: 'Sweep', rows: sweepRows(result), labels: 0 }],
};

export const study: Kind<StudyRequest, Study> = {
  label: 'Study',
  summary: ({ title = 'Study', sweeps }) => `${title}: ${describeTrade(sweeps[0].request)}`,
  values: (_, { sweeps }) => sweeps.flatMap((one) => sweepValues(one, sweeps.length > 1 ? one.name : undefined)),
  tables: ({ output = 'price', sweeps: [{ request }] }, { sweeps }) =>
    sweeps.map((one) => ({ title: one.name, rows: sweepRows(one, measureOf(request, output)), labels: 0 })),
};

export const compare: Kind<CompareRequest, Comparison> = {
  label: 'Models compared',
  summary: ({ request }) => `Models compared: ${describeTrade(request)}`,
  values: (_, { models }) =>
    models.flatMap(({ name, result }, i) => priced(i ? `Price, model ${i + 1}: ${name}` : 'Price', result)),
  tables: ({ request }, comparison) => [{ title: 'Models', rows: comparisonRows(request, comparison), labels: 1 }],
};
