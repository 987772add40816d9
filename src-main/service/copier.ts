// Backups are copied by a process of their own, so that the window is answered meanwhile.
import { isFailure } from '../../src-core/domain/failure.ts';
import { SolverPool } from '../jobs/pool.ts';
import type { SpawnSolver } from '../jobs/protocol.ts';
import type { CopyJob, CopyOutcome } from '../store/copy.ts';

export class Copier {
  private readonly spawn: SpawnSolver;
  private readonly running = new Set<SolverPool>();

  constructor(spawn: SpawnSolver) {
    this.spawn = spawn;
  }

  /** Rejects with an error that has SQLite's code. */
  readonly copy = async (copy: CopyJob): Promise<void> => {
    const pool = new SolverPool(this.spawn, 1);
    this.running.add(pool);
    const outcome = await pool.run({ copy });
    pool.close();
    this.running.delete(pool);
    const fault = isFailure(outcome) ? { message: 'the copy was stopped' } : (outcome as CopyOutcome).fault;
    if (fault) throw Object.assign(new Error(), fault);
  };

  close(): void {
    for (const pool of this.running) pool.close();
  }
}
