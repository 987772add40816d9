// A dated request that breaks a rule is refused before anything is solved, and the failure names the field.
import { expect, test, vi } from 'vitest';
import { isoDate } from '../../src-core/dates/days.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import { compare, convergence, crossCheck, lifetime, price, study, sweep } from '../../src-core/index.ts';
import { datedPutWith } from '../support/dated-request.js';

const ACME = 'market.underlyings[1]';
const over = (limit, make) => Array.from({ length: LIMITS[limit] + 1 }, (_, k) => make(k));
const bermudan = (dates) => ({ style: 'bermudan', dates });
const byRule = (terms) => bermudan({ from: '2027-01-18', to: '2027-06-18', every: '1M', ...terms });

// The path that is changed, its value, the message, and the field at fault where that is another.
test.each(
  [
    ['market.valuationDate', '2026-02-30', /must be a date/],
    ['market.rate.times[1]', '2027-03-01', /must be after 2027-03-19/],
    ['market.rate.times[2]', 1, /must be after 1/],
    ['market.rate.times[0]', '2026-12-18', /after the valuation date/],
    ['market.rate.zeroRates', [0.04], /3 entries/],
    ['market.rate.zeroRates[1]', 4, /5% is written/],
    ['market.rate.zeroRates[1]', 1.9, /forward rate/],
    ['market.currencies[0].rate', { times: [2, 1], zeroRates: [0, 0] }, /must be after/, '.times[1]'],
    ['market.currencies[0].fx', undefined, /is required/],
    ['market.currencies[0].fx', 'EURGBP', /not an underlying/],
    ['market.currencies[0].name', 'USD', /repeats/],
    ['market.underlyings[0].currency', 'GBP', /GBP/],
    ['market.underlyings[2].dividendYield', 0.01, /left out/],
    [`${ACME}.name`, 'BOLT', /repeats/],
    [`${ACME}.dividendYield`, { times: [2, 1], zeroRates: [0, 0] }, /must be after/, '.times[1]'],
    [`${ACME}.dividends`, [{ date: 3, amount: 120 }], /cannot be escrowed from ACME's spot of 100/],
    [`${ACME}.dividends[0]`, { date: 1, amount: 1, proportion: 0.1 }, /not both/],
    [`${ACME}.dividends[0]`, { date: 1, proportion: 1 }, /below 1/, '.proportion'],
    [`${ACME}.volScale.times[1]`, 0.1, /must be after/],
    [`${ACME}.fixings.2026-12-21`, 100, /after the valuation date/],
    [`${ACME}.fixings.June`, 100, /YYYY-MM-DD/],
    ['market.model.vols', [0.2], /3 entries/],
    ['contract.underlyings[0]', 'ACNE', /not in the market/],
    ['contract.currency', 'GBP', /not a currency/],
    ['contract.initialLevels', [1, 1], /1 entry/],
    ['contract.foreignRate', 0.01, /exchangeRate/],
    ['contract.exercise', { style: 'american', from: '2027-07-01' }, /after the maturity/, '.from'],
    ['contract.exercise', byRule({ calendar: 'Paris' }), /there are .*NYSE.*Desk/, '.dates.calendar'],
    ['contract.exercise', byRule({ every: '0M' }), /such as/, '.dates.every'],
    ['contract.exercise', byRule({ to: '2027-01-04' }), /is before/, '.dates.to'],
    ['contract.maturity', '2127-06-18', /100 years/],
    ['contract.underlyings', over('assets', String), /at most 20/],
    ['contract.exercise', bermudan(over('exerciseDates', () => 0.1)), /limit is 2,000/, '.dates'],
    ['contract.exercise', bermudan(over('times', () => 0.1)), /at most 10000/, '.dates'],
    ['contract.exercise', byRule({ from: -90, every: '1D' }), /limit is 2,000/, '.dates'],
    ['market.underlyings', over('underlyings', (k) => ({ name: `${k}`, spot: 1 })), /at most 500/],
    ['market.currencies', over('currencies', (k) => ({ name: `${k}`, rate: 0, fx: 'BOLT' })), /at most 50/],
    ['market.calendars', over('calendars', (k) => ({ name: `${k}`, holidays: [] })), /at most 50/],
    ['market.calendars[0].holidays', over('holidays', isoDate), /at most 5000/],
    ['market.rate.times', over('curveNodes', (k) => (k + 1) / 10), /at most 200/],
    [`${ACME}.volScale.times`, over('curveNodes', (k) => (k + 1) / 10), /at most 200/],
    [`${ACME}.volScale.values[0]`, 120, /at most 10/],
    [`${ACME}.dividends`, over('dividends', () => ({ date: 1, amount: 0 })), /at most 1000/],
    [`${ACME}.fixings`, Object.fromEntries(over('fixings', (k) => [isoDate(k), 1])), /at most 20000/],
  ].map(([path, value, message, within = '']) => ({ path, value, message, field: path + within })),
)('$field: $message', ({ path, value, message, field }) => {
  const onProgress = vi.fn();
  const { error } = price(datedPutWith({ [path]: value }), { onProgress });
  expect(error).toMatchObject({ field, message: expect.stringMatching(message) });
  expect(error.message).toContain(field);
  expect(['invalid-input', 'limit-exceeded']).toContain(error.code);
  expect(onProgress).not.toHaveBeenCalled();
});

test('every analysis names the field by its whole path', () => {
  const [field, axes] = ['market.currencies[0].fx', [{ field: 'contract.maturity', values: [1] }]];
  const request = datedPutWith({ [field]: undefined });
  for (const analysis of [crossCheck, lifetime]) expect(analysis(request).error.field).toBe(field);
  for (const answer of [compare({ request }), convergence({ request }), sweep({ request, axes })])
    expect(answer.error.field).toBe(`request.${field}`);
  expect(study({ sweeps: [{ name: 'A', request, axes }] }).error.field).toBe(`sweeps[0].request.${field}`);
});
