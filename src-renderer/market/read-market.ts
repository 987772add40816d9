// Turns a market's draft into a market, or into remarks on the fields at fault.
import { LIMITS } from '../../src-core/domain/limits.ts';
import { validate, within } from '../../src-core/domain/validate.ts';
import type { Market } from '../../src-core/market/market.ts';
import { checkMarket } from '../../src-core/market/rules.ts';
import { marketSchema, type CurveTerms, type DatedMarket, type UnderlyingTerms } from '../../src-core/market/schema.ts';
import { FieldReader } from '../forms/field-reader.ts';
import type { CheckedForm } from '../forms/remarks.ts';
import { hasPercentSign, parseDate, parseTime } from '../trade/typed-values.ts';
import type { CurveDraft, MarketDraft, UnderlyingDraft } from './market-draft.ts';
import { readModel } from './model-draft.ts';

export interface MarketReading extends CheckedForm {
  typed: { market: DatedMarket };
  /** Both are absent while any field is at fault. */
  market?: DatedMarket;
  resolved?: Market;
}

/** Without the empty rows at the end. */
const filled = (rows: string[][]): string[][] => rows.slice(0, rows.findLastIndex((row) => row.join('').trim()) + 1);

function readCurve(field: string, { isByNode, flat, nodes }: CurveDraft, reader: FieldReader): CurveTerms {
  if (!isByNode) return reader.rate(field, flat);
  const rows = filled(nodes).length > 0 ? filled(nodes) : [['', '']];
  return {
    times: rows.map(([time], k) => reader.read(`${field}.times[${k}]`, time, parseTime)),
    zeroRates: rows.map(([, rate], k) => reader.rate(`${field}.zeroRates[${k}]`, rate)),
  };
}

function readFixings(
  field: string,
  rows: string[][],
  valuationDate: string,
  reader: FieldReader,
): Record<string, number> {
  const fixings: Record<string, number> = {};
  rows.forEach(([day, text], k) => {
    const [dateField, closeField] = [`${field}[${k}].date`, `${field}[${k}].close`];
    const [date, close] = [reader.read(dateField, day, parseDate), reader.read(closeField, text)];
    if (close <= 0) reader.remarks.push({ field: closeField, text: 'must be above 0' });
    if (date > valuationDate) reader.remarks.push({ field: dateField, text: 'is after the valuation date' });
    if (date && date in fixings) reader.remarks.push({ field: dateField, text: `repeats ${date}` });
    fixings[date] = close;
  });
  return fixings;
}

function readUnderlying(
  field: string,
  one: UnderlyingDraft,
  currencies: string[],
  valuationDate: string,
  reader: FieldReader,
): UnderlyingTerms {
  const [dividends, scales, fixings] = [one.dividends, one.volScale, one.fixings].map(filled);
  const terms: UnderlyingTerms = {
    name: reader.name(`${field}.name`, one.name),
    spot: reader.read(`${field}.spot`, one.spot),
  };
  if (one.currency !== 0) terms.currency = reader.name(`${field}.currency`, currencies[one.currency]);
  if (one.dividendYield.isByNode || one.dividendYield.flat.trim())
    terms.dividendYield = readCurve(`${field}.dividendYield`, one.dividendYield, reader);
  if (dividends.length > 0)
    terms.dividends = dividends.map(([date, size], k) => ({
      date: reader.read(`${field}.dividends[${k}].date`, date, parseTime),
      ...(hasPercentSign(size)
        ? { proportion: reader.percent(`${field}.dividends[${k}].proportion`, size, 0, 1) }
        : { amount: reader.read(`${field}.dividends[${k}].amount`, size) }),
    }));
  if (scales.length > 0)
    terms.volScale = {
      times: scales.map(([time], k) => reader.read(`${field}.volScale.times[${k}]`, time, parseTime)),
      values: scales.map(([, text], k) => reader.multiple(`${field}.volScale.values[${k}]`, text, LIMITS.volScale)),
    };
  if (fixings.length > 0) terms.fixings = readFixings(`${field}.fixings`, fixings, valuationDate, reader);
  return terms;
}

export function readMarket(draft: MarketDraft): MarketReading {
  const reader = new FieldReader();
  const [own, ...others] = draft.currencies;
  const [names, currencies] = [draft.underlyings, draft.currencies].map((list) => list.map(({ name }) => name.trim()));
  const valuationDate = reader.read('market.valuationDate', draft.valuationDate, parseDate);
  const market: DatedMarket = {
    valuationDate,
    ...(currencies[0] && { currency: currencies[0] }),
    rate: readCurve('market.rate', own.rate, reader),
    ...(others.length > 0 && {
      currencies: others.map(({ name, rate, fx }, k) => ({
        name: reader.name(`market.currencies[${k}].name`, name),
        rate: readCurve(`market.currencies[${k}].rate`, rate, reader),
        fx: reader.name(`market.currencies[${k}].fx`, names[fx]),
      })),
    }),
    underlyings: draft.underlyings.map((one, i) =>
      readUnderlying(`market.underlyings[${i}]`, one, currencies, valuationDate, reader),
    ),
    ...(draft.dividendModel !== 'spot' && { dividendModel: draft.dividendModel }),
    ...(draft.calendars.length > 0 && {
      calendars: draft.calendars.map(({ name, holidays }, k) => ({
        name: reader.name(`market.calendars[${k}].name`, name),
        holidays: filled(holidays).map(([day], i) =>
          reader.read(`market.calendars[${k}].holidays[${i}]`, day, parseDate),
        ),
      })),
    }),
    model: readModel(draft.model, names, reader),
  };
  const typed = { market };
  const resolved = reader.check(typed, () => checkMarket(within('market', () => validate(marketSchema, market))));
  return { typed, remarks: reader.remarks, ...(resolved && { market, resolved }) };
}
