// What the window is still waiting for: a pause in typing, a solver, or the database.

type Kind = 'result' | 'store';

const counts = { result: 0, store: 0 };
export const activity = $state({ result: false, store: false });

/** Returns the function that ends the wait, which may be called more than once. */
export function beginWait(kind: Kind): () => void {
  let isOver = false;
  activity[kind] = ++counts[kind] > 0;
  return () => {
    if (!isOver) activity[kind] = --counts[kind] > 0;
    isOver = true;
  };
}
