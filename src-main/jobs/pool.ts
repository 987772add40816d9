// A queue of jobs over solver processes, which are started when needed and replaced when they die.
import { failure, type Failure } from '../../src-core/domain/failure.ts';
import type { ReportProgress } from '../../src-core/engines/engine.ts';
import type { SolverJob, SolverMessage, SolverProcess, SpawnSolver } from './protocol.ts';

/** A solver cannot be interrupted, only killed. A cancelled job gets about as long to finish as a restart would take. */
const CANCEL_GRACE = 150;

/** A solver that says nothing for this long is taken to have hung. The papers' largest grids are silent for longer. */
const PATIENCE = 600_000;
const PATIENCE_FOR_TABLES = 12;

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: ReportProgress;
}

interface Ticket extends JobOptions {
  job: SolverJob;
  settle(output: unknown): void;
}

interface Worker {
  process: SolverProcess;
  isReady: boolean;
  ticket?: Ticket;
  watchdog?: NodeJS.Timeout;
}

export const cancelled = (): Failure => failure('cancelled', '', 'Cancelled.');
const crashed = (): Failure =>
  failure(
    'solver-crashed',
    '',
    'The solver process stopped before it had finished: it crashed, was killed or ran out of memory. Nothing else was lost.',
  );
const hung = (milliseconds: number): Failure =>
  failure(
    'solver-crashed',
    '',
    `The solver made no progress for ${milliseconds / 1000} seconds, and was stopped. Nothing else was lost.`,
  );

export class SolverPool {
  private readonly spawn: SpawnSolver;
  private readonly size: number;
  private readonly patience: number;
  private readonly workers = new Set<Worker>();
  private readonly queue = new Set<Ticket>();
  private isClosed = false;

  constructor(spawn: SpawnSolver, size: number, patience = PATIENCE) {
    this.patience = patience;
    this.spawn = spawn;
    this.size = size;
  }

  get processIds(): number[] {
    return [...this.workers].flatMap(({ process }) => process.pid ?? []);
  }

  /** Resolves to the job's output or to a failure, and never rejects. */
  run(job: SolverJob, { signal, onProgress }: JobOptions = {}): Promise<unknown> {
    if (this.isClosed || signal?.aborted) return Promise.resolve(cancelled());
    return new Promise((resolve) => {
      const cancel = (): void => this.cancel(ticket);
      const settle = (output: unknown): void => {
        signal?.removeEventListener('abort', cancel);
        resolve(output);
      };
      const ticket: Ticket = { job, signal, onProgress, settle };
      signal?.addEventListener('abort', cancel);
      this.queue.add(ticket);
      this.dispatch();
    });
  }

  /** Starts so many processes ahead of the first job. */
  warmUp(count = 1): void {
    while (this.workers.size < Math.min(count, this.size) && !this.isClosed) this.startWorker();
  }

  close(): void {
    this.isClosed = true;
    for (const ticket of this.queue) ticket.settle(cancelled());
    this.queue.clear();
    for (const worker of this.workers) this.retire(worker, cancelled());
  }

  private cancel(ticket: Ticket): void {
    ticket.settle(cancelled());
    if (this.queue.delete(ticket)) return;
    setTimeout(() => {
      const worker = [...this.workers].find((candidate) => candidate.ticket === ticket);
      if (!worker) return;
      this.retire(worker, cancelled());
      this.warmUp();
    }, CANCEL_GRACE).unref();
  }

  private dispatch(): void {
    let starting = 0;
    for (const worker of this.workers) {
      const [ticket] = this.queue;
      if (!worker.isReady) starting++;
      else if (ticket && !worker.ticket) {
        this.queue.delete(ticket);
        worker.ticket = ticket;
        worker.process.send(ticket.job);
        this.watch(worker);
      }
    }
    for (; starting < this.queue.size && this.workers.size < this.size; starting++) this.startWorker();
  }

  private startWorker(): void {
    const worker: Worker = {
      isReady: false,
      process: this.spawn({
        onMessage: (message) => this.receive(worker, message),
        onExit: () => this.retire(worker, crashed()),
      }),
    };
    this.workers.add(worker);
    this.watch(worker);
  }

  private watch(worker: Worker): void {
    clearTimeout(worker.watchdog);
    const { job } = worker.ticket ?? {};
    const patience =
      this.patience * (job && 'analysis' in job && job.analysis === 'validate' ? PATIENCE_FOR_TABLES : 1);
    worker.watchdog = setTimeout(() => this.retire(worker, hung(patience)), patience).unref();
  }

  private receive(worker: Worker, message: SolverMessage): void {
    const { ticket } = worker;
    if (!this.workers.has(worker)) return;
    if (message.type === 'progress') {
      this.watch(worker);
      if (!ticket?.signal?.aborted) ticket?.onProgress?.(message.progress);
      return;
    }
    clearTimeout(worker.watchdog);
    worker.isReady = true;
    worker.ticket = undefined;
    if (message.type === 'done') ticket?.settle(message.output);
    this.dispatch();
  }

  /** A process that dies while starting takes one waiting job with it, so that a broken install fails and does not loop. */
  private retire(worker: Worker, reason: Failure): void {
    if (!this.workers.delete(worker)) return;
    clearTimeout(worker.watchdog);
    worker.process.kill();
    const [waiting] = this.queue;
    const lost = worker.isReady ? worker.ticket : waiting;
    if (lost) this.queue.delete(lost);
    lost?.settle(reason);
    this.dispatch();
  }
}
