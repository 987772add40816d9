// The runs that price one trade.
import type { Comparison } from '../analysis/compare.ts';
import type { CrossCheck } from '../analysis/cross-check.ts';
import { describeTrade, formatNumber } from '../analysis/describe.ts';
import { barOfGreek, factorMeasures, greekMeasures, measureLabel, measureOf, PRICE } from '../analysis/measures.ts';
import type { CompareRequest } from '../analysis/rival-models.ts';
import type { Study, StudyRequest } from '../analysis/study.ts';
import type { Sweep, SweepRequest } from '../analysis/sweep.ts';
import {
  comparisonRows,
  crossCheckRows,
  greekRows,
  inputLabel,
  priceLabel,
  resultRows,
  stripRows,
  sweepRows,
} from '../analysis/tabulate.ts';
import { isFailure, type Failure } from '../domain/failure.ts';
import type { Quote, Result } from '../domain/result.ts';
import { placesOf } from '../numerics/matrix.ts';
import { modelOf, type AnyRequest } from '../requests/request.ts';
import type { Kind, Value } from './kind.ts';

function priced(name: string, quote: Pick<Quote, 'price' | 'errorEstimate'> | Failure): Value[] {
  return isFailure(quote) ? [] : [{ name, value: quote.price, errorEstimate: quote.errorEstimate }];
}

function sweepValues(request: AnyRequest, { axes, points }: Sweep, prefix = priceLabel(request)): Value[] {
  const labels = axes.map(({ field }) => inputLabel(request, field));
  return points.flatMap((point, index) => {
    const place = axes.map(({ values }, i) => `${labels[i]} ${formatNumber(values[placesOf(axes, index)[i]], 10)}`);
    return priced(`${prefix} at ${place.join(', ')}`, point);
  });
}

export const price: Kind<AnyRequest, Result> = {
  label: 'Price',
  summary: describeTrade,
  hasHeadline: true,
  values: (request, result) => [
    ...priced(priceLabel(request), result),
    ...(result.byRegime.length > 1
      ? result.byRegime.flatMap((quote, k) => priced(`${priceLabel(request)} from regime ${k + 1}`, quote))
      : []),
    ...(result.strip ?? []).flatMap((point) => priced(`${priceLabel(request)} at strike ${point.strike}`, point)),
    ...[...greekMeasures(request), ...factorMeasures(result)].flatMap((measure) => {
      const value = measure.of(result);
      return value === undefined
        ? []
        : { name: measureLabel(measure), value, errorEstimate: barOfGreek(measure, result) ?? null };
    }),
  ],
  tables: (request, result) => [
    {
      title: 'Price',
      rows: resultRows(request, result, true),
      labels: modelOf(request).type === 'regime-switching' ? 1 : 0,
    },
    ...[{ title: 'Greeks', rows: greekRows(request, result), labels: 2 }].filter(({ rows }) => rows.length > 1),
    ...(result.strip ? [{ title: 'Strikes', rows: stripRows(result.strip), labels: 0 }] : []),
  ],
};

export const crossCheck: Kind<AnyRequest, CrossCheck> = {
  label: 'Cross-check',
  summary: (request) => `Cross-check: ${describeTrade(request)}`,
  values: (request, { engines }) =>
    engines.flatMap((check) => priced(`${priceLabel(request)} by ${check.engine}`, check)),
  tables: (_, check) => [{ title: 'Engines', rows: crossCheckRows(check), labels: 1 }],
};

export const sweep: Kind<SweepRequest<AnyRequest>, Sweep> = {
  label: 'Sweep',
  summary: ({ request }) => `Sweep: ${describeTrade(request)}`,
  values: ({ request }, result) => sweepValues(request, result),
  tables: ({ request }, result) => [{ title: 'Sweep', rows: sweepRows(result, PRICE, request), labels: 0 }],
};

export const study: Kind<StudyRequest<AnyRequest>, Study> = {
  label: 'Study',
  summary: ({ title = 'Study', sweeps }) => `${title}: ${describeTrade(sweeps[0].request)}`,
  values: (given, { sweeps }) =>
    sweeps.flatMap((one, i) => sweepValues(given.sweeps[i].request, one, sweeps.length > 1 ? one.name : undefined)),
  tables: ({ output = 'price', sweeps: given }, { sweeps }) =>
    sweeps.map((one, i) => ({
      title: one.name,
      rows: sweepRows(one, measureOf(given[0].request, output), given[i].request),
      labels: 0,
    })),
};

export const compare: Kind<CompareRequest<AnyRequest>, Comparison<AnyRequest>> = {
  label: 'Models compared',
  summary: ({ request }) => `Models compared: ${describeTrade(request)}`,
  values: ({ request }, { models }) =>
    models.flatMap(({ name, result }, i) =>
      priced(i ? `${priceLabel(request)}, model ${i + 1}: ${name}` : priceLabel(request), result),
    ),
  tables: ({ request }, comparison) => [{ title: 'Models', rows: comparisonRows(request, comparison), labels: 1 }],
};
