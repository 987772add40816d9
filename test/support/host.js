import { startHost } from '../../scripts/local-app.ts';

/** Starts the app's browser host on a database. `post` gives the whole response, and `call` the reply. */
export async function startApp(db, { flags = [], variables, bin } = {}) {
  const host = await startHost(['--browser', '--db', db, ...flags], variables, bin);
  const post = (method, input = {}, signal) =>
    fetch(`${host.url}call`, {
      method: 'POST',
      body: JSON.stringify({ method, input }),
      headers: { origin: new URL(host.url).origin },
      signal,
    });
  const call = async (method, input) =>
    JSON.parse((await (await post(method, input)).text()).trim().split('\n').at(-1)).reply;
  return { ...host, post, call };
}
