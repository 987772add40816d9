import { onTestFinished, test } from 'vitest';
import { scratchPath } from './cli.js';
import { hasWindow, isElectron, openWindow } from './window.js';

const NO_WINDOW =
  'WINDOW TESTS CANNOT RUN: neither Electron nor a Chromium-family browser was found. Install one, or set RHOSCOPE_TEST_BROWSER.';
if (process.env.RHOSCOPE_REQUIRE_WINDOW === 'electron' && !isElectron) throw new Error("Electron's binary is missing.");
if (!hasWindow) {
  if (process.env.RHOSCOPE_REQUIRE_WINDOW) throw new Error(NO_WINDOW);
  console.warn(`\n${'!'.repeat(100)}\n${NO_WINDOW}\n${'!'.repeat(100)}\n`);
}

/** A test that is given `open`, which starts the app on one database as often as it is called, and that database's path. */
export function windowTest(name, body) {
  test.skipIf(!hasWindow)(name, () => {
    const db = scratchPath(onTestFinished);
    return body(async (colorScheme) => {
      const app = await openWindow(db, colorScheme);
      onTestFinished(app.close);
      return app;
    }, db);
  });
}
