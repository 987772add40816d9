// The path of the regime or the correlation, and from it the record of each step. A step that stays in one regime takes
// its record from a table. Any other gets one of its own.
import { hash } from './hash';
import { both, normalCdf } from './lanes';
import {
  assets,
  chosenRecords,
  chosenStates,
  correlations,
  jumps,
  mixedRecords,
  mixedShares,
  ROW,
  scratch,
  Slice,
  SLICE,
  stateRows,
  states,
  stepAt,
  stepCount,
  switching,
  tableRecords,
  tableShares,
  uniformCount,
} from './layout';
import { addShare, clear, DRIFTS, factorise, passBack, recordSize } from './records';

let nextRecord: usize = 0;
let nextShare: usize = 0;
let endOfTableShares: usize = 0;

export function buildTable(): void {
  let share = tableShares;
  for (let j: usize = 0; j < stepCount && switching; j++) {
    const step = stepAt(j);
    for (let state: usize = 0; state < states; state++) {
      const record = tableRecords + (j * states + state) * recordSize();
      clear(record);
      for (let at = step.firstSlice; at < step.endSlice; at += SLICE) {
        const slice = changetype<Slice>(at);
        share = addShare(share, record, slice.coefficients + state * recordSize(), slice.length);
      }
      factorise(record);
    }
  }
  endOfTableShares = share;
}

export function passBackTable(): void {
  if (switching)
    passBack(tableRecords, tableRecords + stepCount * states * recordSize(), tableShares, endOfTableShares);
}

export function startPair(): void {
  nextRecord = mixedRecords;
  nextShare = mixedShares;
}

export function passBackPair(): void {
  if (nextRecord > mixedRecords) passBack(mixedRecords, nextRecord, mixedShares, nextShare);
}

function newRecord(): usize {
  const record = nextRecord;
  nextRecord += recordSize();
  clear(record);
  return record;
}

let draws: u32 = 0;
let pathKey: u32 = 0;
let pathColumn: usize = 0;

/** The first few are coordinates of the Sobol point, and the rest are hashed from the path's key. */
function uniform(): f64 {
  const draw = draws++;
  if (draw < <u32>uniformCount) return load<f64>(stateRows + <usize>draw * ROW + pathColumn);
  return (<f64>hash(hash(pathKey + draw * 0x9e3779b9) ^ pathKey) + 0.5) / 4294967296;
}

function stay(state: usize): f64 {
  const leaving = load<f64>(switching + ((state * (states + 1)) << 3));
  return leaving > 0 ? -Math.log(uniform()) / leaving : Infinity;
}

function destination(state: usize): usize {
  if (states === 2) return 1 - state;
  const chances = switching + ((state * (states + 1) + 1) << 3);
  const draw = uniform();
  let to: usize = 0;
  while (load<f64>(chances + (to << 3)) < draw) to++;
  return to;
}

/** Exact: exponential holding times, then a destination in proportion to the rates. */
function followChain(lane: usize, start: usize): void {
  const size = recordSize();
  let state = start;
  let switchTime = stay(state);
  for (let j: usize = 0; j < stepCount; j++) {
    const step = stepAt(j);
    let record = tableRecords + (j * states + state) * size;
    if (switchTime < step.end) {
      record = newRecord();
      for (let at = step.firstSlice; at < step.endSlice; at += SLICE) {
        const slice = changetype<Slice>(at);
        for (let k: usize = 0; k < states; k++) store<f64>(scratch + (k << 3), 0);
        for (let time = slice.end - slice.length; ;) {
          const spent = scratch + (state << 3);
          store<f64>(spent, load<f64>(spent) + min(switchTime, slice.end) - time);
          if (switchTime >= slice.end) break;
          const to = destination(state);
          for (let i: usize = 0; i < assets << 3 && jumps; i += 8) {
            const jump = load<f64>(jumps + (((state * states + to) * assets) << 3) + i);
            store<f64>(record + DRIFTS + i, load<f64>(record + DRIFTS + i) + jump);
          }
          state = to;
          time = switchTime;
          switchTime += stay(state);
        }
        for (let k: usize = 0; k < states; k++) {
          const years = load<f64>(scratch + (k << 3));
          if (years > 0) nextShare = addShare(nextShare, record, slice.coefficients + k * size, years);
        }
      }
      factorise(record);
    }
    store<usize>(chosenRecords + (j << 3) + (lane << 2), record);
    store<f64>(chosenStates + (j << 4) + (lane << 3), <f64>state);
  }
}

/**
 * With the bounds mapped to -1 and 1, the next value is sin(a + b Z), with a and b set to match the exact conditional mean
 * and variance, so it never leaves the range. Very near a bound, where no such a and b exist, it has a two-point law with
 * the same moments.
 */
function nextCorrelation(slice: Slice, last: f64, longRun: f64, normal: f64): f64 {
  const gap = last - longRun;
  const mean = longRun + gap * slice.memory;
  const variance = max<f64>(
    0,
    (1 - longRun * longRun) * slice.flat - 2 * longRun * gap * slice.linear - gap * gap * slice.square,
  );
  const room = (1 - mean * mean) * (1 - mean * mean) - 2 * variance;
  if (room > 0) {
    const damping = min<f64>(1, mean * mean + Math.sqrt(room));
    const angle = Math.sqrt(-Math.log(damping)) * normal;
    const sine = mean / Math.sqrt(damping);
    return sine * Math.cos(angle) + Math.sqrt(max<f64>(0, 1 - sine * sine)) * Math.sin(angle);
  }
  const bound: f64 = mean > 0 ? 1 : -1;
  const distance = bound - mean;
  const draw = f64x2.extract_lane(normalCdf(both(-bound * normal)), 0);
  if (distance === 0 || draw * (variance + distance * distance) < variance) return bound;
  return max<f64>(-1, min<f64>(1, mean - variance / distance));
}

/** The states are the two bounds. The rule for the correlation's integral is exact in the mean. */
function followCorrelation(lane: usize): void {
  const longRun = load<f64>(correlations, 8);
  let correlation = load<f64>(correlations);
  let row = stateRows + pathColumn;
  for (let j: usize = 0; j < stepCount; j++) {
    const step = stepAt(j);
    const record = newRecord();
    let years: f64 = 0;
    let integral: f64 = 0;
    for (let at = step.firstSlice; at < step.endSlice; at += SLICE, row += ROW) {
      const slice = changetype<Slice>(at);
      const next = nextCorrelation(slice, correlation, longRun, load<f64>(row));
      years += slice.length;
      integral += slice.length * (longRun + slice.endWeight * ((correlation + next) / 2 - longRun));
      correlation = next;
      if (at + SLICE < step.endSlice && changetype<Slice>(at + SLICE).coefficients === slice.coefficients) continue;
      nextShare = addShare(nextShare, record, slice.coefficients, (years - integral) / 2);
      nextShare = addShare(nextShare, record, slice.coefficients + recordSize(), (years + integral) / 2);
      years = integral = 0;
    }
    factorise(record);
    store<usize>(chosenRecords + (j << 3) + (lane << 2), record);
    store<f64>(chosenStates + (j << 4) + (lane << 3), correlation);
  }
}

/** `column` is the path's place in a row, in bytes. */
export function followState(column: usize, start: usize, key: u32): void {
  const lane = (column >> 3) & 1;
  draws = 0;
  pathKey = key;
  pathColumn = column;
  if (switching) followChain(lane, start);
  else followCorrelation(lane);
}
