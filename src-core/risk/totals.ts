// Small helpers for adding up and wording the results of a book.
import { isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import { someOf } from '../domain/words.ts';

export function sumOf<T>(items: T[], amount: (item: T, index: number) => number): number {
  return items.reduce((sum, item, i) => sum + amount(item, i), 0);
}

/** Makes estimated shares add up to a known total. Each takes a part of the gap in proportion to its size. */
export function addingUpTo(total: number, shares: number[]): number[] {
  const gap = total - sumOf(shares, (share) => share);
  const size = sumOf(shares, Math.abs);
  return shares.map((share) => share + gap * (size > 0 ? Math.abs(share) / size : 1 / shares.length));
}

/** The ranges that cut `count` items into even runs of at most `size`. */
export function runsOf(count: number, size: number): [from: number, to: number][] {
  const length = Math.ceil(count / size);
  return Array.from({ length }, (_, i) => [Math.ceil((i * count) / length), Math.ceil(((i + 1) * count) / length)]);
}

/** Positions fail inside a part, so a part that fails as a whole was stopped, and so is the analysis. */
export function allFinished<Output>(outputs: (Output | Failure)[]): Output[] {
  const stopped = outputs.find(isFailure);
  if (stopped) throw new RhoscopeError(stopped.error.code, stopped.error.field, stopped.error.message);
  return outputs as Output[];
}

/** One warning for each distinct text, with the names of those that it concerns. */
export function groupedWarnings(notes: [name: string, text: string][]): string[] {
  const groups = new Map<string, Set<string>>();
  for (const [name, text] of notes) groups.set(text, (groups.get(text) ?? new Set<string>()).add(name));
  return [...groups].map(([text, names]) => `${text.replace(/\.$/, '')} (${someOf([...names])}).`);
}
