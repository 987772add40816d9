// Reads the files named on the command line.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { RhoscopeError } from '../../../src-core/domain/failure.ts';
import { parseJson } from '../../../src-core/domain/json.ts';
import { sourceOf, type ReadSettings, type Source } from '../../../src-core/tables/source.ts';

const nameOf = (file: string): string => (file === '-' ? 'Standard input' : file);

/** `-` is standard input. */
function readBytes(file: string): Promise<Buffer> {
  return (file === '-' ? buffer(process.stdin) : readFile(file)).catch((cause: NodeJS.ErrnoException) => {
    throw new RhoscopeError(
      'not-found',
      '',
      `${nameOf(file)} cannot be read: ${cause.code === 'ENOENT' ? 'there is no such file' : cause.message}.`,
    );
  });
}

export async function readSource(file: string, settings?: ReadSettings): Promise<Source> {
  return sourceOf(basename(nameOf(file)), await readBytes(file), settings);
}

export async function readJson(file: string): Promise<unknown> {
  return parseJson(await readBytes(file), nameOf(file));
}
