// Where the words of a PDF are, by poppler's pdftotext.
import { execFileSync, spawnSync } from 'node:child_process';

export const hasPoppler = !spawnSync('pdftotext', ['-v']).error;

const read = (pdf, mode) =>
  execFileSync('pdftotext', [mode, '-', '-'], { input: pdf, encoding: 'utf8', maxBuffer: 1e8 });

/** Line by line, as it is laid out, with single spaces. */
export const textOf = (pdf) => read(pdf, '-layout').replace(/\s+/g, ' ');

export function pagesOf(pdf) {
  const html = read(pdf, '-bbox');
  return [...html.matchAll(/<page width="([\d.]+)"(.*?)<\/page>/gs)].map(([, width, body]) => ({
    width: Number(width),
    words: [...body.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map((match) => {
      const [left, top, right, bottom] = match.slice(1, 5).map(Number);
      return { left, top, right, bottom, text: match[5] };
    }),
  }));
}

/** Pairs of words that are printed on top of one another. The boxes of neighbouring lines may touch. */
export function overlapsIn(pages) {
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > (a.bottom - a.top) / 3;
  return pages.flatMap(({ words }, page) =>
    words.flatMap((a, i) =>
      words.slice(0, i).flatMap((b) => (overlap(a, b) ? `page ${page + 1}: ${b.text} | ${a.text}` : [])),
    ),
  );
}
