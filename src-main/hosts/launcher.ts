// `bin/rhoscope.js` may start the command line as a child, and that may start Electron. Each passes on its process id, so
// that killing the one that the user started ends the others.
const VARIABLE = 'RHOSCOPE_LAUNCHER';

export function launchedByUs(): NodeJS.ProcessEnv {
  return { [VARIABLE]: String(process.pid) };
}

export function whenLauncherEnds(act: () => void): void {
  const launcher = Number(process.env[VARIABLE]);
  if (launcher !== process.ppid) return;
  const isAlive = (): boolean => {
    try {
      return process.ppid === launcher && process.kill(launcher, 0);
    } catch {
      return false;
    }
  };
  const timer = setInterval(() => {
    if (isAlive()) return;
    clearInterval(timer);
    act();
  }, 250).unref();
}
