// The file in which runs move between workstations. Each run brings the calibrations that it used.
import { z } from 'zod';
import { within } from '../../src-core/domain/validate.ts';
import type { Run } from '../store/runs.ts';
import type { Store } from '../store/store.ts';
import { calibrationToSave, newCalibrationSchema } from './saving-calibrations.ts';
import { newRunSchema, runToSave } from './saving.ts';

const FORMAT = 'rhoscope-runs';
const VERSION = 1;
const stamp = { createdAt: z.iso.datetime('must be a time in ISO 8601, in UTC'), appVersion: z.string().max(100) };

export const runFileSchema = z.strictObject({
  format: z.literal(FORMAT, `must be "${FORMAT}": this is not a file of runs`),
  version: z.int().min(1).max(VERSION, 'is that of a newer Rhoscope'),
  runs: z.array(
    newRunSchema.extend({ ...stamp, calibrations: z.array(newCalibrationSchema.extend(stamp)).default([]) }),
  ),
});

export function runFileOf(store: Store, chosen: Run[]): object {
  const runs = chosen.map(
    ({ kind, name, note, tags, isPinned, createdAt, appVersion, request, result, calibrations }) => {
      const used = calibrations.map((link) => {
        const { source, name, origin, createdAt, appVersion, request, fit } = store.calibrations.get(link.id);
        return { source, name, origin, createdAt, appVersion, request, fit };
      });
      return { kind, name, note, tags, isPinned, createdAt, appVersion, request, result, calibrations: used };
    },
  );
  return { format: FORMAT, version: VERSION, runs };
}

/** All or none are taken. A run that is here already is not taken twice. */
export function importRuns(store: Store, { runs }: z.infer<typeof runFileSchema>): { ids: number[]; added: number } {
  let added = 0;
  const take = (given: (typeof runs)[number]): number => {
    const run = { ...runToSave(given, given.appVersion), createdAt: given.createdAt };
    const known = store.runs.find(run);
    if (known !== undefined) {
      store.runs.update([known], { isDeleted: false });
      return known;
    }
    const calibrations = given.calibrations.map((one, k) =>
      within(`calibrations[${k}]`, () =>
        store.calibrations.adopt({ ...calibrationToSave(one, one.appVersion), createdAt: one.createdAt }),
      ),
    );
    added++;
    return store.runs.save(run, calibrations);
  };
  const ids = store.atomically(() => runs.map((run, i) => within(`runs[${i}]`, () => take(run))));
  return { ids, added };
}
