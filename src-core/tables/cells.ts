/** A workbook's numbers stay numbers, so no doubt about decimal marks arises. Its dates become ISO text. */
export type Cell = string | number;

const MISSING =
  /^(?:[-–—.?*:]*|null|none|nil|nan|nat|<na>|n\.? ?[/.]?[acdv]\.?|#n\/a.*|#[a-z/0]+[!?]?|missing|no data|k\.a\.)$/i;

export function isMissing(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && MISSING.test(cell));
}

export function isBlankRow(cells: readonly Cell[]): boolean {
  return cells.every((cell) => cell === '');
}

/** Narrows full-width characters, and drops padding, invisible marks and Excel's `="…"` and `'` around text. */
export function tidy(text: string): string {
  if (/^[\w.,/:-]*$/.test(text)) return text;
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'([^']*)'?$/, '$1$2');
}

/** A name reduced to lower-case words without accents, for matching: `AdjClose` and `ADJ_CLOSE` give `adj close`. */
export function wordsOf(cell: Cell | undefined): string {
  return String(cell ?? '')
    .replace(/(\p{Ll}{2})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}
