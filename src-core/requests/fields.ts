// Reads and sets one number of a trade by its path, such as `model.regimes[1].vols[0]`. An index of `*` means every
// entry. Setting a number keeps the trade consistent where there is only one way to do so.
import { withBalancedRows } from '../domain/dynamics.ts';
import type { Trade } from './flat.ts';

type Tree = Record<string, unknown>;

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null;
const keysOf = (field: string): string[] => field.split(/[.[\]]+/).filter(Boolean);
/** Numbers that count or choose, and cannot be varied smoothly. */
const DISCRETE = /^model\.(startRegime|startProbabilities)|^model\.(?:generator|switchJumps)\[(\d+)]\[\2]/;

/** The trade with the numbers that it may leave out written in. */
function withDefaults<T extends Trade>(trade: T): T {
  const { contract, market } = trade;
  const { payoff, barrier } = contract;
  const defaults = { basket: { weights: market.spots.map(() => 1) }, digital: { cash: 1 }, quanto: { fixedRate: 1 } };
  return {
    ...trade,
    contract: {
      ...contract,
      payoff: { ...(defaults as Record<string, object>)[payoff.type], ...payoff },
      barrier: barrier && { rebate: 0, ...barrier },
    },
    market: { ...market, dividendYields: market.dividendYields ?? market.spots.map(() => 0) },
  };
}

/** Undefined where the path does not lead to a number that can be varied. */
export function fieldValue(trade: Trade, field: string): number | undefined {
  if (!/^(contract|market|model)\./.test(field) || DISCRETE.test(field)) return undefined;
  const step = (node: unknown, key: string): unknown =>
    isTree(node) && key !== 'length' ? node[key === '*' ? 0 : key] : undefined;
  const value = keysOf(field).reduce(step, withDefaults(trade));
  return typeof value === 'number' ? value : undefined;
}

function withValue(node: unknown, [key, ...rest]: string[], value: number): unknown {
  if (key === undefined || !isTree(node)) return value;
  if (Array.isArray(node))
    return node.map((entry, i) => (key === '*' || Number(key) === i ? withValue(entry, rest, value) : entry));
  return { ...node, [key]: withValue(node[key], rest, value) };
}

/** For a field that `fieldValue` finds. The result still needs validating. */
export function withField<T extends Trade>(trade: T, field: string, value: number): T {
  const mirrored = field.replace(/correlation\[(\d+)]\[(\d+)]$/, 'correlation[$2][$1]');
  const changed = [field, mirrored].reduce(
    (next, path) => withValue(next, keysOf(path), value) as T,
    withDefaults(trade),
  );
  const { contract, model } = changed;
  if (field.startsWith('model.generator') && model.type === 'regime-switching') {
    return { ...changed, model: { ...model, generator: withBalancedRows(model.generator) } };
  }
  if (field === 'contract.maturity' && contract.exercise?.style === 'bermudan') {
    const dates = [...contract.exercise.dates.filter((date) => date < value), value];
    return { ...changed, contract: { ...contract, exercise: { style: 'bermudan', dates } } };
  }
  return changed;
}

/** The path of every number in the trade that can be varied. Of a correlation matrix, those above the diagonal. */
export function numericFields(trade: Trade): string[] {
  const paths = (node: unknown, path: string): string[] =>
    isTree(node)
      ? Object.keys(node).flatMap((key) => paths(node[key], Array.isArray(node) ? `${path}[${key}]` : `${path}.${key}`))
      : [path];
  const { contract, market, model } = withDefaults(trade);
  const isMirror = (field: string): boolean => {
    const [, i, j] = /correlation\[(\d+)]\[(\d+)]$/.exec(field) ?? [];
    return Number(i) >= Number(j);
  };
  const all = [...paths(contract, 'contract'), ...paths(market, 'market'), ...paths(model, 'model')];
  return all.filter((field) => !isMirror(field) && fieldValue(trade, field) !== undefined);
}
