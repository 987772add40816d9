import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Request } from '../src-core/index.ts';

/** Nodes on each axis, then time steps. With no grid, QuantLib's integral engine. */
export interface Rival {
  request: Request;
  grid?: number[];
}

export interface Timed {
  price: number;
  milliseconds: number;
  version: string;
}

const WARM_UP = 400;
const MEASURE = 500;
const ROUNDS = 3;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median of repeated calls, once the JavaScript is compiled. Every call does the whole work. */
export function time<T>(work: () => T): { value: T; milliseconds: number } {
  let value = work();
  for (const end = performance.now() + WARM_UP; performance.now() < end;) value = work();
  const times: number[] = [];
  for (const end = performance.now() + MEASURE; times.length < 5 || performance.now() < end;) {
    const start = performance.now();
    work();
    times.push(performance.now() - start);
  }
  return { value, milliseconds: median(times) };
}

/** A price, or one path. Undefined when no Python with QuantLib is found. Debian's package belongs to the system's own Python. */
export function timeQuantLib(
  rival: Rival | { paths: { assets: number; steps: number } } | { maxCall: { assets: number; paths: number } },
): Timed | undefined {
  // Run as text: as a file, its own name would hide the QuantLib module where file names ignore case.
  const script = readFileSync(new URL('quantlib.py', import.meta.url), 'utf8');
  for (const python of ['/usr/bin/python3', 'python3', 'python']) {
    const { status, stdout } = spawnSync(python, ['-I', '-c', script], {
      input: JSON.stringify(rival),
      encoding: 'utf8',
    });
    if (status === 0) return JSON.parse(stdout);
  }
  return undefined;
}

/** The two take turns, and each keeps its best round, so that a busy spell on the machine favours neither. */
export function sideBySide(work: () => unknown, rival: Rival): { ours: number; theirs?: Timed } {
  let ours = Infinity;
  let theirs: Timed | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    ours = Math.min(ours, time(work).milliseconds);
    const next = timeQuantLib(rival);
    if (next && next.milliseconds < (theirs?.milliseconds ?? Infinity)) theirs = next;
  }
  return { ours, theirs };
}
