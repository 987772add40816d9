// Limits as they are typed.
import type { Limit } from '../../../src-core/day/inputs.ts';
import { failure, type Failure } from '../../../src-core/domain/failure.ts';
import { FieldReader } from '../../forms/field-reader.ts';

export type LimitDraft = Record<keyof Limit, string>;

export const limitDraft = ({ figure, min, max }: Limit): LimitDraft => ({
  figure,
  min: String(min ?? ''),
  max: String(max ?? ''),
});

export function readLimits(drafts: LimitDraft[]): Limit[] | Failure {
  const reader = new FieldReader();
  const limits = drafts.map(({ figure, min, max }) => {
    const bound = (side: string, text: string): number | undefined =>
      text.trim() ? reader.read(`The ${side} for ${figure}`, text) : undefined;
    if (!min.trim() && !max.trim())
      reader.remarks.push({ field: `The limit on ${figure}`, text: 'needs a least, a most or both' });
    return { figure, min: bound('least', min), max: bound('most', max) };
  });
  const [first] = reader.remarks;
  return first ? failure('invalid-input', 'limits', `${first.field} ${first.text}.`) : limits;
}
