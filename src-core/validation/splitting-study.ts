// Kim, Jeong and Shin, section 4.2 and figure 3: their ADI and their splitting, each through one step of half a year.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import { validate } from '../domain/validate.ts';
import { boundedMesh } from '../engines/pde/bounded-mesh.ts';
import { Workspace } from '../engines/pde/kernels/workspace.ts';
import { rowWidth } from '../engines/pde/mesh.ts';
import { Operator } from '../engines/pde/operator.ts';
import { payoffPlane } from '../engines/pde/payoff-plane.ts';
import { splitting } from '../engines/pde/schemes/splitting.ts';
import { NO_SMOOTHING } from '../engines/pde/smoothing.ts';
import { vectorOf } from '../numerics/matrix.ts';
import { REGIME_DUAL_STRIKE } from '../requests/examples.ts';
import { problemFor } from '../requests/request.ts';

const [UPPER_BOUND, SHOWN] = [150, 100];
/** The regime before the switch. */
const REGIME = 1;

export interface SplittingStudy {
  /** Of either asset. */
  spots: number[];
  /** The first spot varies fastest. `roughness` is the largest second difference along the second spot. */
  stages: { scheme: 'adi' | 'splitting'; stage: 'half' | 'whole'; values: number[]; roughness: number }[];
}

function stagesOf(scheme: 'adi' | 'splitting'): SplittingStudy['stages'] {
  const problem = problemFor(REGIME_DUAL_STRIKE);
  const { dynamics: chain, maturity } = problem;
  if (chain.kind !== 'chain') throw new Error('The example must have regimes.');
  const mesh = boundedMesh(
    problem,
    vectorOf(2, () => [0, UPPER_BOUND]),
    { intervals: [UPPER_BOUND, UPPER_BOUND], timeSteps: 1 },
  );
  const workspace = new Workspace();
  const operator = new Operator(workspace, mesh, chain, { crossStencil: 9, isSplit: true });
  const field = operator.newField();
  const snapshot = (stage: 'half' | 'whole'): SplittingStudy['stages'][number] => {
    const plane = workspace.view(field + operator.states[REGIME].offset, operator.planeSize);
    const values = vectorOf(
      SHOWN * SHOWN,
      (k) => plane[(Math.floor(k / SHOWN) + 1) * rowWidth(mesh) + (k % SHOWN) + 1],
    );
    const bends = values.slice(2 * SHOWN).map((value, k) => Math.abs(value - 2 * values[k + SHOWN] + values[k]));
    return { scheme, stage, values, roughness: Math.max(...bends) };
  };
  const stages: SplittingStudy['stages'] = [];
  const step = splitting(
    operator,
    chain.generator.map((row, i) => -row[i]),
    { isAlternating: scheme === 'adi', onHalfStep: () => stages.push(snapshot('half')) },
  );
  for (const { offset } of operator.states)
    workspace.write(field + offset, payoffPlane(mesh, problem.payoff, NO_SMOOTHING));
  step(field, { length: maturity, timeLeft: maturity, isDamped: false, endsOnExerciseDate: false });
  return [...stages, snapshot('whole')];
}

export const splittingStudy = singlePart(
  (input) => validate(z.strictObject({}), input),
  (): SplittingStudy => ({
    spots: vectorOf(SHOWN, (k) => k + 1),
    stages: [...stagesOf('adi'), ...stagesOf('splitting')],
  }),
);
