// Whatever replaces or removes work goes through `undoable`, or `undoableInStore` if the work is in the database.
import { flushSync, untrack } from 'svelte';
import { isSame } from '../../src-core/domain/same.ts';
import { isFailure, type Failure } from '../../src-core/domain/failure.ts';
import { workParts, type WorkPart } from './kept.svelte.ts';
import { session } from './session.svelte.ts';
import { finishTyping } from './typing.ts';

type Direction = 'undo' | 'redo';
type Step = Record<Direction, () => unknown> & { text: string };
type Values = Record<string, unknown>;

const MOST_STEPS = 50;

class Steps {
  undo = $state.raw<Step[]>([]);
  redo = $state.raw<Step[]>([]);
  /** What has just happened, and the way back from it. */
  toast = $state.raw<{ text: string; offer: Direction }>();
  /** Counts the steps taken in the database, for the views that list it. */
  storeRevision = $state(0);
  #moving = Promise.resolve();

  add(step: Step, isQuiet = false): void {
    this.undo = [...this.undo, step].slice(-MOST_STEPS);
    this.redo = [];
    this.toast = isQuiet ? undefined : { text: step.text, offer: 'undo' };
  }

  /** One at a time, since a step may wait for the database. A step that fails is dropped. */
  take(direction: Direction): void {
    finishTyping();
    this.#moving = this.#moving.then(async () => {
      const step = this[direction].at(-1);
      if (!step) return session.notify(`There is nothing to ${direction}.`, 'warn');
      this[direction] = this[direction].slice(0, -1);
      this.toast = undefined;
      const outcome = await step[direction]();
      if (isFailure(outcome)) return session.notify(outcome.error.message, 'warn');
      const back = direction === 'undo' ? 'redo' : 'undo';
      this[back] = [...this[back], step];
      this.toast = { text: direction === 'undo' ? `Undone: ${step.text}` : step.text, offer: back };
    });
  }
}

export const steps = new Steps();

const copyOf = ({ current, isRaw }: WorkPart): Values => (isRaw ? { ...current() } : $state.snapshot(current()));
const only = (values: Values, keys: string[]): Values => Object.fromEntries(keys.map((key) => [key, values[key]]));

/** Exchanges what has changed since `before` with what it replaced, so whatever was typed since comes back on Redo. */
function exchangeFor(part: WorkPart, before: Values): (() => void)[] {
  const after = part.current();
  const keys = Object.keys({ ...before, ...after }).filter((key) => !isSame(before[key], after[key]));
  let held = only(before, keys);
  const exchange = (): void => {
    const shown = only(copyOf(part), keys);
    part.restore({ ...part.current(), ...held });
    held = shown;
  };
  return keys.length > 0 ? [exchange] : [];
}

/**
 * Makes a change to any of the work that is kept (see `keep`), and finds out by itself what that touched. `text` says
 * what was done: "Removed ACME." A quiet change, such as a typed cell, does not announce itself.
 */
export function undoable(text: string, change: () => unknown, { isQuiet = false } = {}): void {
  finishTyping();
  const before = workParts.map(copyOf);
  // With its effects, so that whatever follows the change is undone with it.
  flushSync(change);
  const exchanges = workParts.flatMap((part, i) => exchangeFor(part, before[i]));
  const exchangeAll = (): void => exchanges.forEach((exchange) => exchange());
  if (exchanges.length > 0) steps.add({ text, undo: exchangeAll, redo: exchangeAll }, isQuiet);
}

/** For a change that has just been made in the database. */
export function undoableInStore(text: string, calls: Record<Direction, () => Promise<object | Failure>>): void {
  const move = (direction: Direction) => () => calls[direction]().finally(() => steps.storeRevision++);
  steps.add({ text, undo: move('undo'), redo: move('redo') });
}

/** Call it while a component is being set up. */
export function onStoreUndo(refresh: () => void): void {
  const first = steps.storeRevision;
  $effect(() => void (steps.storeRevision > first && untrack(refresh)));
}
