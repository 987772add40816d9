// The path simulator. It is compiled to WebAssembly, and works on two paths at a time.
import { hash } from './hash';
import { evolve, evolveBack } from './evolve';
import { addTo, both, sub } from './lanes';
import { assets, BATCH, geometric, isRecording, levelAt, logSpots, ROW, stepCount, totals } from './layout';
import { valueNote } from './note';
import { valueGeometric, valueOption } from './option';
import { drawBatch, seek } from './sobol';
import { followState, passBackPair, startPair } from './states';
import { valueSwap } from './swap';
import { at, rewind, startTape } from './tape';
import { contract, NOTE, OPTION } from './terms';

export {
  assets,
  states,
  stepCount,
  mirror,
  isRecording,
  dimensionCount,
  uniformCount,
  dimensions,
  rotationCount,
  rotations,
  shockRows,
  stateRows,
  steps,
  switching,
  jumps,
  correlations,
  contrasts,
  logSpots,
  tableRecords,
  mixedRecords,
  tableShares,
  mixedShares,
  chosenRecords,
  chosenStates,
  scratch,
  lists,
  spreads,
  levels,
  noises,
  logDiscounts,
  memos,
  variables,
  tape,
  terms,
  geometric,
  totals,
} from './layout';
export { drawLeg } from './legs';
export { buildTable, passBackTable } from './states';

/** The first byte that the caller may use. */
export function firstFree(): usize {
  return __heap_base;
}

function keyOf(seed: u32, replicate: u32): u32 {
  return hash(hash(seed + 0x9e3779b9) + replicate);
}

function followPair(key: u32, batch: u32, column: usize, start: usize): void {
  const path = batch * <u32>BATCH + <u32>(column >> 3);
  startPair();
  followState(column, start, hash(key ^ hash(path)));
  followState(column + 8, start, hash(key ^ hash(path + 1)));
}

function valuePair(column: usize): usize {
  const kind = contract().kind;
  startTape();
  return kind === OPTION ? valueOption() : kind === NOTE ? valueNote() : valueSwap(column);
}

/** Adds some batches of one scrambling of the points to the totals, and while recording, to the adjoints. */
export function simulate(
  seed: u32,
  replicate: u32,
  start: usize,
  firstBatch: u32,
  endBatch: u32,
  hasControls: bool,
): void {
  const key = keyOf(seed, replicate);
  seek(key, firstBatch);
  for (let batch = firstBatch; batch < endBatch; batch++) {
    drawBatch(batch);
    for (let column: usize = 0; column < ROW; column += 16) {
      followPair(key, batch, column, start);
      evolve(column, hasControls);
      const value = valuePair(column);
      addTo(totals, at(value));
      if (hasControls && geometric) addTo(totals + 32, valueGeometric());
      if (!isRecording) continue;
      rewind(value);
      evolveBack(column);
      passBackPair();
    }
  }
}

/** With `movesLevels`, every later log price moves as its spot does. */
function moveSpots(to: usize, movesLevels: bool): void {
  for (let i: usize = 0; i < assets; i++) {
    const spot = both(load<f64>(to + (i << 3)));
    const move = sub(spot, v128.load(logSpots + (i << 4)));
    v128.store(logSpots + (i << 4), spot);
    for (let j: usize = 0; j < stepCount && movesLevels; j++) addTo(levelAt(j, i), move);
  }
}

/**
 * The same paths from each of `count` sets of log spots, whose payoffs are added to `sums`. Where `isScaled`, a spot only
 * scales its path, as it does with no cash dividend to take off.
 */
export function simulateFrom(
  seed: u32,
  replicate: u32,
  start: usize,
  firstBatch: u32,
  endBatch: u32,
  spots: usize,
  count: usize,
  isScaled: bool,
  sums: usize,
): void {
  const key = keyOf(seed, replicate);
  seek(key, firstBatch);
  for (let batch = firstBatch; batch < endBatch; batch++) {
    drawBatch(batch);
    for (let column: usize = 0; column < ROW; column += 16) {
      followPair(key, batch, column, start);
      for (let k: usize = 0; k < count; k++) {
        const keepsPath = isScaled && k > 0;
        moveSpots(spots + ((k * assets) << 3), keepsPath);
        if (!keepsPath) evolve(column, false);
        addTo(sums + (k << 4), at(valuePair(column)));
      }
    }
  }
}

/** Leaves a path in the first lane of `levels` and `chosenStates`: the first point of a scrambling that is its own. */
export function drawPath(seed: u32, stretch: u32, path: u32, start: usize): void {
  const key = hash(keyOf(seed, stretch) + path);
  seek(key, 0);
  drawBatch(0);
  startPair();
  followState(0, start, hash(key));
  followState(8, start, hash(key));
  evolve(0, false);
}
