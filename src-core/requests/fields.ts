// Reads and sets one number of a trade by its path, such as `model.regimes[1].vols[0]`. An index of `*` means every
// entry. Setting a number keeps the trade consistent where there is only one way to do so.
import { timesIn } from '../contracts/times.ts';
import { fromIsoDate, SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import { withBalancedRows } from '../domain/dynamics.ts';
import { curvesOf } from '../market/dynamics.ts';
import { factorsOf } from '../market/exposure.ts';
import { findName, marketOf } from '../market/market.ts';
import { PRODUCTS } from '../products/table.ts';
import { entryAt, keysOf } from './labels.ts';
import { isFlat, modelOf, resolveTrade, withModel, type AnyTrade, type DatedTrade } from './request.ts';

export { fieldLabel, type FieldLabel } from './labels.ts';

type Tree = Record<string, unknown>;

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null;
/** Numbers that count or choose, and cannot be varied smoothly. */
const DISCRETE = /model\.(startRegime|startProbabilities)|model\.(?:generator|switchJumps)\[(\d+)]\[\2]/;
/** Times that are varied in years, even where they are written as dates. */
const TIME = /^contract\.(maturity|exercise\.from)$|\.dividends\[\d+]\.date$/;

/** The path of the spot of one of the trade's assets. */
export function spotField(trade: AnyTrade, asset: number): string {
  if (isFlat(trade)) return `market.spots[${asset}]`;
  return `market.underlyings[${findName(trade.market.underlyings, trade.contract.underlyings[asset])}].spot`;
}

export const isSpotField = (field: string): boolean => /^market\.(spots|underlyings\[[\d*]+]\.spot$)/.test(field);

function marketWithYields(trade: AnyTrade): AnyTrade['market'] {
  if (isFlat(trade)) {
    const { spots, dividendYields = spots.map(() => 0) } = trade.market;
    return { ...trade.market, dividendYields };
  }
  const { underlyings, currencies = [] } = trade.market;
  const exchangeRates = currencies.map(({ fx }) => findName(underlyings, fx));
  return {
    ...trade.market,
    underlyings: underlyings.map((one, place) =>
      exchangeRates.includes(place) ? one : { ...one, dividendYield: one.dividendYield ?? 0 },
    ),
  };
}

/** The trade with the numbers that it may leave out written in. */
function withDefaults<T extends AnyTrade>(trade: T): T {
  const { payoff, barrier } = trade.contract;
  const assets: unknown[] = isFlat(trade) ? trade.market.spots : trade.contract.underlyings;
  const defaults = PRODUCTS[payoff.type].fields.flatMap(({ key, unit, columns, fallback }) => {
    const entries = unit === 'weights' ? assets : columns.length > 1 ? columns : undefined;
    return fallback === undefined ? [] : [[key, entries?.map(() => fallback) ?? fallback]];
  });
  return {
    ...trade,
    contract: {
      ...trade.contract,
      payoff: { ...Object.fromEntries(defaults), ...payoff },
      barrier: barrier && { rebate: 0, ...barrier },
    },
    market: marketWithYields(trade),
  };
}

function numberAt(whole: AnyTrade, field: string): number | undefined {
  if (!/^(contract|market|model)\./.test(field) || DISCRETE.test(field)) return undefined;
  const value = entryAt(whole, field);
  if (typeof value === 'string' && TIME.test(field) && !isFlat(whole))
    return yearsUntil(value, fromIsoDate(whole.market.valuationDate));
  return typeof value === 'number' ? value : undefined;
}

/** Undefined where the path does not lead to a number that can be varied. */
export function fieldValue(trade: AnyTrade, field: string): number | undefined {
  return numberAt(withDefaults(trade), field);
}

function withValue(node: unknown, [key, ...rest]: string[], value: number): unknown {
  if (key !== undefined && node === undefined) return undefined;
  if (key === undefined || !isTree(node)) return value;
  if (Array.isArray(node))
    return node.map((entry, i) => (key === '*' || Number(key) === i ? withValue(entry, rest, value) : entry));
  return { ...node, [key]: withValue(node[key], rest, value) };
}

/** A Bermudan's dates, in years, that come before the maturity. */
function datesBefore(trade: AnyTrade, maturity: number): number[] {
  const { exercise } = trade.contract;
  if (exercise?.style !== 'bermudan') return [];
  const times = isFlat(trade)
    ? (exercise.dates as number[])
    : timesIn('contract.exercise.dates', exercise.dates, marketOf(trade.market));
  return times.filter((time) => time < maturity - SAME_MOMENT);
}

/** For a field that `fieldValue` finds. The result still needs validating. */
export function withField<T extends AnyTrade>(trade: T, field: string, value: number): T {
  const mirrored = field.replace(/correlation\[(\d+)]\[(\d+)]$/, 'correlation[$2][$1]');
  const changed = [field, mirrored].reduce(
    (next, path) => withValue(next, keysOf(path), value) as T,
    withDefaults(trade),
  );
  const [contract, model] = [changed.contract, modelOf(changed)];
  if (field.includes('model.generator') && model.type === 'regime-switching')
    return withModel(changed, { ...model, generator: withBalancedRows(model.generator) });
  if (field === 'contract.maturity' && contract.exercise?.style === 'bermudan') {
    const dates = [...datesBefore(trade, value), value];
    return { ...changed, contract: { ...contract, exercise: { style: 'bermudan', dates } } };
  }
  return changed;
}

/** Whether a path leads to something that the trade depends on, and that is neither past nor the time of a node. */
function bearsOn(trade: DatedTrade): (field: string) => boolean {
  const { market, timeline } = resolveTrade(trade);
  const [factors, curves] = [factorsOf(market, timeline.exposure), curvesOf(market, timeline.exposure)];
  const names = factors.map((place) => market.underlyings[place].name);
  return (field) => {
    if (/\.(fixings|times|start)\b/.test(field)) return false;
    const curve = /^market\.(?:rate|currencies\[(\d+)])/.exec(field);
    if (curve) return curves.includes(market.currencies[Number(curve[1] ?? -1) + 1].rate);
    const pair = /^market\.model\.pairs\[\d+]/.exec(field);
    if (pair) return (entryAt(trade, `${pair[0]}.underlyings`) as string[]).every((name) => names.includes(name));
    const [, ...places] =
      /(?:market\.underlyings|vols|correlation|switchJumps\[\d+]\[\d+])\[(\d+)](?:\[(\d+)])?/.exec(field) ?? [];
    if (field.endsWith('.correlation')) return factors.length > 1;
    return places.every((place) => place === undefined || factors.includes(Number(place)));
  };
}

/** The path of every number in a valid trade that can be varied. Of a correlation matrix, those above the diagonal. */
export function numericFields(trade: AnyTrade): string[] {
  const paths = (node: unknown, path: string): string[] =>
    isTree(node)
      ? Object.keys(node).flatMap((key) => paths(node[key], Array.isArray(node) ? `${path}[${key}]` : `${path}.${key}`))
      : [path];
  const whole = withDefaults(trade);
  const isMirror = (field: string): boolean => {
    const [, i, j] = /correlation\[(\d+)]\[(\d+)]$/.exec(field) ?? [];
    return Number(i) >= Number(j);
  };
  const all = ['contract', 'market', 'model'].flatMap((part) => paths(entryAt(whole, part), part));
  return (isFlat(trade) ? all : all.filter(bearsOn(trade))).filter(
    (field) => !isMirror(field) && numberAt(whole, field) !== undefined,
  );
}
