// Between the trade on the Price screen and a row of a book.
import type { DatedContract } from '../../../src-core/contracts/schema.ts';
import { dayAt, fromIsoDate, isoDate, type Time } from '../../../src-core/dates/days.ts';
import type { Times } from '../../../src-core/domain/schemas.ts';
import { PRODUCTS, type ProductType } from '../../../src-core/products/table.ts';
import { isContractRow, type AnyBook, type AnyRow } from '../../../src-core/risk/inputs.ts';
import { cellsOf } from '../../../src-core/risk/row-cells.ts';

export function nextId(book: AnyBook): string {
  const taken = new Set(book.map(({ id }) => id));
  for (let number = book.length + 1; ; number++) {
    const id = `T${String(number).padStart(3, '0')}`;
    if (!taken.has(id)) return id;
  }
}

/** A booked trade's times must not move with the valuation date, so those in years become the nearest days. */
export function onDates(contract: DatedContract, valuationDate: string): DatedContract {
  const day = (time: Time): string => isoDate(dayAt(time, fromIsoDate(valuationDate)));
  const dated = structuredClone(contract);
  const days = (times: Times): Times =>
    Array.isArray(times) ? times.map(day) : { ...times, from: day(times.from), to: day(times.to) };
  const { exercise, payoff, averaging } = dated;
  dated.maturity = day(dated.maturity);
  if (dated.start !== undefined) dated.start = day(dated.start);
  if (exercise?.style === 'american' && exercise.from !== undefined) exercise.from = day(exercise.from);
  if (exercise?.style === 'bermudan') exercise.dates = days(exercise.dates);
  if (averaging) dated.averaging = days(averaging);
  if ('dates' in payoff) payoff.dates = days(payoff.dates);
  const barrier = payoff.type === 'note' ? payoff.knockIn : dated.barrier;
  if (typeof barrier?.monitoring === 'object') barrier.monitoring = days(barrier.monitoring);
  for (const row of payoff.type === 'note' ? payoff.schedule : []) {
    row.date = day(row.date);
    if (row.paid !== undefined) row.paid = day(row.paid);
  }
  return dated;
}

/** Whether it is a note, a swap or an Asian. */
export function isSimulatedRow(row: AnyRow): boolean {
  const averaging = isContractRow(row) ? row.contract?.averaging : row.averaging;
  return Boolean(averaging || PRODUCTS[cellsOf(row).type as ProductType]?.hasOwnDates);
}
