import { wordsOf } from './cells.ts';

const LOCALES = ['en', 'de', 'de-AT', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'nb', 'pl', 'ru', 'tr'];
const ENGLISH = 'january february march april may june july august september october november december'.split(' ');

const english = new Map<string, number>([
  ...ENGLISH.flatMap((name, i) => [[name, i + 1] as const, [name.slice(0, 3), i + 1] as const]),
  ['sept', 9],
]);
/** Built on first use, as loading the locales takes longer than reading most files. */
let foreign: Map<string, number> | undefined;

function foreignMonths(): Map<string, number> {
  const months = new Map([['mrz', 3]]);
  for (const locale of LOCALES) {
    for (const month of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(locale, { day: 'numeric', month, timeZone: 'UTC' });
      for (let i = 0; i < 12; i++) {
        const name = wordsOf(format.formatToParts(Date.UTC(2001, i)).find(({ type }) => type === 'month')?.value);
        if (!months.has(name)) months.set(name, i + 1);
      }
    }
  }
  return months;
}

/** From 1. A weekday may look like a month (`mar.` is Tuesday in French), so English names and later words win. */
export function monthAmong(words: readonly string[]): number | undefined {
  const names = words.map(wordsOf).reverse();
  const lookUp = (months: Map<string, number>): number | undefined =>
    names.map((name) => months.get(name)).find((month) => month !== undefined);
  return (names.length === 1 ? lookUp(english) : undefined) ?? lookUp((foreign ??= foreignMonths()));
}
