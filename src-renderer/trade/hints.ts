/** One line on each model input that is typed in more than one place. */
export const HINTS = {
  model: 'Whether vols and correlation stay put, switch between regimes, or the correlation wanders',
  time: 'A date (2030-06-28), or a tenor from the valuation date (10D, 3M, 2Y)',
  spot: "Today's price of the asset",
  dividendYield: 'A continuous yield, in percent a year',
  rate: 'Continuously compounded, in percent a year',
  foreignRate: "The rate in the asset's own currency",
  regimeCount: 'More regimes fit better, but each needs more data to pin it down',
  jumps: 'A fall as the market turns gives the smile its skew',
  vol: "The standard deviation of a year's log return, in percent",
  correlation: "Of the two assets' returns, from -1 to 1",
  switchRate: 'The risk-neutral rate of this switch, per year: 2 is once in six months',
  start: 'The regime that the market is in now',
  longRunCorrelation: 'The level that the correlation is pulled back to',
  meanReversion: 'Per year: 3 closes half of a gap in about three months',
  correlationVol: '50% moves a correlation near zero by about 0.03 a day',
} as const;
