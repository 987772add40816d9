// Adjoints of a payoff. A variable is the address of a pair of numbers, and its adjoint lies `mirror` further on. While
// recording, each operation notes its slope in each of its inputs, and `rewind` applies the chain rule to those notes.
import { add, addTo, both, density, exp, mul, normalCdf, sub } from './lanes';
import { isRecording, mirror, tape, variables } from './layout';

let nextVariable: usize = 0;
let nextNote: usize = 0;

export function startTape(): void {
  nextVariable = variables;
  nextNote = tape;
}

export function at(variable: usize): v128 {
  return v128.load(variable);
}

export function fresh(value: v128): usize {
  const variable = nextVariable;
  nextVariable = variable + 16;
  v128.store(variable, value);
  return variable;
}

export function link(result: usize, input: usize, slope: v128): void {
  if (!isRecording) return;
  store<usize>(nextNote, result + mirror);
  store<usize>(nextNote, input + mirror, 4);
  v128.store(nextNote, slope, 16);
  nextNote += 32;
}

export function rewind(result: usize): void {
  for (let variable = variables; variable < nextVariable; variable += 16) v128.store(variable + mirror, both(0));
  addTo(result + mirror, both(1));
  for (let note = nextNote; note > tape;) {
    note -= 32;
    addTo(load<usize>(note, 4), mul(v128.load(load<usize>(note)), v128.load(note, 16)));
  }
}

export function of1(value: v128, a: usize, slope: v128): usize {
  const result = fresh(value);
  link(result, a, slope);
  return result;
}

export function of2(value: v128, a: usize, slopeInA: v128, b: usize, slopeInB: v128): usize {
  const result = fresh(value);
  link(result, a, slopeInA);
  link(result, b, slopeInB);
  return result;
}

export function plus(a: usize, b: usize): usize {
  return of2(add(at(a), at(b)), a, both(1), b, both(1));
}

export function minus(a: usize, b: usize): usize {
  return of2(sub(at(a), at(b)), a, both(1), b, both(-1));
}

export function times(a: usize, b: usize): usize {
  return of2(mul(at(a), at(b)), a, at(b), b, at(a));
}

export function expOf(a: usize): usize {
  const value = exp(at(a));
  return of1(value, a, value);
}

export function chanceBelow(z: usize): usize {
  const chance = normalCdf(at(z));
  return of1(chance, z, density);
}

/** `a` in the lanes that the mask sets, and `b` in the others. */
export function either(mask: v128, a: usize, b: usize): usize {
  return of2(v128.bitselect(at(a), at(b), mask), a, v128.and(mask, both(1)), b, v128.andnot(both(1), mask));
}

export function larger(a: usize, b: usize): usize {
  return either(f64x2.gt(at(a), at(b)), a, b);
}

export function smaller(a: usize, b: usize): usize {
  return either(f64x2.lt(at(a), at(b)), a, b);
}
