// Finds the remarks that belong to a field or a section of a form.
import { nameInInput } from '../trade/input-names.ts';

export interface Remark {
  field: string;
  /** Follows the field's label, "must be at most 1", unless it is a sentence. */
  text: string;
  isSentence?: boolean;
  /** A question does not stop the pricing. */
  isQuestion?: boolean;
}

/** What came of reading a form. */
export interface CheckedForm {
  remarks: Remark[];
  /** The input as far as it could be read, for the names in it. */
  typed: object;
}

const isWithin = (field: string, parent: string): boolean =>
  field === parent || field.startsWith(`${parent}.`) || field.startsWith(`${parent}[`);

export const labelIn = ({ typed }: CheckedForm, field: string): string => nameInInput(field, typed).label;

/** A remark on a whole list marks each of its fields, and one on an entry marks a field that holds the whole list. */
export function remarkOn({ remarks }: CheckedForm, field: string): Remark | undefined {
  return remarks.find((remark) => isWithin(field, remark.field) || isWithin(remark.field, field));
}

export function remarksIn({ remarks }: CheckedForm, section: string, except = '-'): Remark[] {
  return remarks.filter(({ field }) => isWithin(field, section) && !isWithin(field, except));
}

export function sentenceOf(reading: CheckedForm, { field, text, isSentence }: Remark): string {
  return `${isSentence ? '' : `${labelIn(reading, field)} `}${text}${/[.?]$/.test(text) ? '' : '.'}`;
}
