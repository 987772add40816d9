// Variance and correlation swaps, from the log returns between their dates.
import { add, addTo, both, div, exp, log, mul, mulAdd, sub } from './lanes';
import {
  assets,
  isRecording,
  levelAt,
  lists,
  logDiscounts,
  ROW,
  scratch,
  shockRows,
  stepAt,
  stepCount,
  totals,
} from './layout';
import { at, expOf, fresh, link, minus, of2, times } from './tape';
import { contract, discountAt, FIX, VARIANCE, visitAt } from './terms';

/** The log of the weighted sum of `count` prices from `first` on, each with its escrow. With no weights, of that price alone. */
function logPrice(step: usize, first: usize, count: usize, weights: usize): usize {
  const escrow = visitAt(step).escrow;
  if (count === 1 && !weights && !escrow) return levelAt(step, first);
  let sum = both(0);
  for (let i = first; i < first + count; i++) {
    const price = add(exp(at(levelAt(step, i))), escrow ? at(escrow + (i << 4)) : both(0));
    sum = mulAdd(both(weights ? load<f64>(weights + (i << 3)) : 1), price, sum);
  }
  const result = fresh(log(sum));
  for (let i = first; i < first + count && isRecording; i++) {
    const share = div(both(weights ? load<f64>(weights + (i << 3)) : 1), sum);
    link(result, levelAt(step, i), mul(share, exp(at(levelAt(step, i)))));
    if (escrow) link(result, escrow + (i << 4), share);
  }
  return result;
}

/** Lists the variables of the returns, date by date, after those of the last log prices. Gives the end of the list. */
function listReturns(series: usize): usize {
  const terms = contract();
  let hasLast = terms.last !== 0;
  let next = lists + (series << 2);
  for (let i: usize = 0; i < series; i++) store<usize>(lists + (i << 2), terms.last + (i << 4));
  for (let j: usize = 0; j < stepCount; j++) {
    if (!(visitAt(j).happenings & FIX)) continue;
    for (let i: usize = 0; i < series; i++) {
      const now = terms.kind === VARIANCE ? logPrice(j, 0, assets, terms.weights) : logPrice(j, i, 1, 0);
      if (hasLast) store<usize>(next, minus(now, load<usize>(lists + (i << 2))));
      next += hasLast ? 4 : 0;
      store<usize>(lists + (i << 2), now);
    }
    hasLast = true;
  }
  return next;
}

function variance(): usize {
  const scale = both(252 / contract().count);
  const end = listReturns(1);
  const sum = fresh(mul(scale, v128.load_splat<f64>(contract().past, 8)));
  for (let item = lists + 4; item < end; item += 4) {
    const change = load<usize>(item);
    const scaled = mul(scale, at(change));
    addTo(sum, mul(scaled, at(change)));
    link(sum, change, add(scaled, scaled));
  }
  return sum;
}

function returnAt(row: usize, i: usize): v128 {
  return at(load<usize>(row + (i >> 2)));
}

/** With C the centred sums of products and g the inverse roots of its diagonal, the correlations add up to g' C g. */
function meanCorrelation(): usize {
  const count = assets;
  const width = count << 4;
  const pitch = count << 2;
  const past = contract().past;
  const products = past + (count << 3);
  const perReturn = both(1 / contract().count);
  const end = listReturns(count);
  const sums = scratch;
  const scales = sums + width;
  const loadings = scales + width;
  let scaledSum = both(0);
  for (let i: usize = 0; i < width; i += 16) {
    let sum = v128.load_splat<f64>(past + (i >> 1));
    let squares = v128.load_splat<f64>(products + (i >> 1) * (count + 1));
    for (let row = lists + pitch; row < end; row += pitch) {
      sum = add(sum, returnAt(row, i));
      squares = mulAdd(returnAt(row, i), returnAt(row, i), squares);
    }
    const scale = div(both(1), f64x2.sqrt(f64x2.pmax(sub(squares, mul(mul(sum, sum), perReturn)), both(1e-100))));
    v128.store(sums + i, sum);
    v128.store(scales + i, scale);
    scaledSum = mulAdd(scale, sum, scaledSum);
  }
  const meanScaled = mul(scaledSum, perReturn);
  for (let i: usize = 0; i < width; i += 16) {
    let loading = f64x2.neg(mul(v128.load(sums + i), meanScaled));
    for (let k: usize = 0; k < width; k += 16)
      loading = mulAdd(v128.load_splat<f64>(products + (i >> 1) * count + (k >> 1)), v128.load(scales + k), loading);
    v128.store(loadings + i, loading);
  }
  const perPair = 1 / <f64>(count * (count - 1));
  const mean = fresh(both(0));
  // The first pass finds C g, and the second, while recording, the slopes.
  const passes = isRecording ? 2 : 1;
  for (let pass = 0; pass < passes; pass++) {
    for (let row = lists + pitch; row < end; row += pitch) {
      let scaled = both(0);
      for (let i: usize = 0; i < width; i += 16) scaled = mulAdd(v128.load(scales + i), returnAt(row, i), scaled);
      for (let i: usize = 0; i < width; i += 16) {
        if (pass === 0) addTo(loadings + i, mul(scaled, returnAt(row, i)));
        else {
          const scale = v128.load(scales + i);
          const centred = sub(returnAt(row, i), mul(v128.load(sums + i), perReturn));
          const throughScale = mul(mul(v128.load(loadings + i), mul(scale, scale)), centred);
          link(
            mean,
            load<usize>(row + (i >> 2)),
            mul(mul(scale, both(2 * perPair)), sub(sub(scaled, meanScaled), throughScale)),
          );
        }
      }
    }
  }
  let total = both(-(<f64>count));
  for (let i: usize = 0; i < width; i += 16) total = mulAdd(v128.load(scales + i), v128.load(loadings + i), total);
  v128.store(mean, mul(total, both(perPair)));
  return mean;
}

/** The realised variances of the contrasts' normals and of the common one, less their means, are the two controls. */
function addControls(column: usize): void {
  let ofContrasts = both(0);
  let ofCommon = both(0);
  let normal = shockRows + column;
  let time: f64 = 0;
  for (let j: usize = 0; j < stepCount; j++) {
    const length = both(stepAt(j).end - time);
    time = stepAt(j).end;
    for (let k: usize = 0; k < assets; k++, normal += ROW) {
      const excess = mul(length, mulAdd(v128.load(normal), v128.load(normal), both(-1)));
      if (k + 1 < assets) ofContrasts = add(ofContrasts, excess);
      else ofCommon = add(ofCommon, excess);
    }
  }
  addTo(totals + 16, ofCommon);
  addTo(totals + 32, ofContrasts);
}

export function valueSwap(column: usize): usize {
  const terms = contract();
  const last = stepCount - 1;
  if (!isRecording) addControls(column);
  const realised = terms.kind === VARIANCE ? variance() : meanCorrelation();
  const struck = both(terms.kind === VARIANCE ? terms.strike * terms.strike : terms.strike);
  const discount = times(expOf(logDiscounts + (last << 4)), discountAt(last));
  const paid = mul(both(terms.notional), sub(at(realised), struck));
  return of2(mul(paid, at(discount)), realised, mul(both(terms.notional), at(discount)), discount, paid);
}
