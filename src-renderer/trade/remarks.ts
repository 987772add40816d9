// Finds the remarks that belong to a field or a section of the trade's editor.
import { session } from '../state/session.svelte.ts';
import { regimeName } from './draft.ts';
import { labelOf } from './field-labels.ts';
import type { Remark } from './read-draft.ts';

const isWithin = (field: string, parent: string): boolean =>
  field === parent || field.startsWith(`${parent}.`) || field.startsWith(`${parent}[`);

export function draftLabel(field: string): string | undefined {
  return labelOf(
    field,
    session.draft.regimes.map((_, i) => regimeName(session.draft, i)),
  )?.label;
}

/** A remark on a whole list marks each of its fields, and one on an entry marks a field that holds the whole list. */
export function remarkOn(field: string): Remark | undefined {
  return session.reading.remarks.find((remark) => isWithin(field, remark.field) || isWithin(remark.field, field));
}

export function remarksIn(section: string): Remark[] {
  return session.reading.remarks.filter((remark) => isWithin(remark.field, section));
}

export function sentenceOf({ field, text }: Remark): string {
  return `${/^[A-Z]/.test(text) ? '' : `${draftLabel(field) ?? field} `}${text}${/[.?]$/.test(text) ? '' : '.'}`;
}
