// Where the built files are. Every entry and shared chunk of the main bundle is in one folder.
import { join } from 'node:path';

export const PACKAGE_ROOT = join(import.meta.dirname, '..', '..');
export const SOLVER_ENTRY = join(import.meta.dirname, 'solver.js');
export const PRELOAD_ENTRY = join(PACKAGE_ROOT, 'out', 'preload', 'preload.cjs');
export const RENDERER_FOLDER = join(PACKAGE_ROOT, 'out', 'renderer');
