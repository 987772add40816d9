// Unsaved work is written to the database as it changes, and read back at the next start.
import { attempt, isFailure } from '../../src-core/domain/failure.ts';
import type { InputOf } from '../../src-main/service/handlers.ts';
import { call } from './client.ts';

const PAUSE = 250;
const parts: (() => Promise<void>)[] = [];

/**
 * Call it as a module loads. `restore` may be given what an earlier version kept, so it should lay that over today's
 * defaults. If it throws, the part starts afresh, and what was kept stays until the user changes something.
 */
export function keep<State extends object>(
  part: InputOf<'workspace.get'>['part'],
  current: () => State,
  restore: (kept: State) => void,
): void {
  parts.push(async () => {
    const answer = await call('workspace.get', { part });
    if (!isFailure(answer) && answer.kept) attempt(() => restore(answer.kept as State));
    let written = JSON.stringify(current());
    $effect.root(() => {
      $effect(() => {
        const text = JSON.stringify(current());
        if (text === written) return undefined;
        const timer = setTimeout(() => void call('workspace.set', { part, kept: JSON.parse((written = text)) }), PAUSE);
        return () => clearTimeout(timer);
      });
    });
  });
}

export async function restoreWork(): Promise<void> {
  await Promise.all(parts.map((start) => start()));
}
