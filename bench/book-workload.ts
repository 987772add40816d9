// A book of European trades, under two regimes or in a given market, with scenarios that shock every spot, every vol and the correlations.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { fromIsoDate, isoDate } from '../src-core/dates/days.ts';
import { matrixOf, vectorOf } from '../src-core/numerics/matrix.ts';
import type { BookMarket, BookRow, RiskInput, Scenario } from '../src-core/risk/inputs.ts';

const NAMES = ['ASH', 'BEECH', 'CEDAR', 'ELM', 'FIR', 'OAK'];
const TYPES = ['vanilla', 'spread', 'basket', 'exchange', 'best-of', 'worst-of'];

type Between = (low: number, high: number) => number;

function randomFrom(seed: number): Between {
  const random = xoroshiro128plus(seed);
  random.jump();
  return (low, high) => low + ((high - low) * (random.next() >>> 0)) / 2 ** 32;
}

function marketOf(between: Between): BookMarket {
  const oneFactor = (low: number, high: number): number[][] => {
    const loadings = NAMES.map(() => between(low, high));
    return matrixOf(NAMES.length, (i, j) => (i === j ? 1 : loadings[i] * loadings[j]));
  };
  return {
    valuationDate: '2026-01-30',
    rate: 0.03,
    underlyings: NAMES.map((name) => ({ name, spot: between(90, 110), dividendYield: between(0, 0.03) })),
    model: {
      type: 'regime-switching',
      regimes: [
        { vols: NAMES.map(() => between(0.13, 0.24)), correlation: oneFactor(0.4, 0.65) },
        { vols: NAMES.map(() => between(0.3, 0.48)), correlation: oneFactor(0.75, 0.9) },
      ],
      generator: [
        [-1, 1],
        [3.5, -3.5],
      ],
    },
  };
}

function tradeOf(index: number, { valuationDate, underlyings }: BookMarket, between: Between): BookRow {
  const names = underlyings.map(({ name }) => name);
  const type = TYPES[index % TYPES.length];
  const first = Math.floor(between(0, names.length));
  const second = (first + Math.floor(between(1, names.length))) % names.length;
  const strike = type === 'spread' ? between(1, 15) : between(85, 115) * (type === 'basket' ? 2 : 1);
  return {
    id: `T${index + 1}`,
    type,
    underlying1: names[first],
    ...(type !== 'vanilla' && { underlying2: names[second] }),
    ...(type !== 'exchange' && { option: between(0, 1) < 0.5 ? 'call' : 'put', strike: Math.round(strike) }),
    expiry: isoDate(fromIsoDate(valuationDate) + Math.round(between(30, 900))),
    quantity: 50 * Math.ceil(between(0, 20)) * (between(0, 1) < 0.5 ? -1 : 1),
  };
}

function scenarioOf(index: number, { underlyings }: BookMarket, between: Between): Scenario {
  const each = (low: number, high: number): Record<string, number> =>
    Object.fromEntries(underlyings.map(({ name }) => [name, between(low, high)]));
  return {
    name: `Scenario ${index + 1}`,
    spot: each(-0.2, 0.2),
    vol: each(-0.04, 0.08),
    correlation: between(-0.25, 0.15),
  };
}

export function bookWorkload(trades: number, scenarios: number, market = marketOf(randomFrom(1))): RiskInput {
  const [forTrades, forScenarios] = [randomFrom(2), randomFrom(3)];
  return {
    book: vectorOf(trades, (i) => tradeOf(i, market, forTrades)),
    market,
    scenarios: vectorOf(scenarios, (i) => scenarioOf(i, market, forScenarios)),
  };
}
