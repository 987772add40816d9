// The built-in scenarios are made from the market, so their rows follow it.
import { builtInScenarios } from '../../../src-core/risk/built-in-scenarios.ts';
import type { DatedMarket } from '../../../src-core/market/schema.ts';
import { scenarioDraft, type ScenarioDraft } from './shocks.ts';

export const builtInRows = (market: DatedMarket): ScenarioDraft[] => builtInScenarios(market).map(scenarioDraft);

/** A switch is known by its regime's number, since its name is what changes. */
const keyOf = ({ name, regime }: ScenarioDraft): string => (name.startsWith('Switch to ') ? regime : name);
const areSame = (a: ScenarioDraft, b: ScenarioDraft): boolean =>
  Object.entries(a).every(([key, text]) => b[key as keyof ScenarioDraft] === text);

/**
 * `before` and `after` are the built-in rows of the old market and the new. A row that was not edited is remade, or
 * dropped with its regime. An edited one only takes the new name. A set that had them all gains the new ones.
 */
export function followingMarket(
  rows: ScenarioDraft[],
  before: ScenarioDraft[],
  after: ScenarioDraft[],
): ScenarioDraft[] {
  const isFrom = (old: ScenarioDraft, row: ScenarioDraft): boolean =>
    old.name === row.name && keyOf(old) === keyOf(row);
  const followed = rows.flatMap((row) => {
    const old = before.find((one) => isFrom(one, row));
    if (!old) return row;
    const next = after.find((one) => keyOf(one) === keyOf(old));
    if (areSame(old, row)) return next ? { ...next } : [];
    return { ...row, name: next?.name ?? row.name };
  });
  const hadAll = before.every((old) => rows.some((row) => isFrom(old, row)));
  const added = after.filter((one) => ![...before, ...followed].some((other) => keyOf(other) === keyOf(one)));
  return hadAll ? [...followed, ...added.map((row) => ({ ...row }))] : followed;
}
