// Reads the files named on the command line.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { RhoscopeError } from '../../../src-core/domain/failure.ts';
import { parseJson } from '../../../src-core/domain/json.ts';
import { checkFileSize, LIMITS } from '../../../src-core/domain/limits.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import { sourceOf, type ReadSettings, type Source } from '../../../src-core/tables/source.ts';

const nameOf = (file: string): string => (file === '-' ? 'Standard input' : file);

/** `-` is standard input. Reading stops at the limit, so a file of any size is refused at once. */
async function readBytes(file: string, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    if (file !== '-') checkFileSize(file, (await stat(file)).size, limit);
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file, { highWaterMark: 2 ** 20 })) {
      chunks.push(chunk);
      checkFileSize(nameOf(file), (length += chunk.length), limit);
    }
  } catch (cause) {
    if (cause instanceof RhoscopeError) throw cause;
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new RhoscopeError(
      'not-found',
      '',
      `${nameOf(file)} cannot be read: ${code === 'ENOENT' ? 'there is no such file' : message}.`,
    );
  }
  return Buffer.concat(chunks);
}

export async function readSource(file: string, settings?: ReadSettings): Promise<Source> {
  return sourceOf(basename(nameOf(file)), await readBytes(file, TABLE_LIMITS.fileBytes), settings);
}

export async function readJson(file: string): Promise<unknown> {
  return parseJson(await readBytes(file, LIMITS.jsonBytes), nameOf(file));
}
