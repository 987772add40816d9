// A list of times, or the rule for one, as it is typed.
import type { Time } from '../../src-core/dates/days.ts';
import type { Times } from '../../src-core/domain/schemas.ts';
import { parseDate, timeText } from '../trade/typed-values.ts';
import type { FieldReader } from './field-reader.ts';

export interface TimesDraft {
  isRule: boolean;
  list: string;
  from: string;
  to: string;
  every: string;
  /** A calendar's name, or a list of holidays. */
  calendar: string;
}

const entriesOf = (text: string): string[] =>
  text
    .trim()
    .split(/[;\s]+|,(?=\s)|(?<=[a-z]|-\d+),/i)
    .filter(Boolean);

export function timesDraft(times: Times = []): TimesDraft {
  if (Array.isArray(times))
    return { isRule: false, list: times.map(timeText).join(' '), from: '', to: '', every: '3M', calendar: '' };
  const { from, to, every, calendar = '' } = times;
  return {
    isRule: true,
    list: '',
    from: timeText(from),
    to: timeText(to),
    every,
    calendar: [calendar].flat().join(' '),
  };
}

export const ruleDraft = (every: string, from = ''): TimesDraft => ({ ...timesDraft(), isRule: true, every, from });

/** `ends` stand in for a rule's blank ones. */
export function readTimes(
  field: string,
  draft: TimesDraft,
  reader: FieldReader,
  parse: (text: string) => Time,
  ends?: Record<'from' | 'to', Time>,
): Times {
  if (!draft.isRule) return entriesOf(draft.list).map((text, k) => reader.read(`${field}[${k}]`, text, parse));
  const calendar = /^\s*\d{4}-/.test(draft.calendar)
    ? entriesOf(draft.calendar).map((text) => reader.read(`${field}.calendar`, text, parseDate))
    : draft.calendar.trim();
  const end = (key: 'from' | 'to'): Time =>
    ends && !draft[key].trim() ? ends[key] : reader.read(`${field}.${key}`, draft[key], parse);
  return {
    from: end('from'),
    to: end('to'),
    every: reader.name(`${field}.every`, draft.every),
    ...(calendar && { calendar }),
  };
}
