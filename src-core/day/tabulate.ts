// A roll and a day's run as rows of text, the first row being the heading.
import { formatNumber } from '../analysis/describe.ts';
import { decimalsFor, formatMoney, formatMoneyError, inCurrency, moneyRows } from '../analysis/money.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { counted } from '../domain/words.ts';
import { barredHeading, capitalised, completeness, percentMove } from '../risk/tabulate.ts';
import { termsOf } from '../risk/tabulate-tail.ts';
import type { CheckedLimit, Daily, Happening, Roll } from './answers.ts';

const HAPPENINGS: Record<Happening['kind'], string> = {
  coupon: 'Coupon',
  'missed-coupon': 'Coupon missed',
  call: 'Called',
  redemption: 'Redeemed',
  'knock-in': 'Knocked in',
  'knock-out': 'Knocked out',
  rebate: 'Rebate',
  expiry: 'Expired',
  exercise: 'Exercised',
  dividend: 'Dividend',
  'ex-dividend': 'Went ex-dividend',
};

export function spotRows({ spots }: Roll): Rows {
  return [
    ['Underlying', 'Was', 'Now', 'Move'],
    ...spots.map(({ item, before, after }) => [
      item,
      String(before),
      String(after),
      percentMove(Number(after) / Number(before) - 1),
    ]),
  ];
}

export function happeningRows(happenings: Happening[], currency?: string): Rows {
  return moneyRows(
    ['Trade or underlying', 'What happened', 'Date', inCurrency('Amount', currency), 'Paid on'],
    happenings.map(({ id, kind, date, amount, paidOn }) => [id, HAPPENINGS[kind], date, amount, paidOn]),
  );
}

export function triggerRows({ triggers }: Daily): Rows {
  return [
    ['Note', 'Trigger', 'Level (% of initial)', 'Next tested', 'Move to reach it (%)'],
    ...triggers.map(({ id, kind, level, date, distance }) => [
      id,
      capitalised(kind),
      formatNumber(100 * level, 4),
      date,
      formatMoney(100 * distance, 1),
    ]),
  ];
}

export function modelRows({ models, currency }: Daily): Rows {
  return moneyRows(
    barredHeading('Model', 'Value', currency),
    models.map(({ name, value, errorEstimate: error, isComplete }) => [
      name,
      value,
      { error },
      completeness(isComplete),
    ]),
  );
}

export function limitRows({ limits }: Daily): Rows {
  const rows = limits.map(({ figure, value, min, max, isBreached }) => {
    const decimals = decimalsFor([value, min, max]);
    const amounts = [value, min, max].map((amount) =>
      typeof amount === 'number' ? formatMoney(amount, decimals) : '',
    );
    return [figure, ...amounts, value === null ? 'Not checked' : isBreached ? 'BREACHED' : 'Within'];
  });
  return [['Limit on', 'Figure', 'Least', 'Most', 'State'], ...rows];
}

export function breachText({ figure, value, min = -Infinity, max = Infinity }: CheckedLimit): string {
  const [side, limit] = Number(value) < min ? ['below', min] : ['above', max];
  const decimals = decimalsFor([value, limit]);
  return `Limit breached: ${figure} is ${formatMoney(Number(value), decimals)}, ${side} ${formatMoney(limit, decimals)}.`;
}

export interface Headline {
  label: string;
  amount: string;
  note: string;
}

export function headlinesOf(run: Daily): Headline[] {
  const { currency = '', figures, valueAtRisk: tail, change, scenarios, models } = run;
  const worst = scenarios.toSorted((a, b) => a.pnl - b.pnl).at(0);
  const shown: [figure: string, label: string, note: string | undefined, isComplete: boolean][] = [
    ['Value', 'Value', '', run.isComplete],
    [
      'P&L since the last run',
      `P&L since ${change?.since}`,
      '',
      Boolean(change?.from.isComplete && change.to.isComplete),
    ],
    ['Value at risk', 'Value at risk', termsOf(tail), tail.isComplete],
    ['Expected shortfall', 'Expected shortfall', termsOf(tail), tail.isComplete],
    ['Worst scenario', 'Worst scenario', worst?.name, Boolean(worst?.isComplete)],
    ['Range over models', 'Range over models', counted(models.length, 'model'), models.every((one) => one.isComplete)],
  ];
  const decimals = decimalsFor(
    figures.filter(({ name }) => shown.some(([figure]) => figure === name)).map(({ value }) => value),
  );
  return shown.flatMap(([figure, label, note, isComplete]) => {
    const found = figures.find(({ name }) => name === figure);
    if (!found) return [];
    const bar = `± ${formatMoneyError(found.errorEstimate ?? 0, decimals)}`;
    const notes = [`${currency} ${bar}`.trim(), note, completeness(isComplete)];
    return { label, amount: formatMoney(found.value, decimals), note: notes.filter(Boolean).join('; ') };
  });
}
