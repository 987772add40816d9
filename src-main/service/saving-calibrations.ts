// Checks a calibration that is to be saved, and writes its line for the list.
import { z } from 'zod';
import { ANALYSES } from '../../src-core/analyses.ts';
import { describeModel } from '../../src-core/analysis/describe.ts';
import { fitSummary, type AnyFit } from '../../src-core/calibration/tabulate.ts';
import { validate, within } from '../../src-core/domain/validate.ts';
import { requestSchema } from '../../src-core/requests/flat.ts';
import type { Calibrations } from '../store/calibrations.ts';

const fitSchema = z.looseObject({
  model: requestSchema.shape.model,
  measure: z.enum(['real-world', 'risk-neutral']),
  parameters: z.array(z.looseObject({})),
});

export const newCalibrationSchema = z.strictObject({
  source: z.enum(['history', 'quotes']),
  name: z.string().max(200).optional(),
  origin: z.string().max(20_000),
  request: z.custom<object>(),
  fit: z.custom<AnyFit>(),
});

export function calibrationToSave(
  { source, name, origin, request, fit }: z.infer<typeof newCalibrationSchema>,
  appVersion: string,
): Parameters<Calibrations['save']>[0] {
  within('request', () => ANALYSES[source === 'history' ? 'calibrateHistory' : 'calibrateQuotes'].plan(request));
  const { model, measure } = within('fit', () => validate(fitSchema, fit));
  return {
    name: name?.trim() || `${origin}: ${describeModel(model)}`.slice(0, 200),
    source,
    measure,
    summary: fitSummary(fit),
    origin,
    createdAt: new Date().toISOString(),
    appVersion,
    request,
    fit,
  };
}
