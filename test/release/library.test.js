// Programs written against the release keep working. Never edit the recording to make these pass.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, scratchPath } from '../support/cli.js';
import { departures } from './departures.js';
import { callLibrary, compile, libraryOf, recorded, RECORDING } from './replay.js';

const library = await libraryOf(ROOT);
const calls = recorded('library.json');
/** 1e-5 of the largest scale among the recorded trades. */
const DEFAULT_TOLERANCE = 1.1e-3;

test.each(calls)('$call still answers: $name', ({ call, args, answer }) => {
  const now = callLibrary(library, call, call === 'calibrateQuotes' ? [{ ...args[0], weighting: 'equal' }] : args);
  expect(departures(call, answer, now)).toEqual([]);
  if (call !== 'price' || answer.error) return;
  const { engine, grid, tolerance = DEFAULT_TOLERANCE } = args[0].method ?? {};
  if (engine) expect(now.engine).toBe(engine);
  // These two claim no bound, and their wide estimates would hide a change of formula.
  if (grid || engine === 'asymptotic') expect(now.price).toBeCloseTo(answer.price, 5);
  else expect(now.errorEstimate).toBeLessThanOrEqual(Math.max(tolerance, 2 * answer.errorEstimate));
});

test.each(calls.filter(({ call, answer }) => call === 'calibrateQuotes' && !answer.error))(
  'weighing quotes by their spreads moves no parameter by more than its standard error: $name',
  ({ call, args, answer }) => {
    const { parameters } = callLibrary(library, call, args);
    answer.parameters.forEach(({ value, standardError }, k) =>
      expect(Math.abs(parameters[k].value - value)).toBeLessThanOrEqual(standardError ?? 0),
    );
  },
);

test("a user's program, and every recorded call, still compile", () => {
  const program = readFileSync(join(RECORDING, 'program.mts'), 'utf8');
  expect(compile(ROOT, dirname(scratchPath(onTestFinished)), program, calls)).toEqual({ status: 0, complaints: '' });
});

test.each(recorded('schema-samples.json'))('the %s schema still accepts what it did', (name, samples) => {
  const schema = JSON.parse(readFileSync(join(ROOT, 'out', 'schemas', `${name}.schema.json`), 'utf8'));
  const check = new Ajv({ strict: false, validateFormats: false }).compile(schema);
  expect(samples.flatMap((sample) => (check(sample) ? [] : check.errors))).toEqual([]);
});

test.each([
  ['price', 'by mixture', 'price', (now) => (now.price += 1e-3)],
  ['price', 'by mixture', 'errorEstimate', (now) => (now.errorEstimate = 1)],
  ['price', 'by mixture', 'byRegime', (now) => now.byRegime.pop()],
  ['price', 'by mixture', 'warnings', (now) => (now.warnings = [{ code: 'slow' }])],
  ['price', 'spread, regimes', 'theta', (now) => (now.greeks.theta *= 365 / 360)],
  ['price', 'spread, regimes', 'cega', (now) => delete now.greeks.cega],
  ['price', 'refused: a negative spot', 'field', (now) => (now.error.field = 'market')],
  ['valueAtRisk', 'model', 'valueAtRisk', (now) => (now.valueAtRisk *= Math.SQRT2)],
  ['valueAtRisk', 'historical', 'expectedShortfall', (now) => (now.expectedShortfall *= 1.01)],
])('the comparison notices a change in %s (%s) to %s', (call, name, field, change) => {
  const { args, answer } = calls.find((one) => one.call === call && one.name === name);
  const now = callLibrary(library, call, args);
  change(now);
  expect(departures(call, answer, now).join()).toContain(field);
});
