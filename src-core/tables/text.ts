// Bytes to text.
import { guessEncoding } from './encoding.ts';
import { unreadable } from './faults.ts';
import { countOf } from './statistics.ts';

export interface DecodedText {
  text: string;
  encoding: string;
  warnings: string[];
}

const SAMPLE_BYTES = 4096;

function unicodeEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Digits in UTF-16 leave every other byte zero.
  const sample = [...bytes.subarray(0, SAMPLE_BYTES)];
  const zeros = (parity: number): number => countOf(sample, (byte, i) => byte === 0 && i % 2 === parity);
  if (zeros(1) > sample.length / 4) return 'utf-16le';
  return zeros(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

function decodeAs(file: string, bytes: Uint8Array, label: string): DecodedText {
  try {
    const decoder = new TextDecoder(label);
    return { text: decoder.decode(bytes), encoding: decoder.encoding, warnings: [] };
  } catch {
    throw unreadable(file, `cannot be read as "${label}", which is not a known encoding`, 'settings.encoding');
  }
}

export function decodeText(file: string, bytes: Uint8Array, chosen?: string): DecodedText {
  const known = unicodeEncoding(bytes) ?? chosen;
  if (known) return decodeAs(file, bytes, known);
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), encoding: 'utf-8', warnings: [] };
  } catch {
    const encoding = guessEncoding(bytes);
    const warning = `${file} is not UTF-8 and was read as ${encoding}. Set the encoding if its names look wrong.`;
    return { ...decodeAs(file, bytes, encoding), warnings: [warning] };
  }
}
