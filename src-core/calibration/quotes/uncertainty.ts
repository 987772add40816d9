// The fitted parameters with their standard errors, and warnings of those that the quotes leave open.
import { standardErrors } from '../../numerics/least-squares.ts';
import type { Parameter } from '../fit.ts';
import type { Candidate } from './families.ts';
import type { FreeUnknowns } from './space.ts';
import type { Target } from './target.ts';
import { stretchAt } from './unknowns.ts';

/** In the search's coordinates: a factor of about 1.6 in a vol or a rate, 0.2 in a correlation, or 0.075 in a jump. */
const LOOSE = 0.5;
/** No market quotes more finely than this many times the pricer's error, so an exact fit cannot hide a loose parameter. */
const LEAST_NOISE = 100;

const nameOf = ({ label, field }: Parameter): string => `${label} (${field})`;

export function parametersOf(
  space: FreeUnknowns,
  { misfit, resolution }: Target,
  candidate: Candidate,
): { parameters: Parameter[]; warnings: string[] } {
  const { unknowns, regimes } = space.family;
  const { values, today } = candidate;
  const problem = space.problem(misfit, today, resolution);
  const point = space.pointOf(candidate);
  const residuals = problem.residuals(point);
  const errors = standardErrors(problem.jacobian(point, residuals), residuals, LEAST_NOISE * resolution);

  const loose: Parameter[] = [];
  const bounded: Parameter[] = [];
  const parameters = unknowns.map((unknown, at): Parameter => {
    const { field, label, lower, upper } = unknown;
    const value = values[at];
    if (!space.free.includes(at)) return { field, label, value, standardError: null, isFixed: true };
    const error = errors[space.free.indexOf(at)];
    const standardError = error * stretchAt(unknown, value);
    const meetsNeighbour =
      space.keepsOrder && at < regimes && values.slice(0, regimes).some((other, i) => i !== at && other === value);
    const isAtBound = value <= lower || value >= upper || meetsNeighbour;
    const parameter = {
      field,
      label,
      value,
      standardError: !isAtBound && standardError < upper - lower ? standardError : null,
    };
    if (isAtBound) bounded.push(parameter);
    else if (!(error < LOOSE)) loose.push(parameter);
    return parameter;
  });

  const warnings: string[] = [];
  if (space.free.length >= residuals.length)
    warnings.push(
      `There are no more quotes (${residuals.length}) than free parameters (${space.free.length}), so a close fit proves nothing.`,
    );
  if (loose.length > 0)
    warnings.push(
      `The quotes do not pin down: ${loose.map(nameOf).join(', ')}. Other values fit about as well; hold some fixed, or add quotes.`,
    );
  if (bounded.length > 0)
    warnings.push(
      `At a bound of the search, with no standard error: ${bounded.map((own) => `${nameOf(own)} at ${own.value}`).join(', ')}.`,
    );
  return { parameters, warnings };
}
