import type { Pointer } from '../../memory.ts';
import type { Step } from '../schedule.ts';

/** Takes a field of values through one time step, in place. */
export type Scheme = (values: Pointer, step: Step) => void;
