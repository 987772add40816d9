// The files that the user hands the window. One that is too large is refused before it is read.
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import { checkFileSize, LIMITS } from '../../src-core/domain/limits.ts';
import { base64Of } from '../../src-core/tables/source.ts';

export async function readBytes(file: File, limit: number): Promise<Uint8Array> {
  checkFileSize(file.name, file.size, limit);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new RhoscopeError('not-found', '', `${file.name} cannot be read.`);
  });
  return new Uint8Array(bytes);
}

/** Base64 is a third longer, and must fit in a message. */
export async function readAsBase64(file: File): Promise<string> {
  return base64Of(await readBytes(file, LIMITS.jsonBytes / 2));
}
