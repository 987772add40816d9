// The tables whose printed figures are known to be off. They pass within the gap, and are not counted as matches.

const LOG_GRID = 'The published log grid converges up to 0.018 below the true price, which is also compared.';
export const SHORT_DOMAIN = 'The paper is up to 9e-5 low, mostly because its domain ends at 5.5 strikes.';

export const KNOWN_GAPS: Record<string, string | undefined> = {
  'christara-4.6': 'The paper gives no grid, and lies about 0.002 below the true price.',
  'leung-5.2': LOG_GRID,
  'leung-5.7': LOG_GRID,
  'leung-5.12': "The printed asymptotic values do not follow from the paper's own formula.",
  'thesis-6.2': LOG_GRID,
  'thesis-6.8': LOG_GRID,
  'chiarella-1': SHORT_DOMAIN,
  'chiarella-3': SHORT_DOMAIN,
};
