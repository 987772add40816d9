// Numbers as people and spreadsheets write them.
import type { Cell } from './cells.ts';

export type Decimal = '.' | ',';

const CODES =
  'USD|EUR|GBP|GBX|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|MXN|ZAR|KRW|RUB|TRY|zł|Kč|Ft|kr\\.?|Fr\\.?|Rs\\.?|руб\\.?|円|元';
const CURRENCY = `(?:[A-Z]{0,2}\\p{Sc}|${CODES})`;
const CURRENCY_ALONE = new RegExp(`^${CURRENCY}$`, 'u');
const DECORATED = new RegExp(
  `^([-+]?) ?(?:${CURRENCY} ?)?([-+(]?)([.,]?\\d(?:[\\d.,'’ ]*\\d)?\\.?)([eE][-+]?\\d+)? ?([%kKMB]?) ?(?:${CURRENCY})?([-)]?)$`,
  'u',
);
/** The largest double, written out in full with its thousands marks, is shorter. */
const LONGEST_NUMBER = 500;
const PLAIN = /^-?\d+(?:\.\d+)?$/;
// Groups of two are the Indian lakh and crore.
const DIGITS = {
  '.': /^(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ',': /^(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d*)?$/,
};
const POWERS: Record<string, number> = { '': 0, '%': -2, k: 3, K: 3, M: 6, B: 9 };

function parseDecorated(text: string, decimal: Decimal): number | undefined {
  const parts = DECORATED.exec(text.replace(/[−–]/g, '-').replace(/^\((.*)\)$/, '-$1'));
  if (!parts) return undefined;
  const [, sign, innerSign, digits, exponent = 'e0', suffix, trailingSign] = parts;
  if (!DIGITS[decimal].test(digits) || (innerSign === '(') !== (trailingSign === ')')) return undefined;
  const bare = digits.replace(decimal === '.' ? /[,'’ ]/g : /[.'’ ]/g, '').replace(',', '.');
  const size = Number(`${bare}e${Number(exponent.slice(1)) + POWERS[suffix]}`);
  return /[-(]/.test(sign + innerSign + trailingSign) ? -size : size;
}

/** `12%` is 0.12. */
export function parseNumber(cell: Cell | undefined, decimal: Decimal): number | undefined {
  if (typeof cell !== 'string') return cell;
  if (cell.length > LONGEST_NUMBER) return undefined;
  const value = decimal === '.' && PLAIN.test(cell) ? Number(cell) : parseDecorated(cell, decimal);
  return Number.isFinite(value) ? value : undefined;
}

export function isNumber(cell: Cell | undefined): boolean {
  return (parseNumber(cell, '.') ?? parseNumber(cell, ',')) !== undefined;
}

export function isCurrency(text: string): boolean {
  return CURRENCY_ALONE.test(text);
}
