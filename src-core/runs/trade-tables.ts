// A book's trades in words and desk units.
import { formatNumber } from '../analysis/describe.ts';
import { formatMoney, inCurrency, moneyRows } from '../analysis/money.ts';
import type { DatedContract } from '../contracts/schema.ts';
import type { Time } from '../dates/days.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import type { Times } from '../domain/schemas.ts';
import { counted } from '../domain/words.ts';
import type { DatedMarket } from '../market/schema.ts';
import type { PositionValue, Risk } from '../risk/answers.ts';
import { labelsOf, type AnyRow } from '../risk/columns.ts';
import type { AnyBook } from '../risk/inputs.ts';
import { idOf } from '../risk/position.ts';
import { cellsOf, columnsFor, filledColumns, labelNames, underlyingsAmong } from '../risk/row-cells.ts';
import { contractOf } from '../risk/rows.ts';
import type { Sheet, Table } from './kind.ts';

interface Held {
  book: AnyBook;
  market: DatedMarket;
}

export const percentText = (share: number): string => `${formatNumber(100 * share, 5)}%`;
export const timeText = (time: Time): string => (typeof time === 'string' ? time : `${formatNumber(time, 4)}Y`);
const timesText = (times: Times): string =>
  Array.isArray(times) ? counted(times.length, 'date') : `every ${times.every}`;

/** The first and the last, where they differ. */
function rangeText(shares: (number | undefined)[]): string {
  const given = shares.filter((share) => share !== undefined).map(percentText);
  return [...new Set([given[0], given.at(-1)])].filter(Boolean).join(' to ');
}

function noteTerms(payoff: Extract<DatedContract['payoff'], { type: 'note' }>): (string | false | undefined)[] {
  const { schedule, knockIn, notional, memory, strike, on } = payoff;
  const column = (key: 'coupon' | 'couponBarrier' | 'autocall'): string =>
    rangeText(schedule.map((row) => row[key] || undefined));
  const watched = knockIn?.monitoring ?? 'expiry';
  return [
    notional !== undefined && `notional ${formatNumber(notional, 10)}`,
    on && `on the ${on}`,
    counted(schedule.length, 'date'),
    column('coupon') && `coupon ${column('coupon')} a date${memory ? ', with memory' : ''}`,
    column('couponBarrier') && `paid above ${column('couponBarrier')}`,
    column('autocall') && `autocall ${column('autocall')}`,
    schedule.some(({ issuerCall }) => issuerCall) && 'issuer call',
    knockIn && `knock-in ${percentText(knockIn.level)} (${typeof watched === 'string' ? watched : timesText(watched)})`,
    strike !== undefined && `strike ${percentText(strike)}`,
  ];
}

function termsText({ payoff, exercise, barrier, averaging, initialLevels, currency }: DatedContract): string {
  const level = (value: number): string =>
    initialLevels || payoff.type === 'variance-swap' ? percentText(value) : formatNumber(value, 8);
  const own =
    payoff.type === 'note'
      ? noteTerms(payoff)
      : [
          'option' in payoff && payoff.option,
          'strike' in payoff && `strike ${level(payoff.strike)}`,
          'strikes' in payoff && `strikes ${payoff.strikes.map(level).join(' and ')}`,
          'weights' in payoff && payoff.weights && `weights ${payoff.weights.join(' / ')}`,
          'cash' in payoff && payoff.cash !== undefined && `pays ${payoff.cash}`,
          'fixedRate' in payoff && payoff.fixedRate !== undefined && `at a rate of ${payoff.fixedRate}`,
          'notional' in payoff && payoff.notional !== undefined && `notional ${formatMoney(payoff.notional, 0)}`,
          'dates' in payoff && `fixed ${timesText(payoff.dates)}`,
        ];
  const levels = [barrier?.level, barrier?.lower, barrier?.upper].filter((one) => one !== undefined);
  return [
    ...own,
    exercise && exercise.style !== 'european' && exercise.style,
    barrier && `${barrier.type} at ${levels.map(level).join(' and ')}`,
    barrier?.rebate && `rebate ${barrier.rebate}`,
    averaging && `averaged, ${timesText(averaging)}`,
    initialLevels && `initial ${initialLevels.map((one) => formatNumber(one, 6)).join(' / ')}`,
    currency && `in ${currency}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function contractIn(row: AnyRow, market: DatedMarket): DatedContract | undefined {
  const contract = attempt(() => contractOf(row, market.calendars));
  return isFailure(contract) ? undefined : contract;
}

export function tradeTable({ book, market }: Held, positions?: PositionValue[]): Table {
  const body = book.map((row, i) => {
    const [contract, { type, underlying1, quantity }, position] = [
      contractIn(row, market),
      cellsOf(row),
      positions?.[i],
    ];
    const held = Number(quantity);
    return [
      idOf(row, i),
      String(type ?? ''),
      contract?.underlyings.join(' / ') ?? String(underlying1 ?? ''),
      contract ? timeText(contract.maturity) : '',
      [contract && termsText(contract), ...[...labelsOf(row)].map((label) => label.join(': '))]
        .filter(Boolean)
        .join('; '),
      Number.isInteger(held) ? formatMoney(held, 0) : String(quantity ?? ''),
      ...(position ? [isFailure(position) ? 'failed' : position.value] : []),
    ];
  });
  const heading = ['Trade', 'Type', 'On', 'Expiry', 'Terms', 'Quantity'];
  const rows = moneyRows(positions ? [...heading, inCurrency('Value', market.currency)] : heading, body);
  return { title: 'Trades', rows, labels: 5 };
}

/** Each term in a column of its own, as a book is read. A whole contract has its terms in words. */
export function tradeSheet({ book, market }: Held): Sheet {
  const rows = book.map(cellsOf);
  const [filled, labels] = [filledColumns(rows), labelNames(book)];
  const columns = columnsFor(underlyingsAmong(filled)).filter((column) => filled.has(column));
  const body = book.map((row, i) => {
    const contract = contractIn(row, market);
    return [
      ...columns.map((column) => rows[i][column] ?? null),
      ...labels.map((name) => labelsOf(row).get(name) ?? null),
      contract ? termsText(contract) : null,
    ];
  });
  return { title: 'Trades', cells: [[...columns, ...labels, 'In words'], ...body] };
}

/** A workbook has at most this many columns. */
const MOST_SCENARIOS = 16_383;

export function scenarioSheets({ positions, scenarios: all }: Pick<Risk, 'positions' | 'scenarios'>): Sheet[] {
  const sheets: Sheet[] = [];
  for (let from = 0; from < all.length; from += MOST_SCENARIOS) {
    const scenarios = all.slice(from, from + MOST_SCENARIOS);
    sheets.push({
      title: 'Trade by scenario',
      cells: [
        ['Trade', ...scenarios.map(({ name }) => name)],
        ...positions.map(({ id }, i) => [id, ...scenarios.map(({ byTrade }) => byTrade[i] ?? 'failed')]),
        ['Total', ...scenarios.map(({ pnl }) => pnl)],
      ],
    });
  }
  return sheets;
}
