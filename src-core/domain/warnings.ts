// What deserves a second look in a trade that was priced. Inside the core a warning is a code and its data.

/** A rate or yield beyond this, either way, is more often a slip of units than a market. */
export const UNUSUAL_RATE = 0.3;

export type Warning =
  | { code: 'unusual-rate'; rate: number }
  | { code: 'unusual-level'; level: number }
  | { code: 'feller' }
  | { code: 'escrow-on-curve' }
  | { code: 'expired' }
  | { code: 'barrier-crossed'; knock: 'in' | 'out' }
  | { code: 'barrier-hit'; knock: 'in' | 'out'; date: string }
  | { code: 'fixing-gaps'; underlying: string; date: string }
  | { code: 'tolerance-missed'; tolerance: number; error: number }
  | { code: 'fixed-grid' }
  | { code: 'asymptotic' }
  | { code: 'outside-conditions'; faults: string[] };

export function wordsFor(warning: Warning): string {
  switch (warning.code) {
    case 'unusual-rate':
      return `A rate or yield of ${Number((100 * warning.rate).toPrecision(6))}% a year is unusual. Is it meant?`;
    case 'unusual-level':
      return `With initial levels, a strike or barrier of ${Number(warning.level.toPrecision(6))} is that many times the initial level (65% is written 0.65). Is it meant?`;
    case 'feller':
      return 'The Feller condition fails: the correlation can touch its bounds. The price is still that of the model as given.';
    case 'escrow-on-curve':
      return "Escrowed dividends are discounted on the market's curve, not at a regime's own rate.";
    case 'expired':
      return 'The contract has ended, and has nothing left to pay.';
    case 'barrier-crossed':
      return `The barrier is already crossed: the option is ${warning.knock === 'in' ? 'knocked in' : 'knocked out, and worth its rebate'}.`;
    case 'barrier-hit':
      return `By the market's fixings, the contract knocked ${warning.knock} on ${warning.date}.`;
    case 'fixing-gaps':
      return `The fixings of ${warning.underlying} have gaps, the first on ${warning.date}. The level is taken as not hit in them: give hit to settle it.`;
    case 'tolerance-missed':
      return `The tolerance of ${warning.tolerance.toPrecision(2)} was not reached: the error bar is ${warning.error.toPrecision(2)}.`;
    case 'fixed-grid':
      return 'This is the raw value of a fixed grid, with no error bound: errorEstimate is only its distance from a grid half as fine.';
    case 'asymptotic':
      return 'The asymptotic formula has no error bound: errorEstimate is only the size of its correction term.';
    case 'outside-conditions':
      return `Do not rely on this price. The formula is outside its conditions: ${warning.faults.join('; ')}.`;
  }
}
