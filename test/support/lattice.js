// Explicit lattices in log price, written apart from the engines.

/**
 * Early exercise with a continuous barrier, on one underlying: a price for each starting regime. Every level, jump and
 * proportional dividend must be a whole number of steps, and every date a whole number of quarters of the life.
 */
export function barrierLattice({ contract, market }, step) {
  const { payoff, maturity, barrier, exercise } = contract;
  const { rate, model } = market;
  const [{ spot, dividendYield = 0, dividends = [] }] = market.underlyings;
  const { regimes = [model], generator = [[0]], switchJumps } = model;
  const variances = regimes.map(({ vols }) => vols[0] ** 2);
  const half = Math.ceil((4.5 * Math.sqrt(Math.max(...variances) * maturity)) / step);
  const count = 2 * half + 1;
  const steps = 4 * Math.ceil((0.3 * maturity * Math.max(...variances)) / step ** 2);
  const dt = maturity / steps;
  const nodeOf = (level) => half + Math.round(Math.log(level / spot) / step);
  const { type, level, rebate = 0 } = barrier;
  const lower = type.startsWith('up') ? -Infinity : nodeOf(barrier.lower ?? level);
  const upper = type.startsWith('down') ? Infinity : nodeOf(barrier.upper ?? level);
  const sign = payoff.option === 'call' ? 1 : -1;
  const paid = Float64Array.from({ length: count }, (_, i) => {
    if (payoff.type === 'digital') return sign * (i - nodeOf(payoff.strike)) >= 0 ? payoff.cash : 0;
    return Math.max(0, sign * (spot * Math.exp((i - half) * step) - payoff.strike));
  });
  const isIn = type.endsWith('in');
  const isAmerican = exercise.style === 'american';

  /** `landed` is the value after a jump, which may differ from that on diffusing to the same node. */
  const back = (sheet, landed = sheet) =>
    sheet.map((values, k) => {
      const jumps = generator[k].map((_, to) => switchJumps?.[k][to][0] ?? 0);
      const compensation = jumps.reduce((sum, jump, to) => sum + generator[k][to] * Math.expm1(jump), 0);
      const drift = rate - dividendYield - compensation - variances[k] / 2;
      const [spread, flow] = [variances[k] / 2 / step ** 2, drift / 2 / step];
      const next = values.slice();
      for (let i = 1; i < count - 1; i++)
        next[i] +=
          dt * ((spread + flow) * values[i + 1] + (spread - flow) * values[i - 1] - (2 * spread + rate) * values[i]);
      generator[k].forEach((intensity, to) => {
        const [shift, source] = [Math.round(jumps[to] / step), to === k ? values : landed[to]];
        for (let i = 1; i < count - 1; i++)
          next[i] += dt * intensity * source[Math.min(count - 1, Math.max(0, i + shift))];
      });
      return next;
    });
  const exercised = (values) => {
    for (let i = 0; i < count; i++) values[i] = Math.max(values[i], paid[i]);
  };
  const whereHit = (values, valueAt) => {
    for (let i = 0; i <= lower; i++) values[i] = valueAt(i);
    for (let i = upper; i < count; i++) values[i] = valueAt(i);
    return values;
  };
  const isEdge = (i) => i === lower || i === upper;

  let plain = regimes.map(() => paid.slice());
  let sheet = regimes.map(() => (isIn ? new Float64Array(count).fill(rebate) : paid.slice()));
  for (let n = 1; n <= steps; n++) {
    const isNow = (date) => Math.abs(maturity - n * dt - date) < dt / 2;
    const dividend = dividends.find(({ date }) => isNow(date));
    const fall = dividend && Math.round(Math.log1p(-dividend.proportion) / step);
    const dropped = (values) => values.map((_, i) => values[Math.max(0, i + fall)]);
    if (isIn) {
      const knockedIn = () => sheet.map((values, k) => whereHit(values, (i) => plain[k][i]));
      sheet = back(knockedIn());
      plain = back(plain);
      if (isAmerican || exercise.dates.some(isNow)) plain.forEach(exercised);
      if (dividend) [sheet, plain] = [knockedIn().map(dropped), plain.map(dropped)];
      if (dividend && isAmerican) plain.forEach(exercised);
    } else {
      for (const values of sheet) whereHit(values, (i) => (isEdge(i) ? Math.max(rebate, paid[i]) : rebate));
      // Half of the cell about the barrier's node is beyond it.
      sheet = back(
        sheet,
        sheet.map((values) => whereHit(values.slice(), (i) => (values[i] + rebate) / 2)),
      );
      sheet.forEach(exercised);
      if (dividend)
        sheet = sheet.map((values) =>
          dropped(values).map((value, i) => {
            const [kept, fallen] = [isEdge(i + fall) ? Math.max(rebate, paid[i + fall]) : value, rebate].map((one) =>
              Math.max(one, paid[i]),
            );
            return i + fall === lower ? (kept + fallen) / 2 : i + fall < lower ? fallen : kept;
          }),
        );
    }
  }
  return sheet.map((values) => values[half]);
}

/** An American on two independent assets that are alike and start at 100. The line where they are equal is on the nodes. */
export function twinLattice(paid, { rate, dividendYield, vol, maturity }, step) {
  const half = Math.ceil((4 * vol * Math.sqrt(maturity)) / step);
  const count = 2 * half + 1;
  const steps = Math.ceil((3 * maturity * vol ** 2) / step ** 2);
  const dt = maturity / steps;
  const [spread, flow] = [vol ** 2 / 2 / step ** 2, (rate - dividendYield - vol ** 2 / 2) / 2 / step];
  const [up, down, stay] = [dt * (spread + flow), dt * (spread - flow), 1 - dt * (4 * spread + rate)];
  const priceAt = (i) => 100 * Math.exp((i - half) * step);
  const floor = Float64Array.from({ length: count ** 2 }, (_, at) =>
    Math.max(0, paid(priceAt(at % count), priceAt(Math.floor(at / count)))),
  );
  let [values, next] = [floor.slice(), floor.slice()];
  for (let n = 0; n < steps; n++) {
    for (let row = count; row < count * (count - 1); row += count) {
      for (let at = row + 1; at < row + count - 1; at++) {
        const held = up * (values[at + 1] + values[at + count]) + down * (values[at - 1] + values[at - count]);
        next[at] = Math.max(floor[at], held + stay * values[at]);
      }
    }
    [values, next] = [next, values];
  }
  return values[half * count + half];
}
