// Turns a trade's draft into a request in a market, or into remarks on the fields at fault.
import { performancesOf } from '../../src-core/contracts/problem.ts';
import { resolveContract } from '../../src-core/contracts/resolve.ts';
import { contractSchema, type DatedContract } from '../../src-core/contracts/schema.ts';
import { fromIsoDate, yearsUntil, type Time } from '../../src-core/dates/days.ts';
import { methodSchema } from '../../src-core/domain/method.ts';
import { validate, within } from '../../src-core/domain/validate.ts';
import { findName } from '../../src-core/market/market.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import { PRODUCTS, type PayoffTerms } from '../../src-core/products/table.ts';
import { checkMethod } from '../../src-core/requests/method-rules.ts';
import type { DatedRequest } from '../../src-core/requests/request.ts';
import { FieldReader } from '../forms/field-reader.ts';
import type { Reading, Remark } from '../forms/remarks.ts';
import { readTimes } from '../forms/times-draft.ts';
import type { MarketReading } from '../market/read-market.ts';
import { entriesOf, termText, underlyingsOf, type Draft } from './draft.ts';
import { strikeLevel, type Level } from './strike-level.ts';
import { parseDay, parseTime } from './typed-values.ts';

export interface DraftReading extends Reading {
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
  const fields = PRODUCTS[draft.payoff].fields.toSorted(
    (a, b) => Number(a.unit === 'strike') - Number(b.unit === 'strike'),
  );
  for (const field of fields) {
    const entries = entriesOf(field, assets);
    const values = entries.map((entry) => {
      const text = termText(draft, field, entry);
      if (field.unit === 'side') return text;
      if (field.unit === 'weights') return reader.fraction(entry.path, text);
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
    initialLevels
      ? {
          ...strikeLevel(
            type,
            spots.map(() => 1),
            weights,
            index,
          ),
          name: 'the initial level',
        }
      : strikeLevel(type, spots, weights, index);

  const contract: DatedContract = {
    underlyings,
    ...(draft.currency && { currency: draft.currency }),
    ...(initialLevels && { initialLevels }),
    payoff: readPayoff(draft, spots.length, levelOf, reader),
    ...(draft.start.trim() && { start: reader.read('contract.start', draft.start, parse) }),
    maturity: reader.read('contract.maturity', draft.expiry, parse),
  };
  if (yearsUntil(contract.maturity, valuationDay) < 0)
    reader.remarks.push({ field: 'contract.maturity', text: `is before the valuation date, ${market.valuationDate}` });
  if (typeof contract.maturity === 'string' && contract.maturity !== draft.expiry.trim())
    reader.levels.push({ field: 'contract.maturity', text: `is ${contract.maturity}` });
  if (draft.exercise !== 'european') contract.exercise = readExercise(draft, parse, reader);
  if (draft.barrier !== 'none' && underlyings.length === 1) {
    const level = reader.level('contract.barrier.level', draft.level, levelOf('vanilla'));
    const rebate = reader.read('contract.barrier.rebate', draft.rebate);
    contract.barrier = {
      type: draft.barrier,
      level,
      ...(rebate !== 0 && { rebate }),
      ...(draft.hit && { hit: draft.hit === 'true' }),
    };
  }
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
      const contract = within('contract', () => validate(contractSchema, typed.contract));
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
