// Reads the fields of a form, and collects remarks on those at fault. Fields are named by their paths in a request.
import { attempt, isFailure } from '../../src-core/domain/failure.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import { UNUSUAL_RATE } from '../../src-core/domain/warnings.ts';
import { faultText } from '../trade/input-names.ts';
import type { Level } from '../trade/strike-level.ts';
import {
  hasPercentSign,
  parseFraction,
  parseLevel,
  parseNumber,
  parsePercent,
  percentText,
  TypingError,
} from '../trade/typed-values.ts';
import type { Remark } from './remarks.ts';

export class FieldReader {
  readonly remarks: Remark[] = [];
  readonly levels: Remark[] = [];

  get isSound(): boolean {
    return this.remarks.every(({ isQuestion }) => isQuestion);
  }

  /** Gives NaN for what cannot be read. */
  read<Value = number>(field: string, text: string, parse?: (text: string) => Value): Value {
    try {
      return (parse ?? parseNumber)(text) as Value;
    } catch (fault) {
      if (!(fault instanceof TypingError)) throw fault;
      this.remarks.push({ field, text: fault.message });
      return NaN as Value;
    }
  }

  fraction(field: string, text: string): number {
    return this.read(field, text, parseFraction);
  }

  level(field: string, given: string, level: Level): number {
    const text = level.isShare && Number(given.replace(',', '.')) > LIMITS.level ? `${given.trim()}%` : given;
    const value = this.read(field, text, (typed) => parseLevel(typed, level));
    if (hasPercentSign(text))
      this.levels.push({ field, text: `is ${text.trim()} of ${level.name}: ${Number(value.toPrecision(10))}` });
    return value;
  }

  percent(field: string, text: string, lower: number, upper: number): number {
    const value = this.read(field, text, parsePercent);
    if (value < lower || value > upper)
      this.remarks.push({ field, text: `must be between ${100 * lower}% and ${100 * upper}%` });
    return value;
  }

  rate(field: string, text: string): number {
    const value = this.percent(field, text, -LIMITS.rate, LIMITS.rate);
    if (Math.abs(value) > UNUSUAL_RATE)
      this.ask(
        field,
        `is ${percentText(value)}% a year. Did you mean ${percentText(Number((value / 100).toPrecision(12)))}%?`,
      );
    return value;
  }

  vol(field: string, text: string): number {
    const value = this.percent(field, text, 0, LIMITS.vol);
    if (value > 0 && value < 0.01 && !text.includes('%'))
      this.ask(
        field,
        `is in percent, so this is ${percentText(value)}%. Did you mean ${Number((1e4 * value).toPrecision(12))}%?`,
      );
    return value;
  }

  /** In percent, and usually near 100. */
  multiple(field: string, text: string, most: number): number {
    const value = this.percent(field, text, 0, most);
    if (value > 0 && value < 0.05 && !text.includes('%'))
      this.ask(field, `is in percent. Did you mean ${Number((1e4 * value).toPrecision(12))}%?`);
    return value;
  }

  name(field: string, text = ''): string {
    if (!text.trim()) this.remarks.push({ field, text: 'is needed' });
    return text.trim();
  }

  /** Once every field can be read, holds `input` to the core's own rules. */
  check<Checked>(input: object, rules: () => Checked): Checked | undefined {
    if (!this.isSound) return undefined;
    const checked = attempt(rules);
    if (!isFailure(checked)) return checked;
    this.remarks.push({ field: checked.error.field, text: faultText(checked.error, input), isSentence: true });
    return undefined;
  }

  private ask(field: string, text: string): void {
    this.remarks.push({ field, text, isQuestion: true });
  }
}
