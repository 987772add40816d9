// Every save, export and send goes through here, so that it takes what is on screen and not what was there before.
import { tick } from 'svelte';
import { activity } from './activity.svelte.ts';
import { writeWorkNow } from './kept.svelte.ts';
import { session } from './session.svelte.ts';
import { finishTyping } from './typing.ts';

const POLL = 25;
const POLLS_UNSEEN = 16;
const WAITING = 'Waiting for the result…';

/**
 * Takes what is being typed, and waits for the database and then, while `isStale`, for the result. If the result cannot
 * catch up with the inputs, the user is told and `act` is not called. Read the state in `act`, never before.
 */
export async function withScreen(act: () => unknown, isStale = (): boolean => false): Promise<void> {
  const { screen } = session;
  for (let polls = 0; ; polls++) {
    finishTyping();
    await tick();
    writeWorkNow();
    if (!activity.store && !(activity.result && isStale())) break;
    if (polls >= POLLS_UNSEEN) session.notify(WAITING, 'warn');
    await new Promise((resolve) => setTimeout(resolve, POLL));
  }
  if (session.notice.text === WAITING) session.notify('');
  if (session.screen !== screen) session.notify('Not done: the screen was left before its result came.', 'warn');
  else if (isStale()) session.notify('Not done: there is no result for the inputs on screen.', 'warn');
  else await act();
}
