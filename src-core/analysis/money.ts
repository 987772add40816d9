// Amounts of money as text, and the way back.

const GROUPED = /^-?\d{1,3}(,\d{3})+(\.\d+)?$/;
const formats: Intl.NumberFormat[] = [];

/** Cents, unless they would be lost beside the largest amount, or would hide it. */
export function decimalsFor(amounts: (number | null | undefined)[]): number {
  const largest = amounts.reduce<number>((most, amount) => Math.max(most, Math.abs(amount ?? 0)), 0);
  return largest >= 1e4 ? 0 : largest >= 1 || largest < 1e-9 ? 2 : Math.min(8, 2 - Math.floor(Math.log10(largest)));
}

export function formatMoney(amount: number, decimals = decimalsFor([amount])): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return (formats[decimals] ??= new Intl.NumberFormat('en', { ...digits, signDisplay: 'negative' })).format(amount);
}

/** Rounded up, so that the bar shown still holds. */
export function formatMoneyError(error: number, decimals = decimalsFor([error])): string {
  return formatMoney(Math.ceil(error * 10 ** decimals - 1e-6) / 10 ** decimals, decimals);
}

/** An amount that stands alone, with its currency and its bar. */
export function moneyText(amount: number, currency = '', error?: number): string {
  const bar = error === undefined ? [] : ['±', formatMoneyError(error, decimalsFor([amount]))];
  return [formatMoney(amount), currency, ...bar].filter(Boolean).join(' ');
}

export const withoutSeparators = (cell: string): string => (GROUPED.test(cell) ? cell.replaceAll(',', '') : cell);

export const isNumberText = (cell: string): boolean => cell !== '' && !Number.isNaN(Number(withoutSeparators(cell)));

/** A cell that is text already, an amount, or an error bar. */
export type MoneyCell = string | number | null | undefined | { error: number };

/** Each column of amounts gets one number of decimals, and a column of bars that of the column before it. */
export function moneyRows(heading: string[], body: MoneyCell[][]): string[][] {
  const decimals: number[] = [];
  heading.forEach((_, j) => {
    const amounts = body.map((row) => row[j]).filter((cell) => typeof cell === 'number');
    decimals.push(amounts.length > 0 ? decimalsFor(amounts) : (decimals[j - 1] ?? 2));
  });
  const textOf = (cell: MoneyCell, j: number): string => {
    if (typeof cell === 'number') return formatMoney(cell, decimals[j]);
    return typeof cell === 'object' && cell ? formatMoneyError(cell.error, decimals[j]) : (cell ?? '');
  };
  return [heading, ...body.map((row) => row.map(textOf))];
}

/** A heading with its currency, and any other unit. */
export function inCurrency(name: string, currency = '', unit = ''): string {
  const units = [currency, unit].filter(Boolean).join(' ');
  return units ? `${name} (${units})` : name;
}
