// Single trades that have no peer in QuantLib 1.29, through the library, in yardsticks.
import type { DatedRequest, Method, Request } from '../src-core/index.ts';
import { JACOBI_SPREAD, TWO_REGIME_PUT } from '../src-core/requests/examples.ts';
import { inYardsticks, priced, SPREAD, YARDSTICK } from './prices.ts';
import type { Table } from './table.ts';
import { sideBySide, time } from './timing.ts';
import { fixture } from './workflows.ts';

interface Case {
  id: string;
  request: DatedRequest;
  tolerance: number;
}

type Either = Request | DatedRequest;

const timeOf = (request: Either): number => time(() => priced(request)).milliseconds;

function row(name: string, requests: Either[], target: number): Table['rows'][number] {
  for (const request of requests)
    if (priced(request).errorEstimate > (request.method?.tolerance ?? Infinity)) process.exitCode = 1;
  const slowest = requests.map((request) => ({ request, time: timeOf(request) })).sort((a, b) => b.time - a.time)[0];
  const { ours, theirs } = sideBySide(() => priced(slowest.request), YARDSTICK);
  return [name, ...inYardsticks(ours, theirs?.milliseconds, target)];
}

export function timeTrades(): Table {
  const to = <Given extends Either>(request: Given, tolerance: number, engine?: Method['engine']): Given => ({
    ...request,
    method: { engine, tolerance },
  });
  const baskets = fixture<Case[]>('baskets').map(({ request, tolerance }) => to(request, tolerance));
  const slow = fixture<Record<string, Request>>('slow-trades');
  const ofFour = baskets.filter(({ market }) => market.underlyings.length === 4);
  return {
    columns: ['Trade', 'ms', 'Yardsticks', 'Target', 'Met'],
    rows: [
      row('European spread to 1e-4, auto', [to(SPREAD, 1e-4)], 0.00012),
      row("Chiarella's two-regime put to 1e-5, auto", [to(TWO_REGIME_PUT, 1e-5)], 1 / 8),
      row("The thesis's spread to 1e-3, pde", [to(JACOBI_SPREAD, 1e-3, 'pde')], 1),
      row("The thesis's spread to 1e-6, auto", [to(JACOBI_SPREAD, 1e-6)], 0.01),
      row(`The slowest of ${ofFour.length} four-asset baskets`, ofFour, 0.004),
      row(
        `The slowest of ${baskets.length - ofFour.length} other baskets`,
        baskets.filter((one) => !ofFour.includes(one)),
        1,
      ),
      row('Basket of 20, three regimes with jumps', [slow['basket-20-jumps']], 10),
      row('American basket of two, three regimes with jumps', [slow['american-basket-jumps']], 10),
    ],
  };
}

export function timeBasketGreeks(): Table {
  const slow = fixture<Record<string, Request>>('slow-trades');
  const constant = fixture<Case[]>('baskets').map(({ request }) => ({ ...request, method: undefined }));
  const sized = (assets: number): Either => constant.filter(({ market }) => market.underlyings.length === assets)[0];
  const { contract } = slow['basket-5'];
  const trades: [string, Either][] = [
    ['Basket of 4, constant', sized(4)],
    ['Basket of 11, constant', sized(11)],
    ['Basket of 5, two regimes', slow['basket-5']],
    [
      'Worst-of put on 5, two regimes',
      { ...slow['basket-5'], contract: { ...contract, payoff: { type: 'worst-of', option: 'put', strike: 100 } } },
    ],
    ['Basket of 20, three regimes with jumps', slow['basket-20-jumps']],
  ];
  return {
    columns: ['European', 'Price, ms', 'With all Greeks', 'Times as long', 'Target'],
    rows: trades.map(([name, request]) => {
      const [plain, all] = [request, { ...request, greeks: true }].map(timeOf);
      return [name, plain, all, all / plain, 6];
    }),
  };
}
