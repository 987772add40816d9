// The likeliest encoding of text that is not Unicode.
import { analyse } from 'chardet';
import { bestOf, countOf } from './statistics.ts';
import { isDateName, roleOf } from './vocabulary.ts';

const SAMPLE_BYTES = 4096;
const SEARCHED_BYTES = 2 ** 20;
/** The detector says little of fewer bytes than this, which a header seldom has. */
const ENOUGH_BYTES = 400;
const MULTI_BYTE = ['shift_jis', 'gb18030', 'big5', 'euc-kr', 'euc-jp'];
/** Less sure than this, out of 100, the detector is not heeded. */
const CONFIDENT = 30;
/** Characters that the names of prices, dates and contracts are made of in Chinese, Japanese and Korean. */
const MARKET_CHARACTERS =
  /[日付期時时間间年月終终値值始高安低開开收盤盘價价格最出来成交量額额銘柄名稱称代码碼指数數株股票漲涨跌幅調整後行使权權利率일자날짜종가시고저거래량목명현재]/gu;

const isHigh = (byte: number): boolean => byte >= 0x80;

/** The cells that hold bytes beyond ASCII, since a table's numbers would drown them. */
function wordsIn(bytes: Uint8Array): Uint8Array {
  const end = Math.min(bytes.length, SEARCHED_BYTES);
  const words: number[] = [];
  for (let i = 0, start = 0; i <= end && words.length < SAMPLE_BYTES; i++) {
    if (i < bytes.length && ![0x09, 0x0a, 0x0d, 0x2c, 0x3b].includes(bytes[i])) continue;
    const cell = bytes.subarray(start, i);
    if (cell.length < SAMPLE_BYTES && cell.some(isHigh)) words.push(...cell, 0x20);
    start = i + 1;
  }
  return Uint8Array.from(words);
}

/** Cyrillic words are runs of high bytes, where western ones have a high byte here and there. */
function codePage(words: Uint8Array): string {
  const sample = [...words];
  const inRuns = countOf(sample, (byte, i) => byte >= 0xc0 && sample[i + 1] >= 0xc0 && sample[i + 2] >= 0xc0);
  return inRuns > countOf(sample, (byte) => byte >= 0xc0) / 3 ? 'windows-1251' : 'windows-1252';
}

function decoded(words: Uint8Array, label: string): string | undefined {
  try {
    return new TextDecoder(label, { fatal: true }).decode(words);
  } catch {
    return undefined;
  }
}

/** How much of the text is the language of markets. Undefined if it cannot be text at all. */
function sense(words: Uint8Array, label: string): number | undefined {
  const text = decoded(words, label);
  if (text === undefined || /[\x80-\x9f\p{Co}]/u.test(text)) return undefined;
  // An accented letter and the plain one after it may pass for one character, in the middle of a Latin word.
  const runs = text.match(/\P{ASCII}+/gu) ?? [];
  const areLone = countOf(runs, (run) => run.length > 1) < runs.length / 4 && !/\d[年月日円元년월일원]/.test(text);
  if (MULTI_BYTE.includes(label) && areLone) return undefined;
  const names = new Set((text.match(/\p{L}{3,}/gu) ?? []).filter((word) => /\P{ASCII}/u.test(word)));
  const known = countOf([...names], (word) => isDateName(word) || roleOf(word) !== 'unknown');
  return 2 * known + Math.max(0, new Set(text.match(MARKET_CHARACTERS)).size - 1);
}

/** Known words decide, then the detector, and failing both it is one of the two commonest code pages. */
export function guessEncoding(bytes: Uint8Array): string {
  const words = wordsIn(bytes);
  const usual = codePage(words);
  if (words.length === 0) return usual;
  const repeated = Uint8Array.from(
    { length: words.length * Math.ceil(ENOUGH_BYTES / words.length) },
    (_, i) => words[i % words.length],
  );
  const detected = new Map(analyse(repeated).map(({ name, confidence }) => [name.toLowerCase(), confidence]));
  // The detector cannot tell one Latin code page from another by a few names.
  const isLatin = usual === 'windows-1252';
  const others = [...detected.keys()].filter((label) => !isLatin && !label.startsWith('utf'));
  const score = (label: string): number => {
    const confidence = Math.max(detected.get(label) ?? 0, label === usual ? CONFIDENT : 0);
    return 100 * (sense(words, label) ?? -Infinity) + confidence;
  };
  return (
    bestOf([...new Set([usual, ...MULTI_BYTE, 'windows-1250', 'windows-1254', 'koi8-r', ...others])], score) ?? usual
  );
}
