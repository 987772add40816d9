// Everything that a window or the command line can ask. The clients' types derive from this table.
import { z } from 'zod';
import type { AnalysisName, AnswerOf } from '../../src-core/analyses.ts';
import type { Failure } from '../../src-core/domain/failure.ts';
import { validate, within } from '../../src-core/domain/validate.ts';
import { marketSchema } from '../../src-core/market/schema.ts';
import { bookSchema, scenarioSchema } from '../../src-core/risk/inputs.ts';
import { DOCUMENT_KINDS } from '../store/documents.ts';
import { runOnPool, type CallOptions } from './analyses.ts';
import { BACKUP_HANDLERS } from './backup-handlers.ts';
import { DAY_HANDLERS } from './day-handlers.ts';
import { handler, type Handler } from './handler.ts';
import { livePrice } from './live-price.ts';
import { RUN_HANDLERS } from './run-handlers.ts';
import { calibrationToSave, newCalibrationSchema } from './saving-calibrations.ts';

/** An analysis validates its own input, in the same way for the library. */
function analysis<Name extends AnalysisName>(name: Name): Handler<z.ZodUnknown, AnswerOf<Name> | Failure> {
  return handler(z.unknown(), (input, context) => runOnPool(context.pool, name, input, context));
}

const nothing = z.strictObject({});
const id = z.int().min(1);
/** The parts of the window's unsaved work. */
const part = z.enum(['trade', 'compare', 'prices', 'quotes', 'chains', 'book', 'risk', 'riskPrices']);
const DOCUMENT_SCHEMAS = { book: bookSchema, market: marketSchema, scenarios: z.array(scenarioSchema) };
const documentSchema = z.strictObject({ kind: z.enum(DOCUMENT_KINDS), name: z.string().trim().min(1).max(200) });
const preferences = z.strictObject({ theme: z.enum(['light', 'dark']).optional() });

export const HANDLERS = {
  price: analysis('price'),
  livePrice: handler(z.unknown(), livePrice),
  crossCheck: analysis('crossCheck'),
  sweep: analysis('sweep'),
  study: analysis('study'),
  compare: analysis('compare'),
  convergence: analysis('convergence'),
  meshStudy: analysis('meshStudy'),
  splittingStudy: analysis('splittingStudy'),
  validate: analysis('validate'),
  lifetime: analysis('lifetime'),
  noteOutlook: analysis('noteOutlook'),
  inspect: analysis('inspect'),
  readHistory: analysis('readHistory'),
  readQuotes: analysis('readQuotes'),
  previewMarketImport: analysis('previewMarketImport'),
  calibrateHistory: analysis('calibrateHistory'),
  calibrateQuotes: analysis('calibrateQuotes'),
  calibrateMarket: analysis('calibrateMarket'),
  fitRange: analysis('fitRange'),
  readBook: analysis('readBook'),
  risk: analysis('risk'),
  riskGrid: analysis('riskGrid'),
  valueAtRisk: analysis('valueAtRisk'),
  backtest: analysis('backtest'),
  reverseStress: analysis('reverseStress'),
  roll: analysis('roll'),
  daily: analysis('daily'),
  solve: analysis('solve'),
  whatIf: analysis('whatIf'),
  // On the solver that is kept for what follows the user's hand.
  roughWhatIf: handler(z.looseObject({}), (input, context) =>
    runOnPool(context.livePool, 'whatIf', { ...input, isRough: true }, context),
  ),

  'documents.list': handler(documentSchema.pick({ kind: true }), ({ kind }, { store }) => store.documents.list(kind)),
  'documents.get': handler(documentSchema, ({ kind, name }, { store }) => ({
    content: store.documents.get(kind, name),
  })),
  // Both return what was there before, so that they can be undone.
  'documents.save': handler(documentSchema.extend({ content: z.unknown() }), ({ kind, name, content }, { store }) => ({
    previous: store.documents.replace(
      kind,
      name,
      within('content', () => validate(DOCUMENT_SCHEMAS[kind], content)),
    ),
  })),
  'documents.delete': handler(documentSchema, ({ kind, name }, { store }) => ({
    previous: store.documents.replace(kind, name, undefined),
  })),

  'calibrations.save': handler(newCalibrationSchema, (calibration, { store, version }) => ({
    id: store.calibrations.save(calibrationToSave(calibration, version)),
  })),
  'calibrations.list': handler(nothing, (_, { store }) => store.calibrations.list()),
  'calibrations.get': handler(z.strictObject({ id }), (input, { store }) => store.calibrations.get(input.id)),
  'calibrations.update': handler(
    z.strictObject({ id, name: z.string().trim().min(1).max(200).optional(), isDeleted: z.boolean().optional() }),
    (change, { store }) => {
      store.calibrations.update(change.id, change);
      return change;
    },
  ),

  ...RUN_HANDLERS,
  ...DAY_HANDLERS,
  ...BACKUP_HANDLERS,

  'workspace.get': handler(z.strictObject({ part }), (input, { store }) => ({
    kept: store.getSetting(`workspace.${input.part}`),
  })),
  'workspace.set': handler(z.strictObject({ part, kept: z.looseObject({}) }), (input, { store }) => {
    store.setSetting(`workspace.${input.part}`, input.kept);
    return {};
  }),
  'preferences.get': handler(
    nothing,
    (_, { store }) => preferences.safeParse(store.getSetting('preferences')).data ?? {},
  ),
  'preferences.set': handler(preferences, (value, { store }) => {
    store.setSetting('preferences', value);
    return value;
  }),
  'app.info': handler(nothing, (_, { version, store, pool, livePool }) => ({
    version,
    database: store.path,
    solvers: [...livePool.processIds, ...pool.processIds],
  })),
};

export type MethodName = keyof typeof HANDLERS;
export type InputOf<Name extends MethodName> = z.input<(typeof HANDLERS)[Name]['input']>;
export type OutputOf<Name extends MethodName> = Exclude<Awaited<ReturnType<(typeof HANDLERS)[Name]['run']>>, Failure>;
export type Call = <Name extends MethodName>(
  method: Name,
  input: InputOf<Name>,
  options?: CallOptions,
) => Promise<OutputOf<Name> | Failure>;
