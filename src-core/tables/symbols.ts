// The terms that an option's symbol spells: OCC's, the brokers', Bloomberg's, Refinitiv's and Deribit's.
import type { Cell } from './cells.ts';
import { parseDate } from './dates.ts';
import { isCashIndex, type Style, underlyingOf } from './roots.ts';

export interface Contract {
  root: string;
  underlying: string;
  option: 'call' | 'put';
  expiryDay: number;
  /** Undefined where the symbol does not show whether it is in thousandths. */
  strike?: number;
  /** `us` is an option cleared by OCC. A `coin` is paid for in its underlying. */
  venue: 'us' | 'coin' | 'crypto' | 'future' | 'other';
  style?: Style;
}

type Parts = Record<string, string | undefined>;

const LONGEST_SYMBOL = 60;
const ROOT = '(?<root>[A-Z][A-Z\\d]{0,5}(?:[./-][A-Z])?)';
const YYMMDD = '(?<year>\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)';
const SLASHED = '(?<month>\\d\\d?)/(?<day>\\d\\d?)/(?<year>\\d\\d|\\d{4})';
const NAMED = '(?<day>\\d\\d?) ?(?<month>[A-Z]{3}) ?(?<year>\\d\\d|\\d{4})';
const STRIKE = '\\$?(?<strike>\\d*\\.?\\d+|\\d{1,3},\\d{3}\\.\\d+)';
const SIDE = '(?<side>C|P|CALL|PUT)';
const EITHER_WAY = [`${STRIKE} ?${SIDE}`, `${SIDE} ?${STRIKE}`];

const FORMS = (
  [
    // AAPL  260320C00200000, O:AAPL260320C00200000, -AAPL260320C200, .AAPL260320C200
    ['us', `(?:O:|(?<plain>[-.]))?${ROOT} ?${YYMMDD}${SIDE}(?<packed>\\d+(?:\\.\\d+)?)`],
    // AAPL_032026C200
    ['us', `${ROOT}_(?<month>\\d\\d)(?<day>\\d\\d)(?<year>\\d\\d)${SIDE}${STRIKE}`],
    // AAPL US 03/20/26 C200 Equity, SX5E 12/18/26 C5000 Index
    ['other', `${ROOT}(?: (?<country>[A-Z\\d]{2}))? ${SLASHED} ${SIDE}${STRIKE}(?: (?<sector>EQUITY|INDEX))?`],
    // AAPL 03/20/2026 200.00 C, AAPL 20MAR26 200 C, AAPL Mar 20 '26 $200 Call
    ...[SLASHED, NAMED, "(?<month>[A-Z]{3}) ?(?<day>\\d\\d?),?(?: | ?')(?<year>\\d\\d|\\d{4})"].flatMap((date) =>
      EITHER_WAY.map((terms) => ['us', `${ROOT} ${date} ${terms}`] as const),
    ),
    // BTC-27MAR26-100000-C, XRP_USDC-27MAR26-0d625-P
    ['coin', `(?<root>[A-Z]+)-${NAMED}-(?<strike>\\d+(?:[.D]\\d+)?)-${SIDE}`],
    ['crypto', `(?<root>[A-Z]+)_USD[CT]-${NAMED}-(?<strike>\\d+(?:[.D]\\d+)?)-${SIDE}`],
    // ./MESM5EX3K5 250516P4700
    ['future', `\\.(?<root>/[A-Z\\d]{1,4}?[FGHJKMNQUVXZ]\\d)[A-Z\\d ]{0,8} ${YYMMDD}${SIDE}${STRIKE}`],
  ] as const
).map(([venue, form]) => ({ venue, pattern: new RegExp(`^${form}$`) }));

/** AAPLC202620000.U: A to L are the months of calls and M to X of puts, in lower case for strikes from 1,000. */
const RIC = /^\/?([A-Z]{1,5})([A-Xa-x])(\d\d)(\d\d)(\d{5})\.U(?:\^[A-X]\d\d)?$/;

function partsOfRic(text: string): Parts | undefined {
  const [, root, letter, day, year, digits] = RIC.exec(text) ?? [];
  if (!root) return undefined;
  const place = letter.toUpperCase().charCodeAt(0) - 'A'.charCodeAt(0);
  const strike = String(Number(digits) / (letter === letter.toUpperCase() ? 100 : 10));
  return { root, day, year, month: String((place % 12) + 1), side: place < 12 ? 'C' : 'P', strike };
}

/** OCC pads thousandths to eight digits. OptionMetrics leaves out the padding, and some brokers the thousandths. */
function strikeIn({ strike = '', packed, plain, root = '' }: Parts): number | undefined {
  if (packed === undefined) return Number(strike.replace(',', '').replace('D', '.'));
  if (packed.includes('.')) return Number(packed);
  if (packed.length === 8 || (packed.length > 5 && !plain)) return Number(packed) / 1000;
  return plain || packed.length < 4 || isCashIndex(root) ? Number(packed) : undefined;
}

function contractFrom(parts: Parts, given: Contract['venue']): Contract | undefined {
  const { root = '', year = '', month = '', day, side = '', country, sector } = parts;
  const fullYear = year.length === 2 ? `20${year}` : year;
  const date = /\d/.test(month) ? `${fullYear}-${month}-${day}` : `${day} ${month} ${fullYear}`;
  const expiryDay = parseDate(date, 'year-first');
  if (expiryDay === undefined) return undefined;
  const isAbroad = given === 'us' ? /NIFTY|SX5E|ESTX|DAX|UKX|NKY|HSI/.test(root) : country !== 'US';
  const venue = given === 'us' || given === 'other' ? (isAbroad ? 'other' : 'us') : given;
  const isEuropean =
    isCashIndex(root) || venue === 'coin' || venue === 'crypto' || (sector === 'INDEX' && root !== 'OEX');
  return {
    root,
    underlying: underlyingOf(root),
    option: side.startsWith('C') ? 'call' : 'put',
    expiryDay,
    strike: strikeIn(parts),
    venue,
    style: isEuropean ? 'european' : venue === 'us' ? 'american' : undefined,
  };
}

export function decodeSymbol(cell: Cell | undefined): Contract | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST_SYMBOL || !/\d\d/.test(cell)) return undefined;
  const text = cell.toUpperCase().replace(/\s+/g, ' ');
  for (const { venue, pattern } of FORMS) {
    const parts = pattern.exec(text)?.groups;
    if (parts) return contractFrom(parts, venue);
  }
  const parts = partsOfRic(cell);
  return parts && contractFrom(parts, 'us');
}

/** The contract that the first of some cells to hold a symbol spells. */
export function contractAmong(cells: Cell[], columns: (number | undefined)[]): Contract | undefined {
  for (const column of columns) {
    const contract = decodeSymbol(cells[column ?? -1]);
    if (contract) return contract;
  }
  return undefined;
}
