// The built Electron main, preload and solver entries, run against a stand-in for Electron.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratchPath } from '../support/cli.js';

function drive(scenario, db, ...flags) {
  const script = fileURLToPath(new URL('drive.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [script, scenario, `--db=${db}`, '--workers=1', ...flags], {
      encoding: 'utf8',
      timeout: 60_000,
    }),
  );
}

test('the window is locked down, and calls are checked', () => {
  const seen = drive('security', scratchPath(onTestFinished));
  expect(seen).toMatchObject({
    preferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, devTools: false },
    schemes: [{ scheme: 'app', privileges: { standard: true, secure: true } }],
    outside: [404, 404, 404],
    prevented: [true, true, true],
    mayReload: true,
    spelling: { isEnabled: false, languages: [] },
    cancelled: [true, true, true, false],
    newWindow: { action: 'deny' },
    permitted: ['clipboard-sanitized-write'],
    exposed: ['call', 'cancel', 'printToPdf', 'onUpdate', 'onCommand'],
    printed: { preferCSSPageSize: true, printBackground: true },
  });
  expect(seen.policy).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(seen.policy).not.toContain('unsafe');
  expect(seen.badCalls.map(({ error }) => error.field)).toEqual(['method', 'id', '']);
  expect(seen.strangers.map(({ error }) => error.message)).toEqual(['The call was refused.', 'The call was refused.']);
});

test('it prices, cancels, survives a crash, and keeps runs and the window across a restart', () => {
  const db = scratchPath(onTestFinished);
  const seen = drive('work', db);
  expect(seen.result.price).toBeCloseTo(18.1883, 3);
  expect(seen.update.message).toMatch(/paths/);
  expect([seen.cancelled.error.code, seen.crashed.error.code]).toEqual(['cancelled', 'solver-crashed']);
  expect(seen).toMatchObject({ exhausted: seen.crashed, reloads: 1, about: { applicationName: 'Rhoscope' } });
  expect(seen.next).toEqual(seen.result);
  expect(seen.commands).toEqual(
    expect.arrayContaining(['save', 'undo', 'redo', 'backups', 'licences', 'show-price', 'show-history']),
  );
  expect(seen.afterSecondStart).toMatchObject({ windows: 1, isMinimized: false, isFocused: true });

  expect(drive('restart', db)).toMatchObject({
    bounds: { x: 40, y: 50, width: 1400, height: 900 },
    state: { isShown: true, isMaximized: true },
    run: { name: 'Kept', result: seen.result },
  });
  // That run left the window on a display that is not there.
  expect(drive('nothing', db).bounds).toEqual({ x: 0, y: 0, width: 1366, height: 800 });
});

test('a second instance quits without a window', () => {
  expect(drive('nothing', scratchPath(onTestFinished), '--second-instance')).toEqual({ windows: 0, hasQuit: true });
});

test.each(['--wayland', '--load=fails'])('the window appears with %s, where it is never ready to show', (fault) => {
  expect(drive('showing', scratchPath(onTestFinished), fault).atFirst.isShown).toBe(true);
});

test('a second start shows a window that is still hidden', () => {
  expect(drive('showing', scratchPath(onTestFinished), '--load=hangs')).toMatchObject({
    atFirst: { isShown: false },
    afterSecondStart: { isShown: true, isFocused: true },
  });
});

test('the save dialog names the file, and an export that fails says so, once', () => {
  const failure = {
    type: 'error',
    message: 'monday.xlsx was not saved.',
    detail: expect.stringMatching(/^\/reports\/monday\.xlsx .*Excel.*disk/),
    isModal: true,
  };
  expect(drive('exports', scratchPath(onTestFinished))).toMatchObject({
    dialog: { title: 'Save book.xlsx', filters: [{ name: 'Excel workbook', extensions: ['xlsx'] }] },
    completed: { state: 'completed', messages: [] },
    cancelled: { messages: [] },
    interrupted: { messages: [failure] },
    stalled: { state: 'cancelled', messages: [failure] },
  });
});

test('a right click offers Cut, Copy and Paste where each can be done', () => {
  expect(drive('rightClicks', scratchPath(onTestFinished))).toEqual({
    field: { cut: false, copy: false, paste: true, selectAll: true },
    selectedField: { cut: true, copy: true, paste: true, selectAll: true },
    text: { copy: true },
    blank: null,
  });
});
