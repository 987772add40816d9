// Turns a trade's draft into a request in a market, or into remarks on the fields at fault.
import { performancesOf } from '../../src-core/contracts/problem.ts';
import { resolveContract } from '../../src-core/contracts/resolve.ts';
import { contractSchema, type DatedContract } from '../../src-core/contracts/schema.ts';
import { withInitialLevels } from '../../src-core/contracts/term-sheet.ts';
import { fromIsoDate, yearsUntil, type Time } from '../../src-core/dates/days.ts';
import { methodSchema } from '../../src-core/domain/method.ts';
import type { Times } from '../../src-core/domain/schemas.ts';
import { validate, within } from '../../src-core/domain/validate.ts';
import { findName } from '../../src-core/market/market.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import { PRODUCTS, type PayoffTerms } from '../../src-core/products/table.ts';
import { checkMethod } from '../../src-core/requests/method-rules.ts';
import type { DatedRequest } from '../../src-core/requests/request.ts';
import { FieldReader } from '../forms/field-reader.ts';
import type { CheckedForm, Remark } from '../forms/remarks.ts';
import { readTimes, type TimesDraft } from '../forms/times-draft.ts';
import type { MarketReading } from '../market/read-market.ts';
import { assetCount, barrierLevels, entriesOf, fieldsOf, termText, underlyingsOf, type Draft } from './draft.ts';
import { readNote } from './read-note.ts';
import { initialLevel, strikeLevel, type Level } from './strike-level.ts';
import { hasPercentSign, parseDay, parseTime } from './typed-values.ts';

export interface DraftReading extends CheckedForm {
  typed: DatedRequest;
  /** Absent while any field is at fault, of the trade or of its market. */
  request?: DatedRequest;
  /** What each level in percent, and a tenor for the expiry, came to. */
  levels: Remark[];
}

type LevelOf = (type: string, weights?: number[], index?: number) => Level;

function readPayoff(draft: Draft, assets: number, levelOf: LevelOf, reader: FieldReader): PayoffTerms {
  const payoff: Record<string, unknown> = { type: draft.payoff };
  // A strike in percent needs the weights.
  const fields = fieldsOf(draft.payoff).toSorted((a, b) => Number(a.unit === 'strike') - Number(b.unit === 'strike'));
  for (const field of fields) {
    const entries = entriesOf(draft.payoff, field, assets);
    // The variance of one underlying needs no weight.
    if (
      field.unit === 'weights' &&
      PRODUCTS[draft.payoff].hasOwnDates &&
      assets === 1 &&
      !(entries[0].slot in draft.terms)
    )
      continue;
    const values = entries.map((entry) => {
      const text = termText(draft, field, entry);
      if (field.unit === 'side') return text;
      if (field.unit === 'percent') return reader.vol(entry.path, text);
      if (field.unit === 'weights' || (field.unit === 'number' && field.key === 'strike'))
        return reader.fraction(entry.path, text);
      if (field.unit === 'number') return reader.read(entry.path, text);
      return reader.level(entry.path, text, levelOf(draft.payoff, payoff.weights as number[], entry.index));
    });
    payoff[field.key] = entries[0].index === undefined ? values[0] : values;
  }
  return payoff as PayoffTerms;
}

function readExercise(draft: Draft, parse: (text: string) => Time, reader: FieldReader): DatedContract['exercise'] {
  const { exercise: style, exerciseFrom: from } = draft;
  if (style === 'bermudan')
    return { style, dates: readTimes('contract.exercise.dates', draft.exerciseDates, reader, parse) };
  return style === 'american' && from.trim()
    ? { style, from: reader.read('contract.exercise.from', from, parse) }
    : { style };
}

type Parse = (text: string) => Time;

function readBarrier(draft: Draft, level: Level | undefined, reader: FieldReader): DatedContract['barrier'] {
  if (draft.barrier === 'none') return undefined;
  const levels = barrierLevels(draft).map((key) => {
    const [field, text] = [`contract.barrier.${key}`, draft[key]];
    if (level) return [key, reader.level(field, text, level)];
    if (!hasPercentSign(text)) return [key, reader.read(field, text)];
    reader.remarks.push({ field, text: 'can be a percentage only if each underlying has an initial level' });
    return [key, NaN];
  });
  const rebate = reader.read('contract.barrier.rebate', draft.rebate);
  return {
    type: draft.barrier,
    ...Object.fromEntries(levels),
    ...(rebate !== 0 && { rebate }),
    ...(draft.hit && { hit: draft.hit === 'true' }),
  };
}

/** An option's or a swap's. */
function readTerms(
  draft: Draft,
  market: DatedMarket,
  levelOf: LevelOf,
  parse: Parse,
  reader: FieldReader,
): Omit<DatedContract, 'underlyings'> {
  const terms: Omit<DatedContract, 'underlyings'> = {
    payoff: readPayoff(draft, assetCount(draft), levelOf, reader),
    ...(draft.start.trim() && { start: reader.read('contract.start', draft.start, parse) }),
    maturity: reader.read('contract.maturity', draft.expiry, parse),
  };
  const { start: from = draft.isInYears ? 0 : market.valuationDate, maturity: to } = terms;
  if (yearsUntil(to, fromIsoDate(market.valuationDate) || 0) < 0)
    reader.remarks.push({ field: 'contract.maturity', text: `is before the valuation date, ${market.valuationDate}` });
  if (typeof to === 'string' && to !== draft.expiry.trim())
    reader.levels.push({ field: 'contract.maturity', text: `is ${to}` });
  const timesAt = (field: string, times: TimesDraft): Times => readTimes(field, times, reader, parse, { from, to });
  if (PRODUCTS[draft.payoff].hasOwnDates)
    return {
      ...terms,
      payoff: { ...terms.payoff, dates: timesAt('contract.payoff.dates', draft.fixingDates) } as PayoffTerms,
    };
  if (draft.exercise !== 'european') terms.exercise = readExercise(draft, parse, reader);
  if (draft.isAveraged) terms.averaging = timesAt('contract.averaging', draft.averaging);
  const level = levelOf('vanilla');
  const barrier = readBarrier(draft, level.isShare || assetCount(draft) === 1 ? level : undefined, reader);
  if (barrier)
    terms.barrier = {
      ...barrier,
      ...(draft.isDiscrete && { monitoring: timesAt('contract.barrier.monitoring', draft.watched) }),
    };
  return terms;
}

function readContract(draft: Draft, market: DatedMarket, reader: FieldReader): DatedContract {
  const names = market.underlyings.map(({ name }) => name);
  const underlyings = underlyingsOf(draft, names).map((name, i) => reader.name(`contract.underlyings[${i}]`, name));
  // A spot that is missing or at fault has a remark of its own, so a percentage of it needs none.
  const spots = underlyings.map((name) => market.underlyings[findName(names, name)]?.spot || 1);
  const valuationDay = fromIsoDate(market.valuationDate) || 0;
  const parse = draft.isInYears ? parseTime : (text: string): Time => parseDay(text, valuationDay);
  const initialLevels = underlyings.some((_, i) => draft.initialLevels[i]?.trim())
    ? spots.map((value, i) =>
        reader.level(`contract.initialLevels[${i}]`, draft.initialLevels[i] ?? '', { name: 'the spot', value }),
      )
    : undefined;
  const levelOf: LevelOf = (type, weights, index) =>
    initialLevels ? initialLevel(type, spots.length, weights, index) : strikeLevel(type, spots, weights, index);

  const contract: DatedContract = {
    underlyings,
    ...(draft.currency && { currency: draft.currency }),
    ...(initialLevels && { initialLevels }),
    ...(draft.payoff === 'note'
      ? readNote(draft, market, parse, reader)
      : readTerms(draft, market, levelOf, parse, reader)),
  };
  if (PRODUCTS[draft.payoff].isQuanto && draft.exchangeRate) {
    contract.exchangeRate = draft.exchangeRate;
    if (draft.foreignRate.trim()) contract.foreignRate = reader.rate('contract.foreignRate', draft.foreignRate);
  }
  return contract;
}

export function readDraft(
  draft: Draft,
  { typed: { market }, resolved, remarks: ofMarket }: MarketReading,
): DraftReading {
  const reader = new FieldReader();
  const method = {
    engine: draft.engine,
    ...(draft.tolerance.trim() && { tolerance: reader.read('method.tolerance', draft.tolerance) }),
    ...draft.otherSettings,
  };
  const typed: DatedRequest = { contract: readContract(draft, market, reader), market, method, greeks: true };
  const request =
    resolved &&
    reader.check(typed, () => {
      const written = within('contract', () => validate(contractSchema, typed.contract));
      const contract = draft.payoff === 'note' ? withInitialLevels(written, resolved).contract : written;
      const trade = { market: resolved, timeline: resolveContract(contract, resolved) };
      checkMethod(
        within('method', () => validate(methodSchema, method)),
        performancesOf(trade),
        resolved.model,
      );
      return { ...typed, contract };
    });
  return { typed, request, remarks: [...ofMarket, ...reader.remarks], levels: request ? reader.levels : [] };
}
