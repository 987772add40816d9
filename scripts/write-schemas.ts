// Writes a JSON Schema for each file format, from the validator that reads it. Rules that span fields are not in them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { compareSchema } from '../src-core/analysis/compare.ts';
import { studySchema } from '../src-core/analysis/study.ts';
import { sweepSchema } from '../src-core/analysis/sweep.ts';
import { contractSchema } from '../src-core/contracts/schema.ts';
import { limitsSchema } from '../src-core/day/inputs.ts';
import { marketModelSchema } from '../src-core/domain/model-schema.ts';
import { requestSchema } from '../src-core/requests/flat.ts';
import { datedRequestSchema } from '../src-core/requests/request.ts';
import { marketSchema } from '../src-core/market/schema.ts';
import { BOOK_COLUMNS, HOLDER_COLUMNS } from '../src-core/risk/columns.ts';
import { bookSchema, scenarioSchema } from '../src-core/risk/inputs.ts';
import { noteOutlookSchema } from '../src-core/risk/outlook.ts';
import { convergenceSchema } from '../src-core/validation/convergence.ts';
import { runFileSchema } from '../src-main/service/run-file.ts';

const anyRequest = z.union([requestSchema, datedRequestSchema]);

const FORMATS: Record<string, z.ZodType> = {
  request: anyRequest,
  'dated-request': datedRequestSchema,
  compare: compareSchema,
  sweep: sweepSchema,
  study: studySchema,
  convergence: convergenceSchema,
  outlook: noteOutlookSchema,
  book: bookSchema,
  market: marketSchema,
  scenarios: z.array(scenarioSchema),
  limits: limitsSchema,
  runs: runFileSchema,
};

const cell = z.union([z.string(), z.number(), z.null()]).optional();
const cellsOf = (columns: readonly string[]): z.ZodRawShape =>
  Object.fromEntries(columns.map((column) => [column, cell]));
const labels = z.record(z.string(), z.string()).optional();
const bookRow = z.union([
  z.looseObject({ ...cellsOf(BOOK_COLUMNS), labels, contract: z.never().optional() }),
  z.strictObject({ ...cellsOf(HOLDER_COLUMNS), labels, contract: contractSchema }),
]);

/** A part that has a validator of its own stands in its parent as a custom type. */
function partAt(format: string, key: unknown): z.ZodType {
  if (format === 'book') return bookRow;
  if (format === 'runs') return z.looseObject({});
  return key === 'model' ? marketModelSchema : anyRequest;
}

function jsonSchemaOf(schema: z.ZodType, format: string): object {
  return z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema, path }) {
      if (zodSchema._zod.def.type === 'custom')
        Object.assign(jsonSchema, jsonSchemaOf(partAt(format, path.at(-1)), format), { $schema: undefined });
    },
  });
}

const folder = join(import.meta.dirname, '..', 'out', 'schemas');
mkdirSync(folder, { recursive: true });
for (const [format, schema] of Object.entries(FORMATS)) {
  const written = { title: `Rhoscope ${format}`, ...jsonSchemaOf(schema, format) };
  writeFileSync(join(folder, `${format}.schema.json`), `${JSON.stringify(written, undefined, 2)}\n`);
}
