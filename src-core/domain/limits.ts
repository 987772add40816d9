import { RhoscopeError } from './failure.ts';

/** The largest inputs accepted. Each is far above real use, and low enough that a job cannot exhaust memory. */
export const LIMITS = {
  /** Of a JSON file, or of a message from the window. */
  jsonBytes: 256 * 2 ** 20,
  jsonDepth: 32,
  /** Lists and objects, which cost far more memory than their text. */
  jsonContainers: 3_000_000,
  jsonValues: 30_000_000,
  /** Of one contract. */
  assets: 20,
  /** Of a market. */
  underlyings: 500,
  currencies: 50,
  /** Of a curve, or of a `volScale`. */
  curveNodes: 200,
  volScale: 10,
  /** Of one underlying. */
  dividends: 1000,
  fixings: 20_000,
  calendars: 50,
  /** Of one calendar. */
  holidays: 5000,
  /** In any other list of times, or made by a rule. */
  times: 10_000,
  /** In a note's schedule. */
  noteDates: 1000,
  /** A note's strike or trigger, over the initial level. */
  level: 10,
  regimes: 64,
  maturity: 100,
  vol: 5,
  rate: 2,
  amount: 1e15,
  transitionRate: 1e6,
  jump: 5,
  exerciseDates: 2000,
  strikes: 5000,
  /** In one comparison or study. */
  models: 32,
  paths: 2 ** 30,
  sweepPoints: 40_401,
  /** Mesh nodes times chain states, in one solve. */
  gridNodes: 12_000_000,
  /** Those nodes times the time steps, on a fixed grid: most of an hour. */
  gridWork: 2e11,
  /** Intervals along one asset's axis. */
  axisIntervals: 100_000,
  correlationIntervals: 1000,
  timeSteps: 1_000_000,
} as const;

export function tooLarge(file: string, limit: number, unit: string): RhoscopeError {
  return new RhoscopeError(
    'limit-exceeded',
    '',
    `${file} is too large: the limit is ${limit.toLocaleString('en')} ${unit}.`,
  );
}

export function checkFileSize(file: string, bytes: number, limit: number): void {
  if (bytes > limit) throw tooLarge(file, limit / 2 ** 20, 'MB');
}
