// Unsaved work is written to the database as it changes, and read back at the next start.
import { attempt, isFailure } from '../../src-core/domain/failure.ts';
import type { InputOf } from '../../src-main/service/handlers.ts';
import { call } from './client.ts';

export interface WorkPart<State extends object = Record<string, unknown>> {
  name: InputOf<'workspace.get'>['part'];
  current: () => State;
  restore: (kept: State) => void;
  /** Its values are replaced and never changed in place, so Undo need not copy them. */
  isRaw: boolean;
}

const PAUSE = 250;
/** All the user's unsaved work. Undo covers whatever is here. */
export const workParts: WorkPart[] = [];
const dueWrites: Partial<Record<WorkPart['name'], () => void>> = {};

/**
 * Call it as a module loads. `restore` may be given what an earlier version kept, so it should lay that over today's
 * defaults. If it throws, the part starts afresh, and what was kept stays until the user changes something.
 */
export function keep<State extends object>(
  name: WorkPart['name'],
  current: () => State,
  restore: (kept: State) => void,
  { isRaw = false } = {},
): void {
  workParts.push({ name, current, restore, isRaw } as unknown as WorkPart);
}

export function writeWorkNow(): void {
  for (const write of Object.values(dueWrites)) write?.();
}

async function start(part: WorkPart): Promise<void> {
  const answer = await call('workspace.get', { part: part.name });
  if (!isFailure(answer) && answer.kept) attempt(() => part.restore(answer.kept as Record<string, unknown>));
  let written = JSON.stringify(part.current());
  $effect.root(() => {
    $effect(() => {
      const text = JSON.stringify(part.current());
      if (text === written) return undefined;
      const timer = setTimeout(write, PAUSE);
      function cancel(): void {
        clearTimeout(timer);
        dueWrites[part.name] = undefined;
      }
      function write(): void {
        cancel();
        void call('workspace.set', { part: part.name, kept: JSON.parse((written = text)) });
      }
      dueWrites[part.name] = write;
      return cancel;
    });
  });
}

export async function restoreWork(): Promise<void> {
  await Promise.all(workParts.map(start));
}
