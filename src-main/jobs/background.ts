import { constants, setPriority } from 'node:os';
import { attempt } from '../../src-core/domain/failure.ts';
import type { SpawnSolver } from './protocol.ts';

/** A small step down, so that other programs do not starve them. Windows has only whole classes. */
const PRIORITY = process.platform === 'win32' ? constants.priority.PRIORITY_BELOW_NORMAL : 4;

/** Solvers that give way to the window when cores are short. One that cannot be slowed runs as it is. */
export function inBackground(spawn: SpawnSolver): SpawnSolver {
  return ({ onMessage, onExit }) => {
    const solver = spawn({
      onExit,
      onMessage(message) {
        const { pid } = solver;
        if (message.type === 'ready' && pid) attempt(() => setPriority(pid, PRIORITY));
        onMessage(message);
      },
    });
    return solver;
  };
}
