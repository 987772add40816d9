/** The largest inputs accepted. Each is far above real use, and low enough that a job cannot exhaust memory. */
export const LIMITS = {
  assets: 20,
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
  /** Intervals along one asset's axis. */
  axisIntervals: 100_000,
  correlationIntervals: 1000,
  timeSteps: 1_000_000,
} as const;
