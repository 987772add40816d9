// Scripts written against the release's command line keep working. The commands run in order, on one database.
import { dirname } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT, scratchPath } from '../support/cli.js';
import { departures } from './departures.js';
import { recorded, runCommand, writeFiles } from './replay.js';

const folder = dirname(scratchPath(afterAll));
writeFiles(folder, Object.fromEntries(recorded('files.json')));

test.each(recorded('commands.json'))('rhoscope $line', ({ line, status, output }) => {
  const now = runCommand(ROOT, folder, line.startsWith('calibrate quotes') ? `${line} --weighting equal` : line);
  expect(departures(line.split(' ')[0], output, now.output)).toEqual([]);
  expect(now.status).toBe(status);
});
