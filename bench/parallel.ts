// What a second solver process adds, and what a book of Americans saves by sharing solves.
import type { RiskInput } from '../src-core/index.ts';
import { vectorOf } from '../src-core/numerics/matrix.ts';
import { JACOBI_SPREAD, REGIME_BASKET_PUT } from '../src-core/requests/examples.ts';
import type { SolverPool } from '../src-main/jobs/pool.ts';
import { runOnPool } from '../src-main/service/analyses.ts';
import { bookWorkload } from './book-workload.ts';
import type { Table } from './table.ts';
import { sound, withPool } from './workflows.ts';

type Work = (pool: SolverPool) => Promise<unknown>;

const onGrid = { ...REGIME_BASKET_PUT, method: { engine: 'pde' } };

function bookWork(trades: number, scenarios: number): [string, Work] {
  const book = bookWorkload(trades, scenarios);
  return [`${trades} trades in ${scenarios} scenarios`, async (pool) => sound(await runOnPool(pool, 'risk', book, {}))];
}

const WORK: [string, Work][] = [
  [
    'A batch of 300 PDE prices',
    (pool) =>
      Promise.all(
        vectorOf(300, async (i) => {
          const request = { ...onGrid, contract: { ...onGrid.contract, maturity: 0.5 + i / 300 } };
          sound(await runOnPool(pool, 'price', request, {}));
        }),
      ),
  ],
  [
    'A 41 x 41 sweep with Greeks',
    async (pool) => {
      const axes = [
        { field: 'model.correlation', from: -0.8, to: 0.8, count: 41 },
        { field: 'contract.maturity', from: 0.2, to: 2, count: 41 },
      ];
      sound(await runOnPool(pool, 'sweep', { request: { ...JACOBI_SPREAD, greeks: true }, axes }, {}));
    },
  ],
  bookWork(1000, 250),
  bookWork(400, 100),
];

/** The best of the rounds after the first, in which the processes start and compile. */
function timeWarm(processes: number, work: Work, rounds = 3): Promise<number> {
  return withPool(processes, async (pool) => {
    const times: number[] = [];
    for (let round = 0; round <= rounds; round++) {
      const start = performance.now();
      await work(pool);
      times.push(performance.now() - start);
    }
    return Math.min(...times.slice(1));
  });
}

export async function timeSecondProcess(): Promise<Table> {
  const rows: Table['rows'] = [];
  for (const [name, work] of WORK) {
    const [one, two] = [await timeWarm(1, work), await timeWarm(2, work)];
    rows.push([name, one, two, one / two, 1.7]);
  }
  return { columns: ['Work', 'One process, ms', 'Two, ms', 'Times faster', 'Target'], rows };
}

export async function timeAmericanBook(): Promise<Table> {
  const { book: trades, market, scenarios = [] } = bookWorkload(12, 100);
  const rows: Table['rows'] = [];
  for (const type of ['vanilla', 'spread']) {
    const input = (count: number): RiskInput => ({
      market,
      book: trades.filter((row) => row.type === type).map((row) => ({ ...row, exercise: 'american' })),
      scenarios: scenarios.slice(0, count).map(({ name, spot }) => ({ name, spot })),
    });
    const timeOf = (count: number): Promise<number> =>
      timeWarm(1, async (pool) => sound(await runOnPool(pool, 'risk', input(count), {})), 1);
    const [today, all] = [await timeOf(0), await timeOf(100)];
    rows.push([`Two American ${type} options, two regimes`, today, all, all / today]);
  }
  return { columns: ['Book', 'Today alone, ms', 'With 100 spot scenarios, ms', 'Times as long'], rows };
}
