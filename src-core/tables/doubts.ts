// Decimal marks and the order of day and month are settled from whole columns, or else asked.
import { isoDate } from '../dates/days.ts';
import { RhoscopeError } from '../domain/failure.ts';
import { parseDate, type DateOrder } from './dates.ts';
import type { Grid } from './grid.ts';
import type { Question } from './inspection.ts';
import { columnName, type Layout } from './layout.ts';
import { parseNumber, type Decimal } from './numbers.ts';
import { countOf, isMonotone } from './statistics.ts';

/** The cells that a doubt is settled from. */
export interface Block {
  grid: Grid;
  layout: Layout;
  rows: number[];
  columns: number[];
}

interface Example {
  text: string;
  place: string;
}

/** A few mistyped cells do not reopen what this many times as many others settle. */
const CLEAR_MAJORITY = 10;

function firstExample({ grid, layout, rows, columns }: Block, test: (text: string) => boolean): Example | undefined {
  for (const column of columns) {
    for (const row of rows) {
      const text = grid.rows[row][column];
      if (typeof text !== 'string' || !test(text)) continue;
      return { text, place: `${grid.file}, row ${row + 1}, column "${columnName(layout, column)}"` };
    }
  }
  return undefined;
}

function textsOf({ grid, rows, columns }: Block): string[] {
  return columns.flatMap((column) =>
    rows.map((row) => grid.rows[row][column]).filter((cell) => typeof cell === 'string'),
  );
}

/** Cells that can be read only with a decimal point, less those that can be read only with a comma. */
function leadOfPoints(texts: string[]): number {
  const marked = texts.filter((text) => /[.,]/.test(text));
  const readable = (decimal: Decimal): number => countOf(marked, (text) => parseNumber(text, decimal) !== undefined);
  return readable('.') - readable(',');
}

function readsTwoWays(text: string): boolean {
  const [point, comma] = [parseNumber(text, '.'), parseNumber(text, ',')];
  return point !== undefined && comma !== undefined && point !== comma;
}

/** A column that does not settle its own decimal mark follows the rest of the table. */
export function settleDecimal(block: Block): { decimal?: Decimal; byColumn: Decimal[]; questions: Question[] } {
  const { settings, width } = block.grid;
  const byColumn = new Array<Decimal>(width).fill(settings.decimal ?? '.');
  if (settings.decimal) return { decimal: settings.decimal, byColumn, questions: [] };
  const leads = block.columns.map((column) => leadOfPoints(textsOf({ ...block, columns: [column] })));
  const overall = leads.reduce((sum, lead) => sum + lead, 0);
  block.columns.forEach((column, i) => (byColumn[column] = (leads[i] || overall) < 0 ? ',' : '.'));
  // Between commas, 1.234 is a plain decimal.
  const isDoubtful = (text: string): boolean =>
    readsTwoWays(text) && (settings.delimiter !== ',' || text.includes(','));
  const doubt = overall === 0 ? firstExample(block, isDoubtful) : undefined;
  if (!doubt) return { decimal: overall < 0 ? ',' : '.', byColumn, questions: [] };
  const [point, comma] = [parseNumber(doubt.text, '.'), parseNumber(doubt.text, ',')];
  const message = `${doubt.place}: "${doubt.text}" could be ${point} or ${comma}. Choose the decimal mark.`;
  const choices = [
    { value: '.', label: `Decimal point (${point})` },
    { value: ',', label: `Decimal comma (${comma})` },
  ];
  return { byColumn, questions: [{ setting: 'decimal', message, choices }] };
}

const ORDER_LABELS = { 'day-first': 'Day first', 'month-first': 'Month first', 'year-first': 'Year first' };

function possibleOrders(texts: string[], isTimeline: boolean): DateOrder[] {
  const [dayFirst, monthFirst, yearFirst] = (['day-first', 'month-first', 'year-first'] as const).map((order) => {
    const days = texts.map((text) => parseDate(text, order)).filter((day) => day !== undefined);
    const span = days.reduce((a, b) => Math.max(a, b), -Infinity) - days.reduce((a, b) => Math.min(a, b), Infinity);
    return { order, days, span, failures: texts.length - days.length };
  });
  // Any 13/01/24 could be read year first. That is worth a thought only where it brings the dates closer together.
  const isRival = [dayFirst, monthFirst].every(({ failures, span }) => failures > 0 || yearFirst.span < span);
  const readings = isRival && yearFirst.failures === 0 ? [dayFirst, monthFirst, yearFirst] : [dayFirst, monthFirst];
  const fewest = Math.min(...readings.map(({ failures }) => failures));
  const valid = readings.filter(({ failures }) => failures <= fewest * CLEAR_MAJORITY);
  const inSequence = isTimeline && fewest === 0 ? valid.filter(({ days }) => isMonotone(days)) : [];
  return (inSequence.length > 0 ? inSequence : valid).map(({ order }) => order);
}

/** In a timeline, an order is also ruled out if it shuffles dates that another order leaves in sequence. */
export function settleDateOrder(block: Block, isTimeline: boolean): { order?: DateOrder; questions: Question[] } {
  const chosen = block.grid.settings.dateOrder;
  if (chosen) return { order: chosen, questions: [] };
  const differ = (orders: DateOrder[], text: string): boolean =>
    new Set(orders.map((order) => parseDate(text, order))).size > 1;
  const texts = textsOf(block).filter(
    (text) => !/^\d{4}/.test(text) && differ(['day-first', 'month-first', 'year-first'], text),
  );
  if (texts.length === 0) return { questions: [] };
  const orders = possibleOrders(texts, isTimeline);
  const doubt = firstExample(block, (text) => differ(orders, text));
  if (!doubt) return { order: orders[0], questions: [] };
  const choices = orders.map((order) => {
    const day = parseDate(doubt.text, order);
    return { value: order, label: `${ORDER_LABELS[order]} (${day === undefined ? 'no such date' : isoDate(day)})` };
  });
  const readings = choices.map(({ label }) => label.toLowerCase()).join(' or ');
  const message = `${doubt.place}: the column does not settle whether "${doubt.text}" is ${readings}. Choose the date order.`;
  return { questions: [{ setting: 'dateOrder', message, choices }] };
}

export function refuseOpenQuestions([question]: Question[]): void {
  if (question) throw new RhoscopeError('invalid-input', `settings.${question.setting}`, question.message);
}
