// A user's file on its way to the table reader, and the choices that override what the reader works out.
import { z } from 'zod';

export const readSettingsSchema = z.strictObject({
  sheet: z.string().optional(),
  delimiter: z.enum([',', ';', '\t', ' ', '|']).optional(),
  decimal: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  /** From 1, as a spreadsheet counts; 0 for a table with no header. */
  headerRow: z.int().min(0).optional(),
  /** From 1; 0 for a table with no dates. */
  dateColumn: z.int().min(0).optional(),
});

export const sourceSchema = z.strictObject({
  /** For messages only: the reader never opens a path. */
  name: z.string().max(1000),
  /** The file's bytes. */
  base64: z.string(),
  settings: readSettingsSchema.optional(),
});

export type ReadSettings = z.infer<typeof readSettingsSchema>;
export type Source = z.infer<typeof sourceSchema>;
