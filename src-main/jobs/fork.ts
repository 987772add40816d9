import { fork } from 'node:child_process';
import type { SolverMessage, SpawnSolver } from './protocol.ts';

/** Solvers as plain Node processes, for the hosts that run outside Electron. */
export function forkSolver(entry: string): SpawnSolver {
  return ({ onMessage, onExit }) => {
    const child = fork(entry, [String(process.pid)], {
      // Left alone, V8 goes on doubling its young generation over a long day, though nothing more is alive.
      execArgv: ['--max-semi-space-size=16'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    child.on('message', (message) => onMessage(message as SolverMessage));
    child.on('exit', onExit);
    child.on('error', onExit);
    return { pid: child.pid, send: (job) => void child.send(job, () => {}), kill: () => void child.kill('SIGKILL') };
  };
}
