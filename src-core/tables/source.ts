// A user's file on its way to the table reader, and the choices that override what the reader works out.
import { z } from 'zod';
import { checkFileSize } from '../domain/limits.ts';
import { unreadable } from './faults.ts';
import { TABLE_LIMITS } from './limits.ts';

export const readSettingsSchema = z.strictObject({
  sheet: z.string().optional(),
  /** A label that `TextDecoder` knows, such as `windows-1250`. A byte-order mark overrides it. */
  encoding: z.string().optional(),
  delimiter: z.enum([',', ';', '\t', ' ', '|']).optional(),
  decimal: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['day-first', 'month-first', 'year-first']).optional(),
  /** From 1, as a spreadsheet counts; 0 for a table with no header. */
  headerRow: z.int().min(0).optional(),
  /** From 1; 0 for a table with no dates. */
  dateColumn: z.int().min(0).optional(),
  /** What a column holds, or `ignore`, by the column's name or its number from 1. */
  mapping: z.record(z.string(), z.string()).optional(),
  // The rest are for option quotes and books.
  /** The one ticker or root to read, or that of a file which names none. */
  ticker: z.string().optional(),
  /** For options that have none. */
  expiry: z.iso.date().optional(),
  option: z.enum(['call', 'put']).optional(),
  /** The day of an expiry that is only a month. */
  expiryDay: z.enum(['third-friday', 'last-thursday', 'last-friday', 'first-day', 'last-day']).optional(),
  /** For a book: the units in one option, where its row does not say. */
  multiplier: z.number().positive().optional(),
  // For quotes.
  /** The one time of day to read. */
  time: z
    .string()
    .regex(/^\d\d:\d\d(?::\d\d)?$/, 'must be written HH:MM or HH:MM:SS')
    .optional(),
  spot: z.number().positive().optional(),
  maturityUnit: z.enum(['days', 'months', 'years']).optional(),
  volUnit: z.enum(['percent', 'decimal']).optional(),
  /** `percent` and `ratio` are of the spot. */
  strikeUnit: z.enum(['price', 'thousandths', 'percent', 'ratio']).optional(),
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

/** Few enough to pass as arguments, and a multiple of three so that the pieces join without padding. */
const CHUNK_BYTES = 3 * 4096;

export function base64Of(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    pieces.push(btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + CHUNK_BYTES))));
  }
  return pieces.join('');
}

export function sourceOf(name: string, bytes: Uint8Array, settings?: ReadSettings): Source {
  checkFileSize(name, bytes.length, TABLE_LIMITS.fileBytes);
  return { name, base64: base64Of(bytes), ...(settings && { settings }) };
}

export function bytesOf({ name, base64 }: Source): Uint8Array {
  checkFileSize(name, (base64.length / 4) * 3 - 2, TABLE_LIMITS.fileBytes);
  let binary: string;
  try {
    binary = atob(base64);
  } catch {
    throw unreadable(name, 'is not given as base64', 'base64');
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
