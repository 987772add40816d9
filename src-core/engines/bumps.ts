// Vega, rho and cega by repricing, for any engine. A bump never leaves the set of valid models: where one side is
// closed (zero vol, perfect correlation) the difference is one-sided.
import { correlationBounds, hasValidCorrelation, regimesOf } from '../domain/model.ts';
import type { Model, Regime, Trade } from '../domain/request.ts';

/** Prices for each starting regime, on a discretisation that does not move with the bump. */
export type Reprice = (trade: Trade) => number[];

export interface Bumping {
  reprice: Reprice;
  /** What `reprice` gives with no bump. */
  base: number[];
  /** The bump in a vol or a correlation. */
  step: number;
  rateStep: number;
  /** 1: one repricing, for tiny steps. 2: two repricings, second order. */
  order: 1 | 2;
}

export interface ParameterGreeks {
  vega: number[];
  rho: number;
  cega?: number;
}

function withRegimes(trade: Trade, change: (regime: Regime, index: number) => Partial<Regime>): Trade {
  const { model } = trade;
  const changed =
    model.type === 'regime-switching'
      ? { ...model, regimes: model.regimes.map((regime, i) => ({ ...regime, ...change(regime, i) })) }
      : ({ ...model, ...change(model, 0) } as Model);
  return { ...trade, model: changed };
}

function shiftedCorrelation({ correlation = 0 }: Regime, by: number): Regime['correlation'] {
  if (typeof correlation === 'number') return correlation + by;
  return correlation.map((row, i) => row.map((entry, j) => (i === j ? entry : entry + by)));
}

/** The derivative along `shifted`. `side` is 0 when both ways are open, else the sign of the open one. */
export function differentiate(
  { reprice, base, order }: Pick<Bumping, 'reprice' | 'base' | 'order'>,
  shifted: (by: number) => Trade,
  step: number,
  side: number,
): number[] {
  const by = (side || 1) * step;
  const near = reprice(shifted(by));
  if (order === 1) return near.map((value, i) => (value - base[i]) / by);
  const far = reprice(shifted(side === 0 ? -by : 2 * by));
  return near.map((value, i) => (side === 0 ? value - far[i] : 4 * value - 3 * base[i] - far[i]) / (2 * by));
}

function vegas(trade: Trade, bumping: Bumping, factor: number): number[] {
  const shifted = (by: number): Trade =>
    withRegimes(trade, ({ vols }) => ({ vols: vols.map((vol, i) => (i === factor ? vol + by : vol)) }));
  const isNearZero = regimesOf(trade.model).some(({ vols }) => vols[factor] < bumping.step);
  return differentiate(bumping, shifted, bumping.step, isNearZero ? 1 : 0);
}

function rhos(trade: Trade, bumping: Bumping): number[] {
  const shifted = (by: number): Trade => ({
    ...withRegimes(trade, ({ rate }) => (rate === undefined ? {} : { rate: rate + by })),
    market: { ...trade.market, rate: trade.market.rate + by },
  });
  return differentiate(bumping, shifted, bumping.rateStep, 0);
}

/** Regimes that cannot move the same way are bumped apart, and the derivatives added. */
function cegas(trade: Trade, bumping: Bumping): number[] {
  const { model } = trade;
  const isOpen = (regime: Regime, by: number): boolean => {
    if (model.type !== 'stochastic-correlation') {
      return hasValidCorrelation({ ...regime, correlation: shiftedCorrelation(regime, by) });
    }
    const [lower, upper] = correlationBounds(model);
    return lower <= model.correlation + by && model.correlation + by <= upper;
  };
  const reach = 2 * bumping.step;
  const sides = regimesOf(model).map((regime) => Number(isOpen(regime, reach)) - Number(isOpen(regime, -reach)));
  const parts = [...new Set(sides)].map((side) => {
    const shifted = (by: number): Trade =>
      withRegimes(trade, (regime, i) => (sides[i] === side ? { correlation: shiftedCorrelation(regime, by) } : {}));
    return differentiate(bumping, shifted, bumping.step, side);
  });
  return bumping.base.map((_, i) => parts.reduce((sum, part) => sum + part[i], 0));
}

/** For each starting regime. Pass `knownCega` where the engine has it without repricing. */
export function parameterGreeks(trade: Trade, bumping: Bumping, knownCega?: number[]): ParameterGreeks[] {
  const [{ vols }] = regimesOf(trade.model);
  const vega = vols.map((_, factor) => vegas(trade, bumping, factor));
  const rho = rhos(trade, bumping);
  const cega = vols.length > 1 ? (knownCega ?? cegas(trade, bumping)) : undefined;
  return rho.map((_, i) => ({
    vega: vega.map((byRegime) => byRegime[i]),
    rho: rho[i],
    ...(cega && { cega: cega[i] }),
  }));
}
