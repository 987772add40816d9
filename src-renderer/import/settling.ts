// The answers to a reader that refuses to guess, by the setting that it asks for.
import type { ReadSettings } from '../../src-core/tables/source.ts';

export const SETTLING: Partial<Record<string, [label: string, ReadSettings][]>> = {
  dateOrder: [
    ['Day first', { dateOrder: 'day-first' }],
    ['Month first', { dateOrder: 'month-first' }],
    ['Year first', { dateOrder: 'year-first' }],
  ],
  decimal: [
    ['Decimal point', { decimal: '.' }],
    ['Decimal comma', { decimal: ',' }],
  ],
};
