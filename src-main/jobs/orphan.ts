import { Worker } from 'node:worker_threads';

/** A dead parent shows as a new parent on Unix, and as a missing process on Windows. */
const WATCH = `
  const { workerData: parent } = process.getBuiltinModule('node:worker_threads');
  setInterval(() => {
    try {
      if (process.ppid === parent && process.kill(parent, 0)) return;
    } catch {}
    process.kill(process.pid, 'SIGKILL');
  }, 250);`;

/** Ends this process when its parent has gone, even by a kill. The watch is on a thread, as a job never yields. */
export function endWithParent(parent: number): void {
  new Worker(WATCH, { eval: true, workerData: parent }).unref();
}
