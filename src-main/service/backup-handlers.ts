// Backups, for the window. A page names a backup from the list or sends a file's bytes, and never gives a path.
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { attempt, isFailure, RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Backup } from '../store/backup-folder.ts';
import type { Store } from '../store/store.ts';
import { handler } from './handler.ts';

const nothing = z.strictObject({});
const named = z.strictObject({ name: z.string().max(200) });

function find(store: Store, name: string): Backup {
  const backup = store.backups.list().find((one) => one.name === name);
  if (!backup) throw new RhoscopeError('not-found', 'name', `There is no backup named ${name}.`);
  return backup;
}

export const BACKUP_HANDLERS = {
  // `fault` says why the database cannot be used; `damaged` is one that was set aside, until the user has decided.
  'backups.list': handler(nothing, (_, { store }) => {
    const damaged = attempt(() => store.unheededDamage());
    // That try may itself have set the database aside.
    const state = isFailure(damaged) ? attempt(() => store.unheededDamage()) : damaged;
    return {
      database: store.path,
      backups: store.backups.list(),
      ...(isFailure(state) ? { fault: state.error.message } : { damaged: state }),
    } as { database: string; backups: Backup[]; fault?: string; damaged?: Backup };
  }),
  'backups.create': handler(nothing, async (_, { store }) => ({ file: await store.backUpMeanwhile() })),
  'backups.read': handler(named, async ({ name }, { store }) => ({
    base64: await readFile(find(store, name).file, 'base64'),
  })),
  'backups.restore': handler(z.union([named, z.strictObject({ base64: z.string() })]), (from, { store }) =>
    store.restore('name' in from ? find(store, from.name).file : Buffer.from(from.base64, 'base64')),
  ),
  'backups.dismissDamage': handler(nothing, (_, { store }) => {
    store.heedDamage();
    return {};
  }),
};
