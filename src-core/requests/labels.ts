// What an analyst calls each input of a trade, with the market's own names and dates.
import type { Time } from '../dates/days.ts';
import { regimeNames } from '../domain/model.ts';
import { PRODUCTS } from '../products/table.ts';
import { isFlat, type AnyTrade, type DatedTrade } from './request.ts';

export interface FieldLabel {
  label: string;
  /** Whether a desk quotes it as a percentage. The request holds it as a fraction. */
  isPercent: boolean;
}

/** Whatever gives the names: a trade, or a book's market and scenarios. */
type Named = Pick<DatedTrade, 'market'> & Partial<DatedTrade> & { scenarios?: { name?: string }[] };

export const timeText = (time: Time): string => (typeof time === 'string' ? time : `${Number(time.toPrecision(3))}Y`);

/** `byTime` names an entry by its time. A form does not use it, since that time may be half typed. */
type Label = [path: string, label: string, isPercent?: boolean, byTime?: string];

const curveLabels = (path: string, label: string, atNode = label): Label[] => [
  [`${path}.times[]`, `${label}, time of node #`],
  [`${path}.zeroRates[]`, `${label} at node #`, true, `${atNode} to ~`],
  [`${path}.times`, `${label}, the list of nodes,`],
  [path, label, true],
];

const timesLabels = (path: string, label: string): Label[] => [
  [`${path}[]`, `${label} #`],
  [`${path}.from`, `First ${label.toLowerCase()}`],
  [`${path}.to`, `Last ${label.toLowerCase()}`],
  [`${path}.every`, `Time between ${label.toLowerCase()}s`],
  [`${path}.calendar`, `Calendar of the ${label.toLowerCase()}s`],
  [path, `The list of ${label.toLowerCase()}s`],
];

/**
 * Each mark takes the path's next index: `$` as an underlying of the market, `^` as one of the contract, `¤` as a
 * currency, `@` as a regime, `&` as a pair, `!` as a scenario, `~` as the time of a node or a dividend, and `#` from 1.
 */
const LABELS: Label[] = [
  ['market.valuationDate', 'Valuation date'],
  ['market.currency', 'Currency of the market'],
  ['market.dividendModel', 'Dividend model'],
  ...curveLabels('market.rate', 'Rate', 'Zero rate'),
  ['market.currencies[].name', 'Name of currency #'],
  ['market.currencies[].fx', 'Exchange rate of ¤'],
  ...curveLabels('market.currencies[].rate', '¤ rate', '¤ zero rate'),
  ['market.calendars[].name', 'Name of calendar #'],
  ['market.calendars[].holidays[]', 'Calendar #, holiday #'],
  ['market.calendars[].holidays', 'The holidays of calendar #'],
  ['market.underlyings[].name', 'Name of underlying #'],
  ['market.underlyings[].spot', 'Spot of $'],
  ['market.underlyings[].currency', 'Currency of $'],
  ...curveLabels('market.underlyings[].dividendYield', 'Dividend yield of $'),
  ['market.underlyings[].dividends[].date', 'Ex-date of $ dividend #'],
  ['market.underlyings[].dividends[].proportion', '$ dividend #', true, 'Dividend of $ on ~'],
  ['market.underlyings[].dividends[].amount', '$ dividend #', false, 'Dividend of $ on ~'],
  ['market.underlyings[].dividends[]', '$ dividend #'],
  ['market.underlyings[].dividends', 'The dividends of $'],
  ['market.underlyings[].volScale.times[]', 'End of $ term vol #'],
  ['market.underlyings[].volScale.values[]', '$ term vol #', true, 'Term vol of $ to ~'],
  ['market.underlyings[].volScale', 'The term vols of $'],
  ['market.underlyings[].fixings[].date', 'Date of $ fixing #'],
  ['market.underlyings[].fixings[].close', '$ fixing #'],
  ['market.underlyings[].fixings', 'Fixings of $'],
  ['market.model.type', 'Model'],
  ['market.model.vols[]', 'Vol of $', true],
  ['market.model.regimes[].name', 'Name of regime #'],
  ['market.model.regimes[].vols[]', '@ vol of $', true],
  ['market.model.regimes[].rate', '@ rate', true],
  ['market.model.regimes[].correlation[][]', '@ correlation of $ and $'],
  ['market.model.regimes[].correlation', '@ correlation'],
  ['market.model.generator[][]', 'Switch rate from @ to @'],
  ['market.model.generator[]', 'Switch rates from @'],
  ['market.model.switchJumps[][][]', 'Jump from @ to @ in $', true],
  ['market.model.startRegime', 'Regime today'],
  ['market.model.startProbabilities[]', '@ starting probability', true],
  ['market.model.correlation[][]', 'Correlation of $ and $'],
  ['market.model.correlationVol', 'Correlation vol', true],
  ['market.model.pairs[].correlationVol', 'Correlation vol of &', true],
  ['market.model.pairs[].correlation', 'Correlation of &'],
  ['market.model.pairs[].longRunCorrelation', 'Long-run correlation of &'],
  ['market.model.pairs[].meanReversion', 'Mean reversion of &'],
  ['market.model.pairs[].bounds[]', 'Correlation of &, bound #'],
  ['market.model.pairs[].bounds', 'The bounds of &'],
  ['market.model.pairs[].underlyings[]', 'Pair #, underlying #'],
  ['market.model.pairs[].underlyings', 'Pair &'],
  ['market.model.pairs[]', 'Pair &'],
  ['market.model.correlation', 'Correlation'],
  ['market.model.longRunCorrelation', 'Long-run correlation'],
  ['market.model.meanReversion', 'Mean reversion'],
  ['market.model.bounds[]', 'Bound #'],
  ['market.model.bounds', 'The bounds'],
  ['market.model.startProbabilities', 'The starting probabilities'],
  ['contract.underlyings[]', 'Underlying #'],
  ['contract.underlyings', 'The underlyings'],
  ['contract.currency', 'Paying currency'],
  ['contract.initialLevels[]', 'Initial level of ^'],
  ['contract.payoff.type', 'Payoff'],
  ...timesLabels('contract.payoff.dates', 'Fixing date'),
  ['contract.payoff.on', 'What the note reads'],
  ['contract.payoff.memory', 'Memory'],
  ['contract.payoff.issuerCall', 'Issuer call'],
  ['contract.payoff.knockIn.level', 'Knock-in level', true],
  ['contract.payoff.knockIn.hit', 'Knock-in hit'],
  ...timesLabels('contract.payoff.knockIn.monitoring', 'Knock-in date'),
  ['contract.payoff.schedule', 'The schedule'],
  ['contract.payoff.schedule[].date', 'Date #'],
  ['contract.payoff.schedule[].paid', 'Payment of date #'],
  ['contract.payoff.schedule[].coupon', 'Coupon of date #', true],
  ['contract.payoff.schedule[].couponBarrier', 'Coupon barrier of date #', true],
  ['contract.payoff.schedule[].autocall', 'Autocall level of date #', true],
  ['contract.payoff.schedule[].issuerCall', 'Issuer call on date #'],
  ['contract.terms.start', 'Start'],
  ['contract.terms.tenor', 'Tenor'],
  ['contract.terms.frequency', 'Frequency'],
  ['contract.terms.calendar', 'Calendar'],
  ['contract.terms.paymentLag', 'Payment lag'],
  ['contract.terms.firstCall', 'First call'],
  ['contract.terms.issuerCall', 'Issuer call'],
  ['contract.terms.autocall', 'Autocall level', true],
  ['contract.terms.stepDown', 'Step-down', true],
  ['contract.terms.coupon', 'Coupon a year', true],
  ['contract.terms.couponBarrier', 'Coupon barrier', true],
  ['contract.initialLevels', 'Each initial level'],
  ...timesLabels('contract.averaging', 'Averaging date'),
  ['contract.barrier.lower', 'Lower barrier'],
  ['contract.barrier.upper', 'Upper barrier'],
  ...timesLabels('contract.barrier.monitoring', 'Barrier date'),
  ['contract.start', 'Start'],
  ['contract.maturity', 'Expiry'],
  ['contract.exercise.style', 'Exercise'],
  ['contract.exercise.from', 'First exercise day'],
  ...timesLabels('contract.exercise.dates', 'Exercise date'),
  ['contract.barrier.type', 'Barrier'],
  ['contract.barrier.level', 'Barrier level'],
  ['contract.barrier.rebate', 'Rebate'],
  ['contract.barrier.hit', 'Barrier hit'],
  ['contract.exchangeRate', 'Exchange rate'],
  ['contract.foreignRate', 'Foreign rate', true],
  ['method.tolerance', 'Tolerance'],
  ['scenarios[].name', 'Name of scenario #'],
  ['scenarios[].spot', 'Spot shock in !', true],
  ['scenarios[].vol', 'Vol shock in !', true],
  ['scenarios[].correlation', 'Correlation shock in !'],
  ['scenarios[].rate', 'Rate shock in !', true],
  ['scenarios[].rates', 'Curve shock in !', true],
  ['scenarios[].dividends', 'Dividend shock in !', true],
  ['scenarios[].dividendYield', 'Yield shock in !', true],
  ['scenarios[].fx', 'FX shock in !', true],
  ['scenarios[].days', 'Days on in !'],
  ['scenarios[].regime', 'Regime in !'],
  ['scenarios[].transitionRates', 'Switching shock in !', true],
  ['axes[].values[]', 'Axis #, shock #'],
  ['horizonDays', 'Horizon'],
  ['level', 'Level', true],
];

const BY_PATH = new Map(LABELS.map((row) => [row[0], row]));

const EVERY: Record<string, string> = {
  $: 'every underlying',
  '^': 'every underlying',
  '!': 'every scenario',
  '¤': 'every currency',
  '@': 'every regime',
  '&': 'every pair',
  '~': 'every date',
  '#': '(all)',
};

export const keysOf = (path: string): string[] => path.split(/[.[\]]+/).filter(Boolean);

/** An index of `*` reads the first entry. */
export function entryAt(tree: unknown, path: string): unknown {
  const step = (node: unknown, key: string): unknown =>
    typeof node === 'object' && node !== null && key !== 'length'
      ? (node as Record<string, unknown>)[key === '*' ? 0 : key]
      : undefined;
  return keysOf(path).reduce(step, tree);
}

function timeBeside(trade: Named, path: string): string | undefined {
  const time = entryAt(
    trade,
    path.replace(/(zeroRates|values)(?=\[)/, 'times').replace(/(amount|proportion)$/, 'date'),
  );
  return typeof time === 'string' || typeof time === 'number' ? timeText(time) : undefined;
}

function rowFor({ contract }: Named, shape: string): Label | undefined {
  if (BY_PATH.has(shape)) return BY_PATH.get(shape);
  const [, place, date] = /^(.*)\.fixings\.(\d{4}-\d\d-\d\d)$/.exec(shape) ?? [];
  if (place) return [shape, `Fixing of $ on ${date}`];
  const [, key, isEntry] = /^contract\.payoff\.(\w+)(\[])?$/.exec(shape) ?? [];
  const product = contract && PRODUCTS[contract.payoff.type];
  const term = product?.fields.find((one) => one.key === key);
  const isPercent = term?.unit === 'percent' || (term?.unit === 'strike' && product?.needsInitialLevels);
  return term && [shape, isEntry ? `${term.label} of ^` : term.label, isPercent];
}

function labelIn(input: Named, path: string, isByTime: boolean): FieldLabel | undefined {
  const row = rowFor(input, path.replace(/\[(\d+|\*)]/g, '[]'));
  if (!row) return undefined;
  const [, byPlace, isPercent = false, byTime = byPlace] = row;
  const { underlyings, currencies, model } = input.market;
  const names: Record<string, (i: number) => string | undefined> = {
    $: (i) => underlyings[i]?.name,
    '^': (i) => input.contract?.underlyings[i],
    '¤': (i) => currencies?.[i]?.name,
    '@': (i) => (model.type === 'regime-switching' ? regimeNames(model)[i] : undefined),
    '&': (i) => ('pairs' in model ? model.pairs?.[i]?.underlyings.join('/') : undefined),
    '!': (i) => input.scenarios?.[i]?.name,
    '~': () => timeBeside(input, path),
  };
  const indices = [...path.matchAll(/\[(\d+|\*)]/g)].map(([, index]) => index);
  const label = (isByTime ? byTime : byPlace).replace(/[$^¤@&!~#]/g, (mark) => {
    const index = indices.shift() ?? 0;
    return index === '*' ? EVERY[mark] : names[mark]?.(Number(index)) || String(Number(index) + 1);
  });
  return { label: label.replace(/^every /, 'Every '), isPercent };
}

/** For an input that may be half typed. */
export const formLabel = (input: Named, path: string): FieldLabel | undefined => labelIn(input, path, false);

/** Undefined for a flat trade, and for a path that has no name of its own. */
export const fieldLabel = (trade: AnyTrade, path: string): FieldLabel | undefined =>
  isFlat(trade) ? undefined : labelIn(trade, path, true);
