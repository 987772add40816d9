// Draws docs/images/trigger.svg: a worst-of note's delta and gamma, one day before an autocall date, as its worst asset
// crosses the trigger. Every point has a seed of its own, so whatever noise there is shows.
import { writeFileSync } from 'node:fs';
import { init } from 'echarts';
import { isFailure, price, type DatedRequest } from '../src-core/index.ts';
import { evenlySpaced, vectorOf } from '../src-core/numerics/matrix.ts';

function request(spot: number, seed: number): DatedRequest {
  const schedule = vectorOf(8, (k) => ({ date: 1 / 365 + k / 4, coupon: 0.0225, couponBarrier: 0.7, autocall: 1 }));
  return {
    contract: {
      underlyings: ['A', 'B', 'C'],
      initialLevels: [100, 100, 100],
      payoff: { type: 'note', notional: 100, memory: true, knockIn: { level: 0.65 }, schedule },
      maturity: schedule[7].date,
    },
    market: {
      valuationDate: '2026-12-18',
      rate: 0.04,
      underlyings: [spot, 106, 112].map((level, i) => ({ name: 'ABC'[i], spot: level })),
      model: { type: 'constant', vols: [0.3, 0.25, 0.35], correlation: 0.5 },
    },
    method: { seed },
    greeks: true,
  };
}

const points = evenlySpaced(94, 106, 41).map((spot, seed) => {
  const result = price(request(spot, seed));
  if (isFailure(result) || !result.greeks) throw new Error('The note was not priced.');
  return { spot, Delta: result.greeks.delta[0], Gamma: result.greeks.gamma[0][0] };
});

const names = ['Delta', 'Gamma'] as const;
const chart = init(null, null, { renderer: 'svg', ssr: true, width: 900, height: 320 });
chart.setOption({
  animation: false,
  backgroundColor: '#fff',
  grid: names.map((_, k) => ({ left: 60 + 450 * k, width: 360, top: 40, bottom: 50 })),
  xAxis: names.map((_, gridIndex) => ({
    gridIndex,
    min: 94,
    max: 106,
    name: 'Worst asset, % of its trigger',
    nameLocation: 'middle',
    nameGap: 28,
    axisLine: { onZero: false },
  })),
  yAxis: names.map((name, gridIndex) => ({
    gridIndex,
    name: `${name}, per 100 of notional`,
    nameTextStyle: { align: 'left' },
  })),
  series: names.map((name, k) => ({
    type: 'line',
    xAxisIndex: k,
    yAxisIndex: k,
    symbolSize: 4,
    color: '#0072b2',
    data: points.map((point) => [point.spot, point[name]]),
  })),
});
writeFileSync(new URL('../docs/images/trigger.svg', import.meta.url), chart.renderToSVGString());
chart.dispose();
