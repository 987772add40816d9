// The Validate screen's settings, and its long job, which carries on during a visit to another screen.
import type { MeshStudyRequest } from '../../../src-core/validation/mesh-study.ts';
import type { ValidationRequest } from '../../../src-core/validation/validate.ts';
import { Task } from '../../state/task.svelte.ts';

export const validateState = $state({
  tab: 'convergence' as 'convergence' | 'mesh' | 'splitting' | 'tables',
  mesh: { data: 'digital', density: 12 } as MeshStudyRequest,
  paper: '',
  full: false,
});

export const tablesTask = new Task<'validate', ValidationRequest>('validate');
