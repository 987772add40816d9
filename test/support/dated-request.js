/** A put on the second underlying of a market that has one of everything. A fresh copy each time. */
export const datedPut = () => ({
  contract: {
    underlyings: ['ACME'],
    payoff: { type: 'vanilla', option: 'put', strike: 95 },
    maturity: '2027-06-18',
  },
  market: {
    valuationDate: '2026-12-18',
    currency: 'USD',
    rate: { times: ['2027-03-19', 1, 5], zeroRates: [0.043, 0.04, 0.038] },
    currencies: [{ name: 'EUR', rate: 0.02, fx: 'EURUSD' }],
    dividendModel: 'escrowed',
    calendars: [{ name: 'Desk', holidays: ['2027-02-18'] }],
    underlyings: [
      { name: 'BOLT', spot: 54, currency: 'EUR', dividends: [{ date: 0.3, proportion: 0.02 }] },
      {
        name: 'ACME',
        spot: 100,
        dividendYield: 0.002,
        dividends: [{ date: '2027-02-10', amount: 4 }],
        volScale: { times: [0.25, 2], values: [1.2, 1] },
        fixings: { '2026-06-18': 96.4 },
      },
      { name: 'EURUSD', spot: 1.08 },
    ],
    model: { type: 'constant', vols: [0.3, 0.25, 0.08], correlation: 0.3 },
  },
});

/** With the values at some paths replaced. */
export function datedPutWith(changes) {
  const request = datedPut();
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(/[.[\]]+/).filter(Boolean);
    keys.slice(0, -1).reduce((node, key) => node[key], request)[keys.at(-1)] = value;
  }
  return request;
}
