import { untrack } from 'svelte';
import { isSame } from '../../src-core/domain/same.ts';
import { failure, isFailure, type Failure } from '../../src-core/domain/failure.ts';
import type { Update } from '../../src-main/service/analyses.ts';
import type { InputOf, MethodName, OutputOf } from '../../src-main/service/handlers.ts';
import { beginWait } from './activity.svelte.ts';
import { call } from './client.ts';

/** One line of work in a view. A new call overtakes and cancels the one before; the last answer stays, marked stale. */
export class Task<Name extends MethodName, Input extends InputOf<Name> = InputOf<Name>> {
  answer = $state.raw<{ input: Input; output: OutputOf<Name> }>();
  failure = $state.raw<Failure['error']>();
  progress = $state.raw<Update>();
  /** The outputs of the parts finished so far. */
  partials = $state.raw<unknown[]>([]);
  /** What is being, or was last, asked. */
  input = $state.raw<Input>();
  isRunning = $state(false);
  isStale = $state(false);
  readonly #method: Name;
  #controller?: AbortController;

  constructor(method: Name) {
    this.#method = method;
  }

  async run(input: Input): Promise<void> {
    this.stop();
    const { signal } = (this.#controller = new AbortController());
    this.input = input;
    this.isRunning = true;
    this.partials = [];
    const onUpdate = (update: Update): void => {
      if (signal.aborted) return;
      this.progress = update;
      if (update.partial !== undefined) this.partials = [...this.partials, update.partial];
    };
    const output = await call(this.#method, input, { signal, onUpdate });
    if (signal.aborted) return;
    this.isRunning = false;
    if (isFailure(output)) this.failure = output.error;
    else [this.answer, this.isStale] = [{ input, output }, false];
  }

  /** The inputs have changed or are invalid: whatever is shown no longer matches them. */
  stop(): void {
    this.#controller?.abort();
    this.isRunning = false;
    this.isStale = true;
    this.failure = this.progress = undefined;
  }

  /** For a task that runs when asked to: whether its answer is not the one for this input. */
  isBehind(input: Input | undefined): boolean {
    return this.isStale || !this.answer || !isSame(input, this.answer.input);
  }

  cancel(): void {
    this.stop();
    this.failure = failure('cancelled', '', 'Cancelled.').error;
  }

  retry(): void {
    if (this.input !== undefined) void this.run(this.input);
  }

  /** Reruns, after a pause in typing, whenever the input changes. Call it while a component is being set up. */
  follow(input: () => Input | undefined, delay: number): void {
    const text = $derived(JSON.stringify(input()));
    $effect(() => {
      const next = text === undefined ? undefined : untrack(input);
      if (next === undefined) return () => this.stop();
      const endWait = beginWait('result');
      const timer = setTimeout(() => {
        void this.run(next);
        endWait();
      }, delay);
      return () => {
        clearTimeout(timer);
        endWait();
        this.stop();
      };
    });
  }
}
