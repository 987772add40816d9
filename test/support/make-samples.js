// Writes the simulated sample files in resources/samples.
import { writeFileSync } from 'node:fs';
import { price } from '../../src-core/index.ts';
import { randomSource, simulateRegimes } from './simulate.js';

const DAY = 86_400_000;
const isoDate = (time) => new Date(time).toISOString().slice(0, 10);
const write = (name, lines) =>
  writeFileSync(new URL(`../../resources/samples/${name}`, import.meta.url), `${lines.join('\n')}\n`);

const regimes = [
  { vols: [0.12, 0.16, 0.2], correlation: 0.3 },
  { vols: [0.3, 0.34, 0.42], correlation: 0.75 },
];
const { prices } = simulateRegimes(
  {
    regimes,
    generator: [
      [-2, 2],
      [6, -6],
    ],
  },
  1500,
  7,
);
const weekdays = prices[0].map((_, t) => Date.UTC(2020, 0, 6) + (t + 2 * Math.floor(t / 5)) * DAY);
write('simulated-prices.csv', [
  'Simulated prices. This is not market data.',
  'Date,ALPHA,BETA,GAMMA',
  ...weekdays.map((time, t) => [isoDate(time), ...prices.map((series) => series[t].toFixed(3))].join()),
]);

const today = Date.UTC(2026, 0, 16);
const model = {
  type: 'regime-switching',
  regimes: [{ vols: [0.13] }, { vols: [0.32] }],
  generator: [
    [-1.5, 1.5],
    [4, -4],
  ],
  switchJumps: [
    [[0], [-0.08]],
    [[0.03], [0]],
  ],
};
const market = { spots: [1000], rate: 0.03, dividendYields: [0.01] };
const { normal } = randomSource(1);
const quotes = [63, 154, 245, 364].flatMap((days) =>
  Array.from({ length: 17 }, (_, k) => 840 + 20 * k).flatMap((strike) =>
    ['call', 'put'].map((option) => {
      const exact = price({
        contract: { payoff: { type: 'vanilla', option, strike }, maturity: days / 365 },
        market,
        model,
      }).price;
      const mid = exact + 0.04 * normal();
      return [
        isoDate(today),
        isoDate(today + days * DAY),
        strike,
        option,
        (mid - 0.15).toFixed(2),
        (mid + 0.15).toFixed(2),
      ].join();
    }),
  ),
);
write('simulated-quotes.csv', [
  'Simulated option quotes. This is not market data.',
  'Quote date,Expiry,Strike,Type,Bid,Ask',
  ...quotes,
]);
