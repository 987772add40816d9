import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Request } from '../src-core/index.ts';

export interface Timed {
  price: number;
  milliseconds: number;
}

const WARM_UP = 400;
const MEASURE = 1000;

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
  return { value, milliseconds: times.sort((a, b) => a - b)[times.length >> 1] };
}

/** Undefined when no Python with QuantLib is found. Debian's package belongs to the system's own Python. */
export function timeQuantLib(request: Request, grid: number[]): (Timed & { version: string }) | undefined {
  // Run as text: as a file, its own name would hide the QuantLib module where file names ignore case.
  const script = readFileSync(new URL('quantlib.py', import.meta.url), 'utf8');
  for (const python of ['/usr/bin/python3', 'python3', 'python']) {
    const { status, stdout } = spawnSync(python, ['-I', '-c', script], {
      input: JSON.stringify({ request, grid }),
      encoding: 'utf8',
    });
    if (status === 0) return JSON.parse(stdout);
  }
  return undefined;
}
