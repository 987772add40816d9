// Turns a note's draft into its terms. The fields of the term sheet are named from `contract.terms`.
import type { DatedContract } from '../../src-core/contracts/schema.ts';
import { noteFromTermSheet } from '../../src-core/contracts/term-sheet.ts';
import { fromIsoDate, isoDate, type Time } from '../../src-core/dates/days.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import { within } from '../../src-core/domain/validate.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import type { NoteTerms } from '../../src-core/products/note.ts';
import { FieldReader } from '../forms/field-reader.ts';
import { readTimes } from '../forms/times-draft.ts';
import type { Draft } from './draft.ts';
import type { NoteDraft, ScheduleRow } from './note-draft.ts';

type Parse = (text: string) => Time;

const ifTyped = <Value>(text: string, read: (text: string) => Value): Value | undefined =>
  text.trim() ? read(text.trim()) : undefined;

const given = <T extends object>(terms: T): T =>
  Object.fromEntries(Object.entries(terms).filter(([, term]) => term !== undefined)) as T;

const levelIn = (reader: FieldReader, field: string, text: string): number | undefined =>
  ifTyped(text, () => reader.multiple(field, text, LIMITS.level));

/** With a reader of its own, so that the rows are on show while some other field is at fault. */
function fromSheet(
  { sheet, issuerCall }: NoteDraft,
  start: Time,
  market: DatedMarket,
  { remarks }: FieldReader,
): Pick<NoteTerms, 'schedule' | 'issuerCall'> {
  const reader = new FieldReader();
  const at = (term: string): string => `contract.terms.${term}`;
  const terms = {
    underlyings: ['any'],
    notional: 1,
    start: String(start),
    tenor: reader.name(at('tenor'), sheet.tenor),
    frequency: reader.name(at('frequency'), sheet.frequency),
    calendar: ifTyped(sheet.calendar, String),
    paymentLag: ifTyped(sheet.paymentLag, (text) => reader.read(at('paymentLag'), text)),
    firstCall: ifTyped(sheet.firstCall, String),
    autocall: levelIn(reader, at('autocall'), sheet.autocall),
    stepDown: ifTyped(sheet.stepDown, (text) => reader.percent(at('stepDown'), text, 0, 1)),
    coupon: ifTyped(sheet.coupon, (text) => reader.vol(at('coupon'), text)),
    couponBarrier: levelIn(reader, at('couponBarrier'), sheet.couponBarrier),
    issuerCall,
  };
  if (typeof start === 'number' && !Number.isNaN(start))
    reader.remarks.push({ field: 'contract.start', text: 'must be a date' });
  const made =
    typeof start === 'string'
      ? reader.check({ market }, () => within('contract.terms', () => noteFromTermSheet(terms, market.calendars)))
      : undefined;
  remarks.push(...reader.remarks);
  const payoff = made?.payoff as NoteTerms | undefined;
  return { schedule: payoff?.schedule ?? [], issuerCall: payoff?.issuerCall };
}

function fromRows(rows: ScheduleRow[], parse: Parse, reader: FieldReader): NoteTerms['schedule'] {
  return rows.map((row, k) => {
    const at = (key: string): string => `contract.payoff.schedule[${k}].${key}`;
    return given({
      date: reader.read(at('date'), row.date, parse),
      paid: ifTyped(row.paid, (text) => reader.read(at('paid'), text, parse)),
      coupon: ifTyped(row.coupon, (text) => reader.percent(at('coupon'), text, 0, 1)),
      couponBarrier: levelIn(reader, at('couponBarrier'), row.couponBarrier),
      autocall: levelIn(reader, at('autocall'), row.autocall),
      issuerCall: row.issuerCall,
    });
  });
}

export function readNote(
  { note, hit, start: startText }: Draft,
  market: DatedMarket,
  parse: Parse,
  reader: FieldReader,
): Pick<DatedContract, 'payoff' | 'start' | 'maturity'> {
  const typedStart = ifTyped(startText, (text) => reader.read('contract.start', text, parse));
  const from = typedStart ?? market.valuationDate;
  const { schedule, issuerCall } = note.rows
    ? { schedule: fromRows(note.rows, parse, reader), issuerCall: note.issuerCall }
    : fromSheet(note, from, market, reader);
  const maturity = schedule.at(-1)?.date ?? NaN;
  const monitoring = (): NonNullable<NoteTerms['knockIn']>['monitoring'] => {
    if (note.monitoring === 'dates')
      return readTimes('contract.payoff.knockIn.monitoring', note.watched, reader, parse, { from, to: maturity });
    if (note.monitoring !== 'daily') return note.monitoring;
    const calendar = ifTyped(note.sheet.calendar, String);
    const first = typeof from === 'string' && from ? isoDate(fromIsoDate(from) + 1) : from;
    return given({ from: first, to: maturity, every: '1D', calendar });
  };
  const level = levelIn(reader, 'contract.payoff.knockIn.level', note.knockIn);
  const payoff: NoteTerms = given({
    type: 'note',
    notional: reader.read('contract.payoff.notional', note.notional),
    on: note.on,
    memory: note.memory,
    strike: level === undefined ? undefined : levelIn(reader, 'contract.payoff.strike', note.strike),
    knockIn:
      level === undefined
        ? undefined
        : given({ level, monitoring: monitoring(), hit: hit ? hit === 'true' : undefined }),
    issuerCall,
    schedule,
  });
  return given({ payoff, start: note.rows ? typedStart : from, maturity });
}
