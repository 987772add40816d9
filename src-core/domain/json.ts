// Reads JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark.
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { RhoscopeError } from './failure.ts';
import { checkFileSize, LIMITS, tooLarge } from './limits.ts';

function decode(bytes: Uint8Array, source: string): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder().decode(bytes).split('\ufffd')[0].split('\n').length;
    throw new RhoscopeError(
      'invalid-input',
      '',
      `${source}, line ${line}: the text is not UTF-8 or UTF-16. Save the file as UTF-8.`,
    );
  }
}

/** The built-in parser does not always say where it stopped. */
function syntaxError(text: string, source: string): RhoscopeError {
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: true });
  const [{ offset = 0, error } = {} as Partial<ParseError>] = errors;
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const what = error
    ? printParseErrorCode(error)
        .replace(/\B[A-Z][a-z]/g, ' $&')
        .toLowerCase()
    : 'invalid symbol';
  const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  return new RhoscopeError('invalid-input', '', `${source}, ${place}: this is not valid JSON (${what}).`);
}

/** Before parsing, so that an oversized structure is never built. */
function checkStructure(text: string, source: string): void {
  let [depth, containers, values, isInString] = [0, 0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') isInString = !isInString;
    else if (isInString) i += character === '\\' ? 1 : 0;
    else if (character === ',' && ++values > LIMITS.jsonValues) throw tooLarge(source, LIMITS.jsonValues, 'values');
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{') {
      if (++depth > LIMITS.jsonDepth) throw tooLarge(source, LIMITS.jsonDepth, 'levels of nesting');
      if (++containers > LIMITS.jsonContainers) throw tooLarge(source, LIMITS.jsonContainers, 'lists and objects');
    }
  }
}

/** `source` names the file in messages. */
export function parseJson(bytes: Uint8Array, source: string): unknown {
  checkFileSize(source, bytes.length, LIMITS.jsonBytes);
  const text = decode(bytes, source);
  checkStructure(text, source);
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text, source);
  }
}
