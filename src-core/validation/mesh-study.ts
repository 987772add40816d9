// The error against the singularity's position between nodes, measured beside what the thesis predicts.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import { validate } from '../domain/validate.ts';
import { vectorOf } from '../numerics/matrix.ts';
import {
  discretisationError,
  INITIAL_DATA,
  measuredError,
  quantisationError,
  SMOOTHINGS,
  type Smoothing,
} from './model-problem.ts';

const POSITIONS = 20;

const meshStudySchema = z.strictObject({
  data: z.enum(INITIAL_DATA).default('digital'),
  /** Nodes in a unit of x. There are twice as many time steps. */
  density: z.int().min(4).max(96).default(12),
  speed: z.number().min(-2).max(2).default(0.7),
  at: z.number().min(-3).max(3).default(0),
});

export type MeshStudyRequest = z.input<typeof meshStudySchema>;

export interface MeshStudy {
  positions: number[];
  /** The same at every position, and with any smoothing. */
  discretisation: number;
  curves: { smoothing: Smoothing; measured: number[]; quantisation: number[] }[];
}

export const meshStudy = singlePart(
  (input) => validate(meshStudySchema, input),
  ({ data, density, speed, at }): MeshStudy => {
    const base = { data, speed, at, spacing: 1 / density, steps: 2 * density };
    const positions = vectorOf(POSITIONS, (k) => (k + 1) / POSITIONS);
    const curves = SMOOTHINGS.filter((smoothing) => data !== 'dirac' || smoothing !== 'none').map((smoothing) => {
      const experiments = positions.map((position) => ({ ...base, smoothing, position }));
      return { smoothing, measured: experiments.map(measuredError), quantisation: experiments.map(quantisationError) };
    });
    return { positions, discretisation: discretisationError({ ...base, smoothing: 'none', position: 1 }), curves };
  },
);
