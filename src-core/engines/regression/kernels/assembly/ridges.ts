// Exercise beside a ridge, where the two smallest pieces of a payoff meet. `ridges.ts` has the reasoning.
import { assets, regimes, ridges, ROW, sheet, units } from './layout';

/** The covariance of two pieces, times the square of the band's width, in a regime or at a mapped correlation. */
function bandTerm(first: usize, second: usize, sample: usize, state: f32): f32 {
  const at = ridges + ((first * assets + second) << 2);
  const table = (assets * assets) << 2;
  const term =
    regimes > 0
      ? load<f32>(at + <usize>state * table)
      : (load<f32>(at) * (1 - state) + load<f32>(at + table) * (1 + state)) / 2;
  return term * load<f32>(sheet + first * ROW + sample) * load<f32>(sheet + second * ROW + sample);
}

/** Within the band, `stops` become the mean of the two pieces. Piece k reads asset k, and all are negated. */
export function levelRidges(stops: usize, states: usize): void {
  const pieces = sheet + assets * ROW;
  for (let sample: usize = 0; sample < ROW; sample += 4) {
    if (load<f32>(stops + sample) === 0) continue;
    const lead = load<f32>(units + sample);
    const next = load<f32>(units + ROW + sample);
    let first: usize = 0;
    let second: usize = 0;
    while (first + 1 < assets && load<f32>(pieces + first * ROW + sample) !== lead) first++;
    while (second + 1 < assets && (second === first || load<f32>(pieces + second * ROW + sample) !== next)) second++;
    const state = load<f32>(states + sample);
    const own = bandTerm(first, first, sample, state) + bandTerm(second, second, sample, state);
    if ((lead - next) * (lead - next) < own - 2 * bandTerm(first, second, sample, state))
      store<f32>(stops + sample, -(lead + next) / 2);
  }
}
