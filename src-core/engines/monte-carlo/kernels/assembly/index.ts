// The path simulator. It is compiled to WebAssembly, and works on two paths at a time.
import { hash } from './hash';
import { evolve, evolveBack } from './evolve';
import { addTo } from './lanes';
import { BATCH, isRecording, ROW, totals } from './layout';
import { valueNote } from './note';
import { valueOption } from './option';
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
  totals,
} from './layout';
export { drawLeg } from './legs';
export { buildTable, passBackTable } from './states';

/** The first byte that the caller may use. */
export function firstFree(): usize {
  return __heap_base;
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
  const key = hash(hash(seed + 0x9e3779b9) + replicate);
  const kind = contract().kind;
  seek(key, firstBatch);
  for (let batch = firstBatch; batch < endBatch; batch++) {
    drawBatch(batch);
    for (let column: usize = 0; column < ROW; column += 16) {
      const path = batch * <u32>BATCH + <u32>(column >> 3);
      startPair();
      followState(column, start, hash(key ^ hash(path)));
      followState(column + 8, start, hash(key ^ hash(path + 1)));
      evolve(column, hasControls);
      startTape();
      const value = kind === OPTION ? valueOption() : kind === NOTE ? valueNote() : valueSwap(column);
      addTo(totals, at(value));
      if (!isRecording) continue;
      rewind(value);
      evolveBack(column);
      passBackPair();
    }
  }
}

/** Leaves a path in the first lane of `levels` and `chosenStates`: the first point of a scrambling that is its own. */
export function drawPath(seed: u32, stretch: u32, path: u32, start: usize): void {
  const key = hash(hash(hash(seed + 0x9e3779b9) + stretch) + path);
  seek(key, 0);
  drawBatch(0);
  startPair();
  followState(0, start, hash(key));
  followState(8, start, hash(key));
  evolve(0, false);
}
