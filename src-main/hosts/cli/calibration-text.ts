// Inspections and fits for a terminal.
import {
  expiryRows,
  fitSummary,
  flaggedRows,
  isHistoryFit,
  MEASURE_TEXTS,
  parameterRows,
  regimeCountRows,
  todayText,
  type AnyFit,
} from '../../../src-core/calibration/tabulate.ts';
import type { Inspection } from '../../../src-core/tables/inspection.ts';
import { kindText } from '../../../src-core/tables/kind.ts';
import { seriesRows, skippedText } from '../../../src-core/tables/tabulate.ts';
import type { CalibrationSummary } from '../../store/calibrations.ts';
import { paragraphs, table, warningLines } from './text.ts';

export function inspectionText(inspection: Inspection): string {
  const { series, suggested, kind, warnings } = inspection;
  return paragraphs(
    `This file holds ${kindText(kind)}${kind === 'quotes' ? ': fit them with `rhoscope calibrate quotes`' : ''}.`,
    series.length > 0 && table(seriesRows(inspection)),
    kind === 'prices' && suggested && `Likeliest price series: ${suggested}`,
    skippedText(inspection).join('\n'),
    warningLines(warnings),
  );
}

export function fitText(fit: AnyFit): string {
  const details = isHistoryFit(fit)
    ? [fit.byRegimeCount.length > 1 && table(regimeCountRows(fit))]
    : [fit.expiries.length > 0 && table(expiryRows(fit)), fit.flagged.length > 0 && table(flaggedRows(fit))];
  return paragraphs(
    fitSummary(fit),
    table(parameterRows(fit)),
    todayText(fit),
    ...details,
    MEASURE_TEXTS[fit.measure],
    warningLines(fit.warnings),
  );
}

export function calibrationsText(calibrations: CalibrationSummary[]): string {
  if (calibrations.length === 0)
    return 'No calibrations are saved yet. Add --save to `rhoscope calibrate` to keep one.';
  return table([
    ['Id', 'Saved (UTC)', 'Name', 'Measure', 'Fit'],
    ...calibrations.map(({ id, createdAt, name, measure, summary }) => [
      String(id),
      createdAt.slice(0, 16).replace('T', ' '),
      name,
      measure,
      summary,
    ]),
  ]);
}
