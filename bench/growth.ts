// How time and memory grow with the size of a job, and over many jobs. Each size runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { calibrateHistory, price, risk, type Request } from '../src-core/index.ts';
import { matrixOf, vectorOf } from '../src-core/numerics/matrix.ts';
import { REGIME_BASKET_PUT } from '../src-core/requests/examples.ts';
import { runOnPool } from '../src-main/service/analyses.ts';
import { bookWorkload } from './book-workload.ts';
import type { Table } from './table.ts';
import { sampleHistory, sound, withPool } from './workflows.ts';

const MEGABYTE = 2 ** 20;

function withRegimes(count: number): Request {
  const regimes = vectorOf(count, (i) => ({
    vols: [0.2, 0.3].map((vol) => vol * (1 + i / (count - 1))),
    correlation: 0.3,
  }));
  const generator = matrixOf(count, (i, j) => (i === j ? -2 : 2 / (count - 1)));
  const grid = { intervals: [150, 150], timeSteps: 50 };
  return { ...REGIME_BASKET_PUT, model: { type: 'regime-switching', regimes, generator }, method: { grid } };
}

/** Each takes 1 for the usual size, or 10. `needs` is how much longer the method itself must take. */
const JOBS: Record<string, { needs: string; prepare(times: number): () => unknown }> = {
  'Grid nodes, from 40,000': {
    needs: '10',
    prepare(times) {
      const intervals = vectorOf(2, () => Math.round(200 * Math.sqrt(times)));
      return () => price({ ...REGIME_BASKET_PUT, method: { grid: { intervals, timeSteps: 50 } } });
    },
  },
  'Regimes on a grid, from 3': { needs: '10 to 100', prepare: (times) => () => price(withRegimes(3 * times)) },
  'Trades in 50 scenarios, from 1,000': {
    needs: '10',
    prepare(times) {
      const input = bookWorkload(1000 * times, 50);
      return () => risk(input);
    },
  },
  'Days of history, from 1,500': {
    needs: '10',
    prepare(times) {
      const { names, prices } = sampleHistory();
      const repeated = prices.map((series) => {
        const growth = series[series.length - 1] / series[0];
        return vectorOf(times, (k) => series.slice(1).map((value) => value * growth ** k)).flat();
      });
      return () => calibrateHistory({ history: { names, prices: repeated }, starts: 20, compareUpTo: 1 });
    },
  },
};

/** The time of the job, and the peak memory of its process. The usual size is run first, to compile the code. */
function measure(name: string, times: number): [milliseconds: number, megabytes: number] {
  sound(JOBS[name].prepare(1)());
  const work = JOBS[name].prepare(times);
  const start = performance.now();
  sound(work());
  return [performance.now() - start, process.resourceUsage().maxRSS / 1024];
}

export function timeGrowth(): Table {
  const apart = (name: string, times: number): number[] =>
    JSON.parse(execFileSync(process.execPath, [import.meta.filename, name, String(times)], { encoding: 'utf8' }));
  return {
    columns: ['Ten times the', 'ms', 'Then', 'Times as long', 'The method needs', 'Peak MB', 'Then'],
    rows: Object.entries(JOBS).map(([name, { needs }]) => {
      const [[usual, usualMemory], [large, largeMemory]] = [apart(name, 1), apart(name, 10)];
      return [name, usual, large, large / usual, needs, usualMemory, largeMemory];
    }),
  };
}

/** Resident memory by `ps`, so not on Windows. */
export function measureLongUse(): Promise<Table> {
  const engines = ['mixture', 'pde', 'mixture', 'mixture'];
  return withPool(1, async (pool) => {
    const rows: Table['rows'] = [];
    for (let job = 1; job <= 40_000; job++) {
      const contract = { ...REGIME_BASKET_PUT.contract, maturity: 0.1 + (job % 10_000) / 10_000 };
      const method = { engine: engines[job % engines.length], tolerance: 0.01 };
      const { signal } = new AbortController();
      sound(await runOnPool(pool, 'price', { ...REGIME_BASKET_PUT, contract, method }, { signal }));
      if (![1000, 10_000, 20_000, 40_000].includes(job)) continue;
      const solver =
        process.platform === 'win32'
          ? undefined
          : Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pool.processIds[0])])) / 1024;
      rows.push([String(job), process.memoryUsage.rss() / MEGABYTE, solver]);
    }
    return { columns: ['After this many jobs', 'Service, MB', 'Solver, MB'], rows };
  });
}

if (import.meta.main) console.log(JSON.stringify(measure(process.argv[2], Number(process.argv[3]))));
