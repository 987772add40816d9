// The entry of a solver process: an Electron utility process, or a forked Node process.
import { ANALYSES } from '../../src-core/analyses.ts';
import { attempt } from '../../src-core/domain/failure.ts';
import type { Progress } from '../../src-core/engines/engine.ts';
import { endWithParent } from './orphan.ts';
import type { SolverJob, SolverMessage } from './protocol.ts';

const PROGRESS_INTERVAL = 50;
const parentPort = process.parentPort as Electron.ParentPort | undefined;

function send(message: SolverMessage): void {
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message, () => {});
}

async function run(job: SolverJob): Promise<void> {
  // SQLite is loaded only by a process that copies.
  if ('copy' in job) return send({ type: 'done', output: (await import('../store/copy.ts')).runCopy(job.copy) });
  const { analysis, part } = job;
  let lastReport = performance.now();
  const report = (progress: Progress): void => {
    if (performance.now() - lastReport < PROGRESS_INTERVAL) return;
    lastReport = performance.now();
    send({ type: 'progress', progress });
  };
  send({ type: 'done', output: attempt(() => ANALYSES[analysis].run(part, report)) });
}

if (parentPort) parentPort.on('message', ({ data }) => run(data as SolverJob));
else {
  // Electron ends its own utility processes.
  endWithParent(Number(process.argv[2]));
  process.on('message', (job) => run(job as SolverJob));
}
send({ type: 'ready' });
