import { utilityProcess } from 'electron';
import type { SpawnSolver } from '../../jobs/protocol.ts';
import { SOLVER_ENTRY } from '../layout.ts';

/** Only after the app is ready. */
export const spawnUtilitySolver: SpawnSolver = ({ onMessage, onExit }) => {
  const child = utilityProcess.fork(SOLVER_ENTRY, [], { serviceName: 'Rhoscope solver' });
  child.on('message', onMessage);
  child.on('exit', onExit);
  // V8 has given up, as when memory runs out. With no listener, this event would be thrown in the main process.
  child.on('error', onExit);
  return {
    get pid() {
      return child.pid;
    },
    send: (job) => child.postMessage(job),
    kill() {
      // Before `spawn` there is nothing to kill yet.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
