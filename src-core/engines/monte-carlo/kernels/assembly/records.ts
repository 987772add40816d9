// A record holds the law of one step, given the path of the state: the log discount; each asset's log drift, growth and
// variance; and the Cholesky factor of the covariance of the contrasts and the common factor, by rows. The last entry is
// left squared: it is the variance of the common factor, given the contrasts. A record is a sum of shares of the records
// of the coefficients, which hold the covariance itself.
import { assets, mirror } from './layout';

export const DRIFTS: usize = 8;

export function growthsAt(): usize {
  return DRIFTS + (assets << 3);
}

export function variancesAt(): usize {
  return DRIFTS + (assets << 4);
}

export function factorAt(): usize {
  return DRIFTS + assets * 24;
}

export function recordSize(): usize {
  return factorAt() + ((assets * (assets + 1)) << 2);
}

/** A share is a record, the coefficients that went into it, and for how long. */
export const SHARE: usize = 16;

export function addShare(share: usize, record: usize, coefficients: usize, years: f64): usize {
  store<usize>(share, record);
  store<usize>(share, coefficients, 4);
  store<f64>(share, years, 8);
  for (let at: usize = 0, size = recordSize(); at < size; at += 8)
    store<f64>(record + at, load<f64>(record + at) + years * load<f64>(coefficients + at));
  return share + SHARE;
}

export function clear(record: usize): void {
  for (let at: usize = 0, size = recordSize(); at < size; at += 8) store<f64>(record + at, 0);
}

function rowOf(record: usize, i: usize): usize {
  return record + factorAt() + ((i * (i + 1)) << 2);
}

/** A direction with no variance left gets a zero column, so singular covariances are fine. */
export function factorise(record: usize): void {
  let scale: f64 = 0;
  for (let i: usize = 0; i < assets; i++) scale += load<f64>(rowOf(record, i) + (i << 3));
  for (let i: usize = 0; i < assets; i++) {
    const row = rowOf(record, i);
    for (let j: usize = 0; j <= i; j++) {
      const other = rowOf(record, j);
      let sum = load<f64>(row + (j << 3));
      for (let k: usize = 0; k < j << 3; k += 8) sum -= load<f64>(row + k) * load<f64>(other + k);
      const pivot = load<f64>(other + (j << 3));
      if (j < i) store<f64>(row + (j << 3), pivot > 0 ? sum / pivot : 0);
      else store<f64>(row + (j << 3), sum <= 1e-14 * scale ? 0 : i + 1 < assets ? Math.sqrt(sum) : sum);
    }
  }
}

function subtract(pointer: usize, amount: f64): void {
  store<f64>(pointer + mirror, load<f64>(pointer + mirror) - amount);
}

/** Turns the adjoints of a record's factor into those of its covariance. */
export function unfactorise(record: usize): void {
  for (let i = assets; i-- > 0;) {
    const row = rowOf(record, i);
    for (let j = i + 1; j-- > 0;) {
      const other = rowOf(record, j);
      const pivot = load<f64>(other + (j << 3));
      const slope = j < i ? pivot : i + 1 < assets ? 2 * pivot : 1;
      const adjoint = slope > 0 ? load<f64>(row + (j << 3) + mirror) / slope : 0;
      if (j < i) subtract(other + (j << 3), adjoint * load<f64>(row + (j << 3)));
      for (let k: usize = 0; k < j << 3; k += 8) {
        subtract(row + k, adjoint * load<f64>(other + k));
        subtract(other + k, adjoint * load<f64>(row + k));
      }
      store<f64>(row + (j << 3) + mirror, adjoint);
    }
  }
}

/** Passes the adjoints of some records, which follow one another, back to the coefficients, and clears them. */
export function passBack(first: usize, end: usize, firstShare: usize, endShare: usize): void {
  const size = recordSize();
  for (let record = first; record < end; record += size) unfactorise(record);
  for (let share = firstShare; share < endShare; share += SHARE) {
    const record = load<usize>(share) + mirror;
    const coefficients = load<usize>(share, 4);
    const years = load<f64>(share, 8);
    for (let at: usize = 0; at < size; at += 8) subtract(coefficients + at, -years * load<f64>(record + at));
  }
  for (let record = first; record < end; record += size) clear(record + mirror);
}
